using System.Numerics;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Formulas prepared for many real points at once, on the widest vectors at hand, with the digits and the domain of
/// <see cref="FormulaCompiler"/>. It is immutable and safe across threads.
/// </summary>
/// <example>
/// <code>
/// var kernel = new RealBatchKernel([sojourn.Variance], varying: [u], parameters: [lambda, mu]);
/// kernel.Bind(0.8, 1).Evaluate(sizes, variances);
/// </code>
/// </example>
public sealed class RealBatchKernel
{
    private readonly KernelPlan _plan;

    /// <summary>Prepares <paramref name="outputs"/>.</summary>
    /// <param name="outputs">The formulas. Their shared parts are computed once.</param>
    /// <param name="varying">The symbols that take a value at each point: at least one.</param>
    /// <param name="parameters">The symbols that <see cref="Bind"/> gives one value for all points.</param>
    /// <exception cref="InvalidInputException">A formula has a symbol that is not listed, or none varies.</exception>
    public RealBatchKernel(IReadOnlyList<Expr> outputs, IReadOnlyList<Symbol> varying, IReadOnlyList<Symbol> parameters) =>
        _plan = BatchKernel.Plan(outputs, Signature.OfReal(varying, parameters));

    /// <summary>Gives the parameters their values, in order, and computes all that depends on them alone.</summary>
    /// <exception cref="InvalidInputException">The count of values is not that of the parameters.</exception>
    public BoundRealKernel Bind(params ReadOnlySpan<double> parameters) => new(_plan, _plan.Hoist(parameters));
}

/// <summary>A <see cref="RealBatchKernel"/> with values for its parameters. It is immutable and safe across threads.</summary>
public sealed class BoundRealKernel
{
    private readonly KernelPlan _plan;
    private readonly Complex[] _hoisted;

    internal BoundRealKernel(KernelPlan plan, Complex[] hoisted) => (_plan, _hoisted) = (plan, hoisted);

    /// <summary>
    /// Evaluates at n points. Varying input k takes up [k·n, (k+1)·n) of <paramref name="inputs"/>, and output k the same stretch of
    /// <paramref name="outputs"/>, which may be the same span. A result is NaN where its formula has no real value, or outside its domain.
    /// </summary>
    /// <exception cref="InvalidInputException">The lengths of the spans do not fit one n.</exception>
    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Evaluate<WideLanes>(inputs, outputs);
        }
        else
        {
            Evaluate<NativeLanes>(inputs, outputs);
        }
    }

    internal unsafe void Evaluate<T>(ReadOnlySpan<double> inputs, Span<double> outputs)
        where T : unmanaged, ILanes<T>
    {
        int points = BoundKernel.CountPoints(_plan, inputs.Length, outputs.Length, arePaired: true);
        fixed (double* x = inputs, y = outputs)
        {
            KernelRun<T>.Run(_plan, _hoisted, new KernelBuffers(x, null, y, null, points));
        }
    }
}
