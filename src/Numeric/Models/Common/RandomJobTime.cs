namespace PsSymbolic.Numeric;

/// <summary>
/// The sojourn time of a random job whose service time lies in a band, from each size's transform mixed over the law. Near a time only
/// some sizes are in question, as far larger jobs cannot have left.
/// </summary>
internal abstract class RandomJobTime(LaplaceExponent exponent, SizeBand band, Accuracy accuracy) : QueueTime(exponent, accuracy)
{
    /// <summary>The largest size that is mixed, over a line's latest time. The cut is a jump, so it keeps its distance.</summary>
    private protected const double Reach = 1.6;

    internal sealed override double Least { get; } = LeastAbove(exponent.ServiceTimes, band.Above);

    private protected SizeBand Band => band;

    /// <summary>The share of all jobs that the band holds.</summary>
    private protected double Share { get; } = band.ShareOf(exponent.ServiceTimes);

    // A band's share is a difference of tails.
    private protected override double ScalePrecision => Share < 1 ? 2 * Law.Precision * Law.Tail(band.Above) / Share : 0;

    private protected double Greatest => Math.Min(band.UpTo, Law.Greatest);

    private protected double TypicalSize => Math.Clamp(Law.Mean, Least, Greatest);

    /// <summary>The size up to which to mix on a line. Larger jobs have not left, or are too rare to count.</summary>
    private protected double LargestLeaving(TailLine line)
    {
        double step = CoarseStep(line);
        double end = Math.Min(Greatest, step > 0 ? step * Math.Ceiling(Reach * line.Latest / step) : Reach * line.Latest);
        while (Law.Tail(end / 1.5) < 1e-3 * line.Negligible * Share)
        {
            end /= 1.5;
        }

        return end;
    }

    /// <summary>
    /// The step of a lattice that is coarse enough for a fold to pay, or 0. A fold needs every kink on it, so the sizes that are mixed
    /// must start and end there too.
    /// </summary>
    private protected double CoarseStep(TailLine line) =>
        LatticeOf(line, double.PositiveInfinity)?.Step is { } step && (step > line.Latest / 64 || Law.IsDiscrete) ? step : 0;

    /// <summary>The band's atoms up to a size that hold at least the share <paramref name="least"/> of it, with their shares.</summary>
    private protected WeightedPoint[] HeavySizes(double to, double least)
    {
        List<WeightedPoint> atoms = [];
        Law.HeavyAtoms(Math.Min(to, band.UpTo), Math.Max(least * Share, 2e-6), atoms);
        return [.. atoms.Where(atom => atom.Position > band.Above).Select(atom => atom with { Weight = atom.Weight / Share })];
    }

    /// <summary>The facts of a line on which the sizes between two others are mixed, less a known part.</summary>
    private protected TimeTransform Described(
        ITransform mixed, TailLine line, Jumps jumps, double from, double end, Func<Curve, double, Goal, Estimate> known, double filled = 1)
    {
        double beyond = (Law.Tail(Math.Max(end, band.Above)) - Law.Tail(band.UpTo)) / Share;
        Estimate staying = Estimate.Rounded(beyond, end < Reach * line.Latest ? 1 : 4 * Law.Precision / Share);
        double[] edges = Array.FindAll([from, end], edge => edge > Law.Least && Law.Tail(edge) > line.Negligible && !Law.IsDiscrete);
        return new(mixed)
        {
            Jumps = jumps,
            Known = (curve, time, goal) => known(curve, time, goal) + (curve == Curve.Tail ? staying : Estimate.Exact(0)),
            Lattice = LatticeOf(line, double.PositiveInfinity) is { } lattice && edges.All(edge => lattice.Fraction(edge) == 0)
                ? lattice
                : null,
            Oscillations = OscillationsOf(line, double.PositiveInfinity, jumps, filled),
            Horizon = (Reach - 1) * line.Latest,
        };
    }

    private static double LeastAbove(JobSizes law, double size) =>
        size < law.Least ? law.Least : law.IsDiscrete ? law.EachAtom().First(atom => atom.Position > size).Position : size;
}
