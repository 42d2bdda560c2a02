using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The law of the job size S: positive, with a finite mean. Instances are immutable and safe across threads.
/// </summary>
public abstract partial class JobSizes
{
    private protected JobSizes()
    {
    }

    /// <summary>The mean size.</summary>
    public abstract double Mean { get; }

    /// <summary>Which default accuracy answers for this law get.</summary>
    internal abstract LawKind Kind { get; }

    /// <summary>The least size: the lower end of the support.</summary>
    internal abstract double Least { get; }

    /// <summary>The greatest size, or infinity.</summary>
    internal abstract double Greatest { get; }

    /// <summary>The sizes that have a probability of their own, ascending and distinct.</summary>
    internal virtual ReadOnlyMemory<WeightedPoint> Atoms => default;

    /// <summary>The sizes above 0 where the density is not analytic, ascending. Atoms are not repeated here.</summary>
    internal virtual ReadOnlyMemory<double> Knots => default;

    /// <summary>β(q) converges for real q above this: 0 for a heavy tail, −∞ for a bounded one.</summary>
    internal abstract double Abscissa { get; }

    /// <summary>β as a quotient of polynomials, for exponential and phase-type sizes and their mixtures.</summary>
    internal virtual RationalTransform? Rational => null;

    /// <summary>A bound on the relative error of <see cref="Transform(Complex)"/> and of the moments.</summary>
    internal virtual double Precision => 4 * Estimate.Epsilon;

    /// <summary>E S^<paramref name="order"/>, which may be infinite.</summary>
    public abstract double Moment(int order);

    /// <summary>P(S &gt; <paramref name="size"/>), to relative accuracy.</summary>
    public abstract double Tail(double size);

    /// <summary>The density of the law's continuous part, taken from the right at a knot.</summary>
    internal abstract double Density(double size);

    /// <summary>E min(S, <paramref name="size"/>)^<paramref name="order"/>, to relative accuracy.</summary>
    internal abstract double LimitedMoment(int order, double size);

    /// <summary>E max(S − <paramref name="size"/>, 0), to relative accuracy.</summary>
    internal abstract double Excess(double size);

    /// <summary>The transform at <paramref name="q"/>, whose real part is at least 0 or above <see cref="Abscissa"/>.</summary>
    internal abstract TransformValue Transform(Complex q);

    /// <summary>The transform at many points. A law overrides this where a batch is cheaper.</summary>
    internal virtual void Transform(ReadOnlySpan<Complex> q, Span<TransformValue> values)
    {
        for (int i = 0; i < q.Length; i++)
        {
            values[i] = Transform(q[i]);
        }
    }

    /// <summary>
    /// Appends a rule for ∫ f dB over (<paramref name="from"/>, <paramref name="to"/>], atoms included, that is right to
    /// round-off for any f that a polynomial of degree 15 matches on every stretch of length <paramref name="width"/>.
    /// Its points lie in the interval, and their count follows (to − from)/width, not the length of a table.
    /// <paramref name="to"/> is finite.
    /// </summary>
    internal abstract void Quadrature(double from, double to, double width, List<WeightedPoint> rule);

    /// <summary>The law of S/<paramref name="capacity"/>: the service time. It shares this law's tables.</summary>
    internal abstract JobSizes Over(double capacity);
}
