namespace PsSymbolic.Numeric;

/// <summary>A time in a queue. It is made of other jobs' sizes, so the size law says where it jumps and how it oscillates.</summary>
internal abstract class QueueTime(LaplaceExponent exponent, Accuracy accuracy) : InvertedTime(accuracy)
{
    /// <summary>A lattice with more steps up to a time than this has too many classes to fold.</summary>
    private const int MostSteps = 2500;

    /// <summary>The first series of a line reaches the oscillations that have had fewer periods than this.</summary>
    private protected const int FewPeriods = 4;

    internal override bool HasShiftedLine => !Law.HasAtoms;

    private protected LaplaceExponent Exponent => exponent;

    private protected JobSizes Law => exponent.ServiceTimes;

    private protected double ArrivalRate => exponent.ArrivalRate;

    /// <summary>The lattice of the sums of the law's atoms and knots, where no job adds more than <paramref name="cut"/>.</summary>
    private protected TimeLattice? LatticeOf(TailLine line, double cut)
    {
        if (Kinks.SpacingOf(Law, cut, line.Latest, MostSteps) is not { } step)
        {
            return null;
        }

        // Smaller jobs move the peak at each harmonic of the cut by up to twice their rate. Several fixed sizes may put peaks anywhere.
        double width = step == cut ? 3 * ArrivalRate * (1 - Law.Tail(Math.BitDecrement(cut)))
            : Law.Least == Law.Greatest && Coincide(step, Law.Least) ? 0
            : Math.PI / step;
        return new(step, width, cut <= Law.Least ? double.PositiveInfinity : exponent.Oscillations.Detail);
    }

    /// <summary>The oscillations from nearly equal sizes below <paramref name="cut"/>, and from the comb that atoms make.</summary>
    /// <param name="line">The line.</param>
    /// <param name="cut">The most that one job adds.</param>
    /// <param name="jumps">The atoms that are taken out.</param>
    /// <param name="filled">The least share of the time that whole jobs fill.</param>
    private protected Func<double, double, IEnumerable<Oscillation>> OscillationsOf(
        TailLine line, double cut, Jumps jumps, double filled = 1)
    {
        double largest = Math.Min(cut, line.Latest), step = Law.HasAtoms && Law.Least < cut ? Law.AtomStep : 0;
        List<WeightedPoint> atoms = [];
        Law.HeavyAtoms(step > 0 && !Law.IsDiscrete ? largest : 0, 0, atoms);
        double sharp = atoms.Sum(atom => atom.Weight) + Law.Tail(cut) + (step > 0 ? Law.ShareUpTo(step / 4) : 0);
        double longest = atoms.Count == 0 ? double.PositiveInfinity : Law.Tail(cut) > 0 ? cut : atoms[^1].Position;
        return (time, density) =>
        {
            // A job from the continuous part blurs the comb. Where its atoms are taken out, the density still steps at each.
            double tooth = density * step * Math.Pow(Math.Min(1, sharp), Math.Max(0, time / longest - 2));
            double comb = Math.Min(jumps.Missing, tooth);
            double steps = tooth * Math.Min(1, step * (ArrivalRate * (1 + time / largest) + 4 / time));
            return exponent.Oscillations.Sums(Math.Min(cut, line.Latest / 4), filled * time, line.Negligible / line.Saddle.Bound)
                .Select(lump => lump with { Amplitude = Math.Min(1, lump.Amplitude) * density * 2 * Math.PI / lump.Frequency })
                .Append(Oscillation.OfPeriod(step, Math.Max(comb, steps)))
                .Where(one => one.Amplitude > 0 && one.Frequency * time > 2 * Math.PI * FewPeriods);
        };
    }
}
