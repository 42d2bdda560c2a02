using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;

namespace PsSymbolic.Symbolic;

/// <summary>Reads the inputs, and if the graph's last output holds there, writes the others and returns true.</summary>
internal delegate bool GeneratedAttempt(ref Complex inputs, ref Complex results);

/// <summary>
/// Generates a method from a graph whose last output is a condition. Each step's value is held in doubles of its own,
/// and the constant steps are worked out beforehand. Conditions become jumps.
/// </summary>
[RequiresDynamicCode("It generates code.")]
internal sealed class DelegateEmitter
{
    /// <summary>Past this the just-in-time compiler stops optimising, and takes longer than it saves.</summary>
    private const int StepLimit = 4000;

    /// <summary>Past so many, locals are used again, as the compiler optimises no method that has thousands.</summary>
    private const int FreshLocals = 300;

    private readonly FormulaGraph _graph;
    private readonly Schedule _schedule;
    private readonly ILGenerator _code;
    private readonly StepEmitter _arithmetic;
    private readonly bool _isWide;
    private readonly WideComplex[] _constants;
    private readonly Scalars?[] _values;
    private readonly List<LocalBuilder>?[] _locals;
    private readonly Queue<LocalBuilder> _free = [];
    private int _localCount;

    private DelegateEmitter(FormulaGraph graph, ILGenerator code, bool isWide, bool mayDiffer)
    {
        // Unless the values may differ from those that were interpreted, only the error bound's products are joined to its sums.
        int[] usesByValues = graph.Uses(graph.Outputs.AsSpan(..^1));
        bool MayJoin(int step) => Hardware.HasFusedMultiplyAdd && !IsWide(step) && (mayDiffer || usesByValues[step] == 0);
        (_graph, _code, _isWide, _arithmetic) = (graph, code, isWide, new StepEmitter(code, mayDiffer));
        (_values, _locals) = (new Scalars?[graph.Steps.Length], new List<LocalBuilder>?[graph.Steps.Length]);
        _schedule = new Schedule(graph, Stage.Parameter, MayJoin, isInOrder: graph.HasComplexSteps);
        _constants = isWide ? Constants<WideComplex, WideArithmetic>(value => value)
            : graph.HasComplexSteps ? Constants<Complex, ComplexArithmetic>(WideArithmetic.From)
            : Constants<double, RealArithmetic>(value => WideArithmetic.From(value));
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
        var emitter = new DelegateEmitter(graph, code, isWide: false, mayDiffer: true);
        Label refused = emitter.WriteSteps((input, part) => number == typeof(double)
            ? new Scalar(_ => code.Emit(OpCodes.Ldarg, (short)(input + 1)))
            : StepEmitter.At(_ => code.Emit(OpCodes.Ldarga, (short)(input + 1)), part));
        Scalars result = emitter.Value(graph.Outputs[0]);
        (number == typeof(double) ? result.Real : StepEmitter.AsComplex(result)).Push(code);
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
        var emitter = new DelegateEmitter(graph, code, isWide, mayDiffer: false);
        Label refused = emitter.WriteSteps((input, part) => StepEmitter.At(_ => code.Emit(OpCodes.Ldarg_1), (2 * input) + part));
        for (int k = 0; k < graph.Outputs.Length - 1; k++)
        {
            code.Emit(OpCodes.Ldarg_2);
            code.Emit(OpCodes.Ldc_I4, k * 2 * sizeof(double));
            code.Emit(OpCodes.Add);
            StepEmitter.AsComplex(emitter.Value(graph.Outputs[k])).Push(code);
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

    private WideComplex[] Constants<T, TArithmetic>(Converter<T, WideComplex> widen)
        where TArithmetic : struct, IArithmetic<T>
    {
        var all = new T[_graph.Steps.Length];
        _graph.Run<T, TArithmetic>(default, all, Stage.Constant);
        return Array.ConvertAll(all, widen);
    }

    private bool IsWide(int step) => _isWide && _graph.Kinds[step] != ValueKind.Plain;

    /// <summary>Writes every step, and returns the label that is jumped to where the last output does not hold.</summary>
    /// <param name="input">The real part, 0, or the imaginary part, 1, of an input.</param>
    private Label WriteSteps(Func<int, int, Scalar> input)
    {
        // A condition is worked out where it is used, so its operands must last.
        HashSet<int> lasting = [.. _graph.Steps.Where(step => step.IsCondition).SelectMany(step => step.Operands)];
        for (int i = 0; i < _graph.InputCount; i++)
        {
            Store(i, Scalars.Complex(input(i, 0), input(i, 1)));
        }

        foreach (int i in _schedule.Order.Where(i => !_graph.Steps[i].IsCondition))
        {
            WriteStep(i, _schedule.Steps[i]);
            foreach (int dead in _schedule.Steps[i].Operands.Distinct().Where(k => _schedule.LastReader[k] == i && !lasting.Contains(k)))
            {
                _locals[dead]?.ForEach(_free.Enqueue);
            }
        }

        Label refused = _code.DefineLabel();
        JumpUnless(_graph.Outputs[^1], refused);
        return refused;
    }

    private void WriteStep(int index, Step step)
    {
        if (step.Operation != Operation.Select)
        {
            bool isComplex = _graph.Kinds[index] == ValueKind.Complex || _graph.Kinds[step.Left] == ValueKind.Complex;
            Store(index, _arithmetic.Make(step.Operation, Array.ConvertAll(step.Operands, Value), isComplex, IsWide(index)));
            return;
        }

        Label chosen = _code.DefineLabel();
        Store(index, Value(step.Right));
        JumpUnless(step.Condition, chosen);
        Store(index, Value(step.Left));
        _code.MarkLabel(chosen);
    }

    /// <summary>Stores the parts that the step's kind has.</summary>
    private void Store(int step, Scalars value)
    {
        List<LocalBuilder> own = _locals[step] ??= [];
        int next = 0;
        _values[step] = Parts(step, value).Map(part =>
        {
            if (part == Scalar.Zero)
            {
                return part;
            }

            if (next == own.Count)
            {
                own.Add(_localCount++ > FreshLocals && _free.Count > 0 ? _free.Dequeue() : _code.DeclareLocal(typeof(double)));
            }

            LocalBuilder local = own[next++];
            part.Push(_code);
            _code.Emit(OpCodes.Stloc, local);
            return new Scalar(_ => _code.Emit(OpCodes.Ldloc, local));
        });
    }

    /// <summary>The value with <see cref="Scalar.Zero"/> for just the parts that the step's kind lacks.</summary>
    private Scalars Parts(int step, Scalars value)
    {
        bool isComplex = _graph.Kinds[step] == ValueKind.Complex;
        static Scalar Part(bool exists, Scalar part) => !exists ? Scalar.Zero : part == Scalar.Zero ? 0.0 : part;
        return new(
            Part(true, value.Real),
            Part(isComplex, value.Imaginary),
            Part(IsWide(step), value.RealLow),
            Part(isComplex && IsWide(step), value.ImaginaryLow));
    }

    private Scalars Value(int step)
    {
        (DoubleDouble x, DoubleDouble y) = (_constants[step].Real, _constants[step].Imaginary);
        return _values[step] ?? Parts(step, new Scalars(x.High, y.High, x.Low, y.Low));
    }

    private void JumpUnless(int condition, Label target)
    {
        Step step = _graph.Steps[condition];
        if (_graph.Stages[condition] == Stage.Constant)
        {
            _code.Emit(OpCodes.Ldc_I4, _constants[condition].Real.High == 1 ? 1 : 0);
            _code.Emit(OpCodes.Brfalse, target);
        }
        else if (step.Operation == Operation.And)
        {
            JumpUnless(step.Left, target);
            JumpUnless(step.Right, target);
        }
        else if (step.Operation == Operation.Or)
        {
            (Label second, Label holds) = (_code.DefineLabel(), _code.DefineLabel());
            JumpUnless(step.Left, second);
            _code.Emit(OpCodes.Br, holds);
            _code.MarkLabel(second);
            JumpUnless(step.Right, target);
            _code.MarkLabel(holds);
        }
        else
        {
            (Scalars left, Scalars right) = (Value(step.Left), Value(step.Right));
            bool hasLowParts = IsWide(step.Left) || IsWide(step.Right);
            (hasLowParts ? Scalar.Call(DoubleDouble.Order, StepEmitter.AsWide(left), StepEmitter.AsWide(right)) : left.Real).Push(_code);
            (hasLowParts ? Scalar.Zero : right.Real).Push(_code);

            // These jump on NaN too.
            _code.Emit(
                step.Operation switch { Operation.Less => OpCodes.Bge_Un, Operation.Equal => OpCodes.Bne_Un, _ => OpCodes.Bgt_Un }, target);
        }
    }
}
