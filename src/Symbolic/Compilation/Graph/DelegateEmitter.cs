using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>Generates a method from a graph with one output: a local for each step, and the constant steps worked out beforehand.</summary>
[RequiresDynamicCode("It generates code.")]
internal sealed class DelegateEmitter
{
    /// <summary>Past this the just-in-time compiler stops optimising, and takes longer than it saves.</summary>
    private const int StepLimit = 1500;

    private readonly FormulaGraph graph;
    private readonly ILGenerator code;
    private readonly bool isComplex;
    private readonly Complex[] constants;

    private DelegateEmitter(FormulaGraph graph, ILGenerator code, bool isComplex)
    {
        (this.graph, this.code, this.isComplex) = (graph, code, isComplex);
        constants = new Complex[graph.Steps.Length];
        if (isComplex)
        {
            graph.Run<Complex, ComplexArithmetic>(default, constants, Stage.Constant);
        }
        else
        {
            double[] reals = new double[constants.Length];
            graph.Run<double, RealArithmetic>(default, reals, Stage.Constant);
            constants = Array.ConvertAll(reals, real => new Complex(real, 0));
        }
    }

    /// <summary>The delegate, or null for a graph that is better interpreted.</summary>
    public static TDelegate? Emit<TDelegate>(FormulaGraph graph, bool isComplex)
        where TDelegate : Delegate
    {
        if (graph.HasRoots || graph.Steps.Length > StepLimit)
        {
            return null;
        }

        // A delegate closed over a first argument is called with no shuffling of the others.
        Type number = isComplex ? typeof(Complex) : typeof(double);
        Type[] arguments = [typeof(object), .. Enumerable.Repeat(number, graph.InputCount)];
        var method = new DynamicMethod("Formula", number, arguments, typeof(DelegateEmitter).Module, skipVisibility: true);
        new DelegateEmitter(graph, method.GetILGenerator(), isComplex).WriteBody(number);
        return method.CreateDelegate<TDelegate>(graph);
    }

    private static MethodInfo Method(Delegate function) => function.Method;

    private void WriteBody(Type number)
    {
        for (int i = 0; i < graph.Steps.Length; i++)
        {
            LocalBuilder local = code.DeclareLocal(number);
            if (i >= graph.InputCount && graph.Stages[i] != Stage.Constant)
            {
                WriteStep(graph.Steps[i]);
                code.Emit(OpCodes.Stloc, local);
            }
        }

        Load(graph.Outputs[0]);
        code.Emit(OpCodes.Ret);
    }

    private void WriteStep(Step step)
    {
        if (step.Operation == Operation.Select)
        {
            Call(isComplex ? Method(ComplexArithmetic.Choose) : Method(RealArithmetic.Choose), step.Condition, step.Left, step.Right);
        }
        else if (!(isComplex ? WriteComplexStep(step) : WriteRealStep(step)))
        {
            code.Emit(OpCodes.Ldc_I4, (int)step.Operation);
            Call(isComplex ? Method(ComplexArithmetic.Compute) : Method(RealArithmetic.Compute), step.Left, step.Right);
        }
    }

    private bool WriteRealStep(Step step)
    {
        if (step.Operation is not (Operation.Negate or (>= Operation.Add and <= Operation.Divide)))
        {
            return false;
        }

        Array.ForEach(step.Operands, Load);
        code.Emit(step.Operation switch
        {
            Operation.Add => OpCodes.Add,
            Operation.Subtract => OpCodes.Sub,
            Operation.Multiply => OpCodes.Mul,
            Operation.Divide => OpCodes.Div,
            _ => OpCodes.Neg,
        });
        return true;
    }

    private bool WriteComplexStep(Step step)
    {
        (int left, int right) = step.Operation == Operation.Multiply && IsRealConstant(step.Left)
            ? (step.Right, step.Left)
            : (step.Left, step.Right);
        double factor = step.Operation == Operation.Divide ? 1 / constants[right].Real : constants[right].Real;
        if (step.Operation is Operation.Multiply or Operation.Divide && IsRealConstant(right) && double.IsNormal(factor))
        {
            Load(left);
            code.Emit(OpCodes.Ldc_R8, factor);
            Call(Method(Inline.Scale));
            return true;
        }

        Delegate? function = step.Operation switch
        {
            Operation.Add => Inline.Add,
            Operation.Subtract => Inline.Subtract,
            Operation.Multiply => Inline.Multiply,
            Operation.Divide => ComplexArithmetic.Divide,
            Operation.Negate => Inline.Negate,
            Operation.Sqrt => ComplexArithmetic.Sqrt,
            Operation.Exp => (Delegate)ComplexArithmetic.Exp,
            _ => null,
        };
        if (function is not null)
        {
            Call(function.Method, step.Operands);
        }

        return function is not null;
    }

    private bool IsRealConstant(int step) => graph.Stages[step] == Stage.Constant && constants[step].Imaginary == 0;

    private void Call(MethodInfo method, params int[] operands)
    {
        Array.ForEach(operands, Load);
        code.Emit(OpCodes.Call, method);
    }

    private void Load(int step)
    {
        if (graph.Stages[step] != Stage.Constant)
        {
            code.Emit(step < graph.InputCount ? OpCodes.Ldarg : OpCodes.Ldloc, (short)(step < graph.InputCount ? step + 1 : step));
            return;
        }

        code.Emit(OpCodes.Ldc_R8, constants[step].Real);
        if (isComplex)
        {
            code.Emit(OpCodes.Ldc_R8, constants[step].Imaginary);
            Call(Method(Inline.Create));
        }
    }

    private static class Inline
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Complex Create(double real, double imaginary) => new(real, imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Complex Add(Complex a, Complex b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Complex Subtract(Complex a, Complex b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Complex Multiply(Complex a, Complex b) =>
            new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Imaginary * b.Real) + (a.Real * b.Imaginary));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Complex Scale(Complex a, double factor) => new(a.Real * factor, a.Imaginary * factor);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Complex Negate(Complex a) => new(-a.Real, -a.Imaginary);
    }
}
