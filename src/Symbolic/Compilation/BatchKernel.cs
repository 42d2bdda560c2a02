using System.Numerics;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Formulas prepared for many complex points at once, on the widest vectors at hand. It generates no code, so it runs as well under
/// NativeAOT. It is immutable and safe across threads.
/// </summary>
/// <example>
/// <code>
/// var kernel = new BatchKernel([Expr.Parse("mu/(mu+s)")], varying: [new Symbol("s")], parameters: [new Symbol("mu")]);
/// kernel.Bind(2.0).Evaluate(sReal, sImaginary, valueReal, valueImaginary);
/// </code>
/// </example>
public sealed class BatchKernel
{
    private readonly KernelPlan plan;

    /// <summary>Prepares <paramref name="outputs"/>.</summary>
    /// <param name="outputs">The formulas. Their shared parts are computed once.</param>
    /// <param name="varying">The symbols that take a value at each point: at least one.</param>
    /// <param name="parameters">The symbols that <see cref="Bind(ReadOnlySpan{double})"/> gives one value for all points.</param>
    /// <exception cref="InvalidInputException">A formula has a symbol that is not listed, or none varies.</exception>
    public BatchKernel(IReadOnlyList<Expr> outputs, IReadOnlyList<Symbol> varying, IReadOnlyList<Symbol> parameters)
    {
        plan = varying.Count > 0
            ? new KernelPlan(new FormulaGraph(outputs, varying, parameters), varying.Count)
            : throw new InvalidInputException("A batch kernel needs a symbol that varies from point to point.");
    }

    /// <summary>Gives the parameters their values, in order, and computes all that depends on them alone.</summary>
    /// <exception cref="InvalidInputException">The count of values is not that of the parameters.</exception>
    public BoundKernel Bind(params ReadOnlySpan<double> parameters)
    {
        Span<Complex> values = parameters.Length <= 64 ? stackalloc Complex[parameters.Length] : new Complex[parameters.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = parameters[i];
        }

        return BindComplex(values);
    }

    /// <summary>As <see cref="Bind"/>, with complex values.</summary>
    /// <exception cref="InvalidInputException">The count of values is not that of the parameters.</exception>
    public BoundKernel BindComplex(params ReadOnlySpan<Complex> parameters)
    {
        int expected = plan.Graph.InputCount - plan.VaryingCount;
        return parameters.Length == expected
            ? new BoundKernel(plan, plan.Hoist(parameters))
            : throw new InvalidInputException($"The kernel has {expected} parameters, but was given {parameters.Length} values.");
    }
}

/// <summary>A <see cref="BatchKernel"/> with values for its parameters. It is immutable and safe across threads.</summary>
public sealed class BoundKernel
{
    private readonly KernelPlan plan;
    private readonly Complex[] hoisted;

    internal BoundKernel(KernelPlan plan, Complex[] hoisted) => (this.plan, this.hoisted) = (plan, hoisted);

    /// <summary>
    /// Evaluates at n points, allocating nothing. Varying input k takes up [k·n, (k+1)·n) of the input spans, and output k the same
    /// stretch of the output spans, which may be the input spans themselves. A result is the same on every width of vector, and is
    /// NaN where the formula has no value.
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

    internal unsafe void Evaluate<T>(
        ReadOnlySpan<double> inputReal, ReadOnlySpan<double> inputImaginary, Span<double> real, Span<double> imaginary)
        where T : unmanaged, ILanes<T>
    {
        int points = inputReal.Length / plan.VaryingCount;
        if (inputReal.Length != points * plan.VaryingCount || inputImaginary.Length != inputReal.Length
            || real.Length != (long)points * plan.Outputs.Length || imaginary.Length != real.Length)
        {
            throw new InvalidInputException(
                $"For n points, each input span must hold {plan.VaryingCount}·n values and each output span {plan.Outputs.Length}·n.");
        }

        fixed (double* x = inputReal, y = inputImaginary, u = real, v = imaginary)
        {
            KernelRun<T>.Run(plan, hoisted, new KernelBuffers(x, y, u, v, points));
        }
    }
}
