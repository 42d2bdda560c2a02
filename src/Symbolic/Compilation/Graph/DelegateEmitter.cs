using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;

namespace PsSymbolic.Symbolic;

/// <summary>Reads the inputs, and if the graph's last output holds there, writes the others and returns true.</summary>
internal delegate bool GeneratedAttempt(ref Complex inputs, ref Complex results);

/// <summary>
/// Generates a method from a graph whose last output is a condition. It has a local for each step, of the type that its kind needs,
/// and the constant steps are worked out beforehand. Conditions become jumps.
/// </summary>
[RequiresDynamicCode("It generates code.")]
internal sealed class DelegateEmitter
{
    /// <summary>Past this the just-in-time compiler stops optimising, and takes longer than it saves.</summary>
    private const int StepLimit = 4000;

    private readonly FormulaGraph graph;
    private readonly ILGenerator code;
    private readonly bool isWide;
    private readonly WideComplex[] constants;
    private readonly LocalBuilder?[] locals;

    private DelegateEmitter(FormulaGraph graph, ILGenerator code, bool isWide)
    {
        (this.graph, this.code, this.isWide, locals) = (graph, code, isWide, new LocalBuilder?[graph.Steps.Length]);
        constants = isWide ? Constants<WideComplex, WideArithmetic>()
            : Array.ConvertAll(graph.HasComplexSteps ? Constants<Complex, ComplexArithmetic>() : Array.ConvertAll(
                Constants<double, RealArithmetic>(), RealArithmetic.Round), WideArithmetic.From);
    }

    /// <summary>
    /// A delegate that returns the first output where the last holds. Elsewhere it returns what <paramref name="fallback"/> does, a method
    /// of <paramref name="target"/> that takes true and the inputs, the last repeated. It is null for a graph that is better interpreted.
    /// </summary>
    public static TDelegate? Emit<TDelegate>(FormulaGraph graph, object target, MethodInfo fallback)
        where TDelegate : Delegate
    {
        // A delegate closed over a first argument is called with no shuffling of the others.
        Type number = fallback.ReturnType;
        if (Begin(graph, number, [target.GetType(), .. Enumerable.Repeat(number, graph.InputCount)]) is not { } method)
        {
            return null;
        }

        ILGenerator code = method.GetILGenerator();
        var emitter = new DelegateEmitter(graph, code, isWide: false);
        Label refused = emitter.WriteSteps(input => code.Emit(OpCodes.Ldarg, (short)(input + 1)));
        emitter.Load(graph.Outputs[0], number);
        code.Emit(OpCodes.Ret);
        code.MarkLabel(refused);
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldc_I4_1);
        for (int i = 0; i < fallback.GetParameters().Length - 1; i++)
        {
            code.Emit(OpCodes.Ldarg, (short)(Math.Min(i, graph.InputCount - 1) + 1));
        }

        code.Emit(OpCodes.Call, fallback);
        code.Emit(OpCodes.Ret);
        return method.CreateDelegate<TDelegate>(target);
    }

    /// <summary>The graph as a <see cref="GeneratedAttempt"/>, or null if it is better interpreted.</summary>
    public static GeneratedAttempt? EmitAttempt(FormulaGraph graph, bool isWide)
    {
        Type reference = typeof(Complex).MakeByRefType();
        if (Begin(graph, typeof(bool), [typeof(object), reference, reference]) is not { } method)
        {
            return null;
        }

        ILGenerator code = method.GetILGenerator();
        void Address(OpCode argument, int index)
        {
            code.Emit(argument);
            code.Emit(OpCodes.Ldc_I4, index * 2 * sizeof(double));
            code.Emit(OpCodes.Add);
        }

        var emitter = new DelegateEmitter(graph, code, isWide);
        Label refused = emitter.WriteSteps(input =>
        {
            Type type = graph.Kinds[input] == ValueKind.Complex ? typeof(Complex) : typeof(double);
            Address(OpCodes.Ldarg_1, input);
            code.Emit(OpCodes.Ldobj, type);
            emitter.Convert(type, emitter.TypeOf(graph.Kinds[input]));
        });
        for (int k = 0; k < graph.Outputs.Length - 1; k++)
        {
            Address(OpCodes.Ldarg_2, k);
            emitter.Load(graph.Outputs[k], typeof(Complex));
            code.Emit(OpCodes.Stobj, typeof(Complex));
        }

        code.Emit(OpCodes.Ldc_I4_1);
        code.Emit(OpCodes.Ret);
        code.MarkLabel(refused);
        code.Emit(OpCodes.Ldc_I4_0);
        code.Emit(OpCodes.Ret);
        return method.CreateDelegate<GeneratedAttempt>(graph);
    }

    private static DynamicMethod? Begin(FormulaGraph graph, Type result, Type[] arguments) =>
        graph.HasRoots || graph.Steps.Length > StepLimit
            ? null
            : new DynamicMethod("Formula", result, arguments, typeof(DelegateEmitter).Module, skipVisibility: true) { InitLocals = false };

    private T[] Constants<T, TArithmetic>()
        where TArithmetic : struct, IArithmetic<T>
    {
        var values = new T[graph.Steps.Length];
        graph.Run<T, TArithmetic>(default, values, Stage.Constant);
        return values;
    }

    private Type TypeOf(ValueKind kind) => kind switch
    {
        ValueKind.Complex => isWide ? typeof(WideComplex) : typeof(Complex),
        ValueKind.Real when isWide => typeof(DoubleDouble),
        _ => typeof(double),
    };

    /// <summary>Writes every step, and returns the label that is jumped to where the last output does not hold.</summary>
    private Label WriteSteps(Action<int> loadInput)
    {
        Label refused = code.DefineLabel();
        List<int> checks = [graph.Outputs[^1]];
        while (graph.Steps[checks[0]] is { Operation: Operation.And } both)
        {
            checks[0] = both.Right;
            checks.Insert(0, both.Left);
        }

        // Each check comes as soon as it can, which frees its operands' registers.
        HashSet<int> pending = [.. checks];
        for (int i = 0; i < graph.Steps.Length; i++)
        {
            if (pending.Contains(i))
            {
                JumpUnless(i, refused);
            }
            else if (graph.Stages[i] != Stage.Constant && !graph.Steps[i].IsCondition)
            {
                (i < graph.InputCount ? loadInput : WriteStep)(i);
                code.Emit(OpCodes.Stloc, locals[i] = code.DeclareLocal(TypeOf(graph.Kinds[i])));
            }
        }

        return refused;
    }

    private void JumpUnless(int condition, Label target)
    {
        Step step = graph.Steps[condition];
        if (graph.Stages[condition] == Stage.Constant)
        {
            code.Emit(OpCodes.Ldc_I4, constants[condition].Real.High == 1 ? 1 : 0);
            code.Emit(OpCodes.Brfalse, target);
        }
        else if (step.Operation == Operation.And)
        {
            JumpUnless(step.Left, target);
            JumpUnless(step.Right, target);
        }
        else if (step.Operation == Operation.Or)
        {
            (Label second, Label holds) = (code.DefineLabel(), code.DefineLabel());
            JumpUnless(step.Left, second);
            code.Emit(OpCodes.Br, holds);
            code.MarkLabel(second);
            JumpUnless(step.Right, target);
            code.MarkLabel(holds);
        }
        else
        {
            Type type = OperandType(step) == typeof(double) ? typeof(double) : TypeOf(ValueKind.Real);
            Load(step.Left, type);
            Load(step.Right, type);
            if (type != typeof(double))
            {
                code.Emit(OpCodes.Call, new Func<DoubleDouble, DoubleDouble, double>(DoubleDouble.Order).Method);
                code.Emit(OpCodes.Ldc_R8, 0.0);
            }

            // These jump on NaN too.
            code.Emit(step.Operation switch { Operation.Less => OpCodes.Bge_Un, Operation.Equal => OpCodes.Bne_Un, _ => OpCodes.Bgt_Un }, target);
        }
    }

    private Type OperandType(Step step) => TypeOf((ValueKind)Math.Max((int)graph.Kinds[step.Left], (int)graph.Kinds[step.Right]));

    private void WriteStep(int index)
    {
        (Step step, Type result) = (graph.Steps[index], TypeOf(graph.Kinds[index]));
        if (step.Operation == Operation.Select)
        {
            (Label otherwise, Label end) = (code.DefineLabel(), code.DefineLabel());
            JumpUnless(step.Condition, otherwise);
            Load(step.Left, result);
            code.Emit(OpCodes.Br, end);
            code.MarkLabel(otherwise);
            Load(step.Right, result);
            code.MarkLabel(end);
            return;
        }

        Type type = graph.Kinds[index] == ValueKind.Complex ? result : OperandType(step);
        if (type == typeof(double) && step.Operation is Operation.Negate or (>= Operation.Add and <= Operation.Divide))
        {
            Array.ForEach(step.Operands, operand => Load(operand, type));
            code.Emit(step.Operation switch
            {
                Operation.Add => OpCodes.Add,
                Operation.Subtract => OpCodes.Sub,
                Operation.Multiply => OpCodes.Mul,
                Operation.Divide => OpCodes.Div,
                _ => OpCodes.Neg,
            });
            return;
        }

        bool swaps = step.Operation == Operation.Multiply && graph.Kinds[step.Left] < graph.Kinds[step.Right];
        int[] operands = swaps ? [step.Right, step.Left] : [step.Left, step.Right];
        MethodInfo method = EmittedOperations.Find(step.Operation, type, isRightReal: graph.Kinds[operands[1]] != ValueKind.Complex);
        int next = 0;
        foreach (Type parameter in method.GetParameters().Select(parameter => parameter.ParameterType))
        {
            if (parameter == typeof(Operation))
            {
                code.Emit(OpCodes.Ldc_I4, (int)step.Operation);
            }
            else
            {
                Load(operands[next++], parameter);
            }
        }

        code.Emit(OpCodes.Call, method);
        Convert(method.ReturnType, result);
    }

    private void Load(int step, Type type)
    {
        if (locals[step] is { } local)
        {
            code.Emit(OpCodes.Ldloc, local);
            Convert(local.LocalType, type);
            return;
        }

        (DoubleDouble x, DoubleDouble y) = (constants[step].Real, constants[step].Imaginary);
        double[] parts = type == typeof(double) ? [x.High]
            : type == typeof(Complex) ? [x.High, y.High]
            : type == typeof(DoubleDouble) ? [x.High, x.Low]
            : [x.High, x.Low, y.High, y.Low];
        Array.ForEach(parts, part => code.Emit(OpCodes.Ldc_R8, part));
        if (type != typeof(double))
        {
            code.Emit(OpCodes.Call, EmittedOperations.Creation(type));
        }
    }

    private void Convert(Type from, Type to)
    {
        foreach (MethodInfo conversion in EmittedOperations.Conversions(from, to))
        {
            code.Emit(OpCodes.Call, conversion);
        }
    }
}
