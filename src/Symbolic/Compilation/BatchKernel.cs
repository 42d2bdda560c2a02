using System.Numerics;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Formulas prepared for many complex points at once, on the widest vectors at hand, with the digits and the domain of
/// <see cref="FormulaCompiler"/>. For real points, <see cref="RealBatchKernel"/> is faster. It is immutable and safe across threads.
/// </summary>
/// <example>
/// <code>
/// var kernel = new BatchKernel([Expr.Parse("mu/(mu+s)")], varying: [new Symbol("s")], parameters: [new Symbol("mu")]);
/// kernel.Bind(2.0).Evaluate(sReal, sImaginary, valueReal, valueImaginary);
/// </code>
/// </example>
public sealed class BatchKernel
{
    private readonly KernelPlan _plan;
    private readonly Lazy<KernelPlan>? _planForComplexParameters;

    /// <summary>Prepares <paramref name="outputs"/>.</summary>
    /// <param name="outputs">The formulas. Their shared parts are computed once.</param>
    /// <param name="varying">The symbols that take a value at each point: at least one.</param>
    /// <param name="parameters">The symbols that <see cref="Bind(ReadOnlySpan{double})"/> gives one value for all points.</param>
    /// <exception cref="InvalidInputException">A formula has a symbol that is not listed, or none varies.</exception>
    public BatchKernel(IReadOnlyList<Expr> outputs, IReadOnlyList<Symbol> varying, IReadOnlyList<Symbol> parameters)
    {
        (Expr[] formulas, Signature signature) = ([.. outputs], Signature.OfComplex(varying, parameters));
        _plan = Plan(formulas, signature with { ComplexInputs = [.. varying] });
        _planForComplexParameters = new(() => Plan(formulas, signature));
    }

    /// <summary>A kernel that checks nothing, as an <see cref="Interpreter"/> does not. The graph must have no conditions.</summary>
    internal BatchKernel(FormulaGraph graph) => _plan = new KernelPlan(graph, isChecked: false, new Interpreter(graph));

    /// <summary>
    /// Has the runtime compile the vector code that all kernels share, which is a large part of a short program's first answer. Call it on
    /// a spare thread at start-up.
    /// </summary>
    public static void WarmUp()
    {
        var s = new Symbol("s");
        double[] ones = new double[64];
        for (int i = 0; i < ones.Length; i++)
        {
            ones[i] = 1;
        }

        var kernel = new BatchKernel(new FormulaGraph([(Expr.Exp(s) * Expr.Sqrt(s) / (s + 1)) - s], [s], []));
        kernel.Bind().Evaluate(ones, ones, new double[ones.Length], new double[ones.Length]);
    }

    /// <summary>Gives the parameters their values, in order, and computes all that depends on them alone.</summary>
    /// <exception cref="InvalidInputException">The count of values is not that of the parameters.</exception>
    public BoundKernel Bind(params ReadOnlySpan<double> parameters) => new(_plan, _plan.Hoist(parameters));

    /// <summary>As <see cref="Bind"/>, with complex values.</summary>
    /// <exception cref="InvalidInputException">The count of values is not that of the parameters.</exception>
    public BoundKernel BindComplex(params ReadOnlySpan<Complex> parameters)
    {
        KernelPlan chosen = _planForComplexParameters?.Value ?? _plan;
        return new BoundKernel(chosen, chosen.Hoist(parameters));
    }

    internal static KernelPlan Plan(IReadOnlyList<Expr> outputs, Signature signature)
    {
        Cascade cascade = signature.VaryingCount > 0
            ? new Cascade(outputs, signature)
            : throw new InvalidInputException("A batch kernel needs a symbol that varies from point to point.");
        return new KernelPlan(cascade.First.WithoutErrors(), isChecked: true, cascade);
    }
}

/// <summary>A <see cref="BatchKernel"/> with values for its parameters. It is immutable and safe across threads.</summary>
public sealed class BoundKernel
{
    private readonly KernelPlan _plan;
    private readonly Complex[] _hoisted;

    internal BoundKernel(KernelPlan plan, Complex[] hoisted) => (_plan, _hoisted) = (plan, hoisted);

    /// <summary>
    /// Evaluates at n points. Varying input k takes up [k·n, (k+1)·n) of the input spans, and output k the same
    /// stretch of the output spans, which may be the input spans themselves. A result is the same on every width of vector, and is
    /// NaN where its formula has no value, or outside its domain.
    /// </summary>
    /// <exception cref="InvalidInputException">The lengths of the spans do not fit one n.</exception>
    public void Evaluate(ReadOnlySpan<double> inputReal, ReadOnlySpan<double> inputImaginary, Span<double> real, Span<double> imaginary)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Evaluate<WideLanes>(inputReal, inputImaginary, real, imaginary);
        }
        else
        {
            Evaluate<NativeLanes>(inputReal, inputImaginary, real, imaginary);
        }
    }

    internal static int CountPoints(KernelPlan plan, int inputs, int outputs, bool arePaired)
    {
        int points = inputs / plan.VaryingCount;
        return arePaired && inputs == points * plan.VaryingCount && outputs == (long)points * plan.Outputs.Length
            ? points
            : throw new InvalidInputException(
                $"For n points, each input span must hold {plan.VaryingCount}·n values and each output span {plan.Outputs.Length}·n.");
    }

    internal unsafe void Evaluate<T>(
        ReadOnlySpan<double> inputReal, ReadOnlySpan<double> inputImaginary, Span<double> real, Span<double> imaginary)
        where T : unmanaged, ILanes<T>
    {
        bool arePaired = inputImaginary.Length == inputReal.Length && imaginary.Length == real.Length;
        int points = CountPoints(_plan, inputReal.Length, real.Length, arePaired);
        fixed (double* x = inputReal, y = inputImaginary, u = real, v = imaginary)
        {
            KernelRun<T>.Run(_plan, _hoisted, new KernelBuffers(x, y, u, v, points));
        }
    }
}
