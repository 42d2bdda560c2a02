using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// The law of the job size S: positive, with a finite mean. Instances are immutable and safe across threads.
/// </summary>
public abstract partial class JobSizes
{
    private double _atomStep = double.NaN;
    private string? _text;

    private protected JobSizes()
    {
    }

    /// <summary>The mean size.</summary>
    public abstract double Mean { get; }

    /// <summary>The mean exactly, from the law's numbers as they were written; null where they do not settle it.</summary>
    internal Expr? WrittenMean => _text is not null ? LawReader.Mean(_text)
        : this is ExponentialSizes or DeterministicSizes or GammaSizes ? LawReader.Written(Mean)
        : null;

    /// <summary>Which default accuracy answers for this law get.</summary>
    internal abstract LawKind Kind { get; }

    /// <summary>The least size: the lower end of the support.</summary>
    internal abstract double Least { get; }

    /// <summary>The greatest size, or infinity.</summary>
    internal abstract double Greatest { get; }

    /// <summary>The sizes that have a probability of their own, ascending and distinct.</summary>
    internal virtual ReadOnlyMemory<WeightedPoint> Atoms => default;

    /// <summary>Whether any size has a probability of its own.</summary>
    internal virtual bool HasAtoms => !Atoms.IsEmpty;

    /// <summary>Whether the atoms are the whole law.</summary>
    internal virtual bool IsDiscrete => false;

    /// <summary>The step that the heavier half of the atoms are multiples of, or 0.</summary>
    internal double AtomStep => double.IsNaN(_atomStep) ? _atomStep = Lattice.HeavyStep(this) : _atomStep;

    /// <summary>The sizes above 0 where the density is not analytic, ascending. Atoms are not repeated here.</summary>
    internal virtual ReadOnlyMemory<double> Knots => default;

    /// <summary>β(q) converges for real q above this: 0 for a heavy tail, −∞ for a bounded one.</summary>
    internal abstract double Abscissa { get; }

    /// <summary>The order from which moments diverge, or infinity. <see cref="Moment"/> is also infinite where it only overflows.</summary>
    internal virtual double TailIndex => double.PositiveInfinity;

    /// <summary>
    /// Where β is a quotient of polynomials, a bound on the degree of its denominator. A law that has 1 is exponential.
    /// </summary>
    internal virtual int? Phases => null;

    /// <summary>How the hazard rate runs over the whole support, where the law's form proves it.</summary>
    internal virtual HazardClass? KnownHazard => null;

    /// <summary>A bound on the relative error of <see cref="Transform(Complex)"/> and of the moments.</summary>
    internal virtual double Precision => 4 * Estimate.Epsilon;

    /// <summary>E S^<paramref name="order"/>, which may be infinite.</summary>
    /// <exception cref="InvalidInputException">The order is negative.</exception>
    public double Moment(int order) => order switch
    {
        < 0 => throw new InvalidInputException($"The order of a moment must be 0 or more, not {Require.Show(order)}."),
        0 => 1,
        1 => Mean,
        _ => HigherMoment(order),
    };

    /// <summary>P(S &gt; <paramref name="size"/>), to relative accuracy.</summary>
    /// <exception cref="InvalidInputException">The size is not a number.</exception>
    public double Tail(double size) =>
        double.IsNaN(size) ? throw new InvalidInputException("The size is not a number.")
        : size <= 0 || size < Least ? 1
        : size >= Greatest ? 0
        : TailWithin(size);

    /// <summary>The least size that at least the share <paramref name="probability"/> of the jobs do not exceed.</summary>
    /// <exception cref="InvalidInputException">The probability is not between 0 and 1.</exception>
    public double Quantile(double probability)
    {
        double level = (1 - Require.Probability(probability, "quantile's level")) * (1 + (4 * Estimate.Epsilon));
        return Math.Max(Least, Bisection.Least(size => Tail(size) <= level, 1e-300, Math.Min(Greatest, 2 * Mean / level)));
    }

    /// <summary>The law as <see cref="Parse"/> reads it. A table or a sample is only described.</summary>
    public abstract override string ToString();

    /// <summary>Whether the moment of an order is finite.</summary>
    internal bool HasMoment(int order) => order < TailIndex;

    /// <summary>P(S = <paramref name="size"/>).</summary>
    internal virtual double AtomAt(double size) => 0;

    /// <summary>The <see cref="Atoms"/> one by one, so that a large sample is not copied.</summary>
    internal virtual IEnumerable<WeightedPoint> EachAtom() => MemoryMarshal.ToEnumerable(Atoms);

    /// <summary>
    /// Appends the atoms in (0, <paramref name="to"/>] that weigh at least <paramref name="leastWeight"/>, ascending. Unlike
    /// <see cref="Atoms"/>, this does not copy a large sample.
    /// </summary>
    internal virtual void HeavyAtoms(double to, double leastWeight, List<WeightedPoint> atoms)
    {
        foreach (WeightedPoint atom in Atoms.Span)
        {
            if (atom.Position <= to && atom.Weight >= leastWeight)
            {
                atoms.Add(atom);
            }
        }
    }

    /// <summary>The absolute errors of the tail and the excess at a size, where those are not known to relative accuracy.</summary>
    internal virtual (double Tail, double Excess) ErrorsAt(double size) => default;

    /// <summary>The density of the law's continuous part, taken from the right at a knot.</summary>
    internal abstract double Density(double size);

    /// <summary>E min(S, <paramref name="size"/>)^<paramref name="order"/>, to relative accuracy.</summary>
    internal double LimitedMoment(int order, double size)
    {
        double tail = Tail(size);
        return PartialMoment(order, size) + (tail > 0 ? tail * Math.Pow(size, order) : 0);
    }

    /// <summary>E(S^<paramref name="order"/>; S ≤ <paramref name="size"/>), to relative accuracy, for an order of 1 or more.</summary>
    internal double PartialMoment(int order, double size) =>
        size <= 0 || size < Least ? 0 : size >= Greatest ? Moment(order) : PartialMomentWithin(order, size);

    /// <summary>E max(S − <paramref name="size"/>, 0), to relative accuracy.</summary>
    internal double Excess(double size) =>
        size >= Greatest ? 0
        : size > Least ? ExcessWithin(size)
        : Mean - size > Cancelled * Mean || Least == Greatest ? Mean - size
        : Least - size + ExcessWithin(Least);

    /// <summary>The transform at <paramref name="q"/>, whose real part is at least 0 or above <see cref="Abscissa"/>.</summary>
    internal abstract TransformValue Transform(Complex q);

    /// <summary>
    /// Appends a rule for ∫ f dB over (<paramref name="from"/>, <paramref name="to"/>], atoms included, that is right to
    /// round-off for any f that a polynomial of degree 15 matches on every stretch of length <paramref name="width"/>.
    /// Its points lie in the interval, and their count follows (to − from)/width, not the length of a table.
    /// <paramref name="to"/> is finite. Where many points were merged, a weight may be negative.
    /// </summary>
    internal abstract void Quadrature(double from, double to, double width, List<WeightedPoint> rule);

    /// <summary>The law of S/<paramref name="capacity"/>: the service time. It shares this law's tables.</summary>
    internal abstract JobSizes Over(double capacity);

    /// <summary>Draws a size, above 0.</summary>
    internal abstract double Sample(ref RandomStream random);

    /// <summary>Fills <paramref name="sizes"/> with draws.</summary>
    internal virtual void Sample(ref RandomStream random, Span<double> sizes)
    {
        foreach (ref double size in sizes)
        {
            size = Sample(ref random);
        }
    }

    /// <summary>∫ exp(−qx) dB and ∫ x exp(−qx) dB up to a size, in closed form if there is one that does not cancel at this q.</summary>
    internal virtual (Complex Plain, Complex Sized)? SumsUpTo(Complex q, double size) => null;

    /// <summary>Adds ∫ (x/<paramref name="to"/>)^k dB over (0, <paramref name="to"/>] to each <paramref name="moments"/>[k].</summary>
    internal abstract void AddHeadMoments(double to, Span<double> moments);

    /// <summary>Adds the law's mass on (<paramref name="from"/>, <paramref name="to"/>] to <paramref name="boxes"/>.</summary>
    internal abstract void Cover(double from, double to, BoxSum boxes);

    /// <summary>A parameter as it is written in a law: the shortest text that reads back.</summary>
    private protected static string Literal(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture).Replace("E+", "e", StringComparison.Ordinal).Replace('E', 'e');

    /// <summary>A moment of order 2 or more.</summary>
    private protected abstract double HigherMoment(int order);

    /// <summary><see cref="Tail"/> for a size above 0 in [least, greatest).</summary>
    private protected abstract double TailWithin(double size);

    /// <summary><see cref="PartialMoment"/> for a size above 0 in [least, greatest).</summary>
    private protected abstract double PartialMomentWithin(int order, double size);

    /// <summary><see cref="Excess"/> for a size above 0 in [least, greatest).</summary>
    private protected abstract double ExcessWithin(double size);
}
