using System.Collections.Concurrent;
using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The oscillations that a size law puts into a queue's functions of time, because many jobs have nearly one size, or all sizes are
/// multiples of one step, or many are cut at one age. Safe across threads.
/// </summary>
internal sealed class SizeOscillations(LaplaceExponent exponent)
{
    private const int ScanPoints = 170, MostAges = 64, FewestPeriods = 6;

    private readonly ConcurrentDictionary<int, Peak[]> _peaks = new(1, 8);
    private double? _detail;

    /// <summary>
    /// The shortest length over which the density changes after the least size, as it does for a fast phase; next to nothing where it
    /// is singular. Within that length, halving a step halves the change.
    /// </summary>
    public double Detail => _detail ??= FindDetail(exponent.ServiceTimes);

    /// <summary>
    /// The oscillations of a sum of sizes up to <paramref name="largest"/> that is <paramref name="time"/> long, if they reach about
    /// the tolerance. A pair of roots adds twice its residue, and half as much again allows for roots that are found by one step.
    /// </summary>
    public IEnumerable<Oscillation> Sums(double largest, double time, double tolerance) =>
        _peaks.GetOrAdd(Math.Min(Math.ILogB(largest / exponent.MeanService) + 1, 6), octave =>
            Peaks(Math.ScaleB(exponent.MeanService, octave)))
            .Select(peak => new Oscillation(peak.Frequency, 3 * peak.Residue * Math.Exp(-peak.DecayRate * time)) { IsWave = true })
            .Where(oscillation => oscillation.Amplitude > tolerance / 10);

    /// <summary>
    /// The combs that evenly spaced atoms leave: sums of such sizes fall on points one step apart, which a shorter series smooths over.
    /// Each amplitude is about the chance that one of a run of such jobs ends at a given point near <paramref name="time"/>.
    /// </summary>
    public static IEnumerable<Oscillation> Combs(JobSizes law, double time)
    {
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(time * 1.01, 1e-5, atoms);
        if (atoms.Count < 2)
        {
            yield break;
        }

        double heaviest = atoms.MaxBy(atom => atom.Weight).Position, finest = 1e-7 * atoms[^1].Position;
        double common = Lattice.CommonStep(atoms.Select(atom => atom.Position), finest);
        double[] steps = [law.AtomStep, common, atoms.Count == 2 ? atoms[1].Position - atoms[0].Position : 0];
        foreach (double step in steps.Where(step => step > 0).Distinct())
        {
            List<WeightedPoint> on = atoms.FindAll(atom => Math.Abs(Math.IEEERemainder(atom.Position - heaviest, step)) < 1e-6 * step);
            double mass = on.Sum(atom => atom.Weight), mean = on.Sum(atom => atom.Weight * atom.Position) / mass;
            double spread = Math.Sqrt(on.Sum(atom => atom.Weight * Math.Pow(atom.Position - mean, 2)) / mass * Math.Max(1, time / mean));
            double unbroken = Math.Pow(Math.Min(1, mass + law.Tail(time)), time / on[^1].Position);
            yield return new Oscillation(2 * Math.PI / step, Math.Min(1, step / Math.Min(spread, mean)) * unbroken);
        }
    }

    /// <summary>
    /// The oscillations under FB that reach about the tolerance. Jobs reach an age y one after another, each y later than the last. So
    /// where the law or the count changes at one age, the queue keeps the period y for as long as such a chain goes on.
    /// </summary>
    public static IEnumerable<Oscillation> Ages(LaplaceExponent exponent, int initial, double maxAge, double time, double tolerance)
    {
        JobSizes law = exponent.ServiceTimes;
        double oldest = Math.Min(maxAge, time / FewestPeriods);
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(oldest, 1e-4, atoms);

        // The share of a chain of t/y jobs that an age changes, over that number again.
        (double Age, double Strength)[] ages =
        [
            .. maxAge <= oldest ? [(maxAge, 1.0)] : Array.Empty<(double, double)>(),
            .. atoms.Select(atom => (atom.Position, Math.Min(atom.Position / time, atom.Weight / (law.Tail(atom.Position) + atom.Weight)))),
            .. law.Knots.ToArray().Where(knot => knot <= oldest && law.Tail(knot) > 0).Select(knot => (knot, knot / time * Math.Min(
                1, Math.Abs(law.Density(knot) - law.Density(Math.BitDecrement(knot))) * knot / (2 * Math.PI * law.Tail(knot))))),
        ];
        return ages.OrderByDescending(age => age.Strength).Take(MostAges)
            .Select(age => new Oscillation(2 * Math.PI / age.Age, age.Strength * Chain(exponent, initial, age.Age, time)))
            .Where(oscillation => oscillation.Amplitude > tolerance / 10);
    }

    /// <summary>
    /// Chernoff's bound on the part of period y in a busy period of sizes cut at y: the least over q of |h|ⁿ exp(t(Re q − λ + λ|h|)), where
    /// h is the cut size's transform at Im q = 2π/y. Smaller jobs blur the period, and so count by their modulus there.
    /// </summary>
    public static double Chain(LaplaceExponent exponent, int initial, double age, double time)
    {
        List<WeightedPoint> smaller = [];
        exponent.ServiceTimes.Quadrature(0, Math.BitDecrement(age), age / 4, smaller);
        Complex[] turned = [.. smaller.Select(point => point.Weight * FourierSum.Turn(-1, point.Position / age))];
        double reaching = exponent.ServiceTimes.Tail(Math.BitDecrement(age)), least = 0;
        for (int step = -24; step <= 24; step++)
        {
            double q = Math.Sinh(step / 8.0) / age;
            Complex blurred = 0;
            for (int i = 0; i < turned.Length; i++)
            {
                blurred += turned[i] * Math.Exp(-q * smaller[i].Position);
            }

            double cut = blurred.Magnitude + reaching * Math.Exp(-q * age);
            least = Math.Min(least, time * (q - exponent.ArrivalRate * (1 - cut)) + Math.Max(initial, 1) * Math.Log(cut));
        }

        return Math.Exp(least);
    }

    private static double FindDetail(JobSizes law)
    {
        double detail = double.PositiveInfinity, here = law.Density(law.Least + 4 * law.Mean), before = 0;
        for (double length = 2 * law.Mean; length > 1e-9 * law.Mean && !law.IsDiscrete; length /= 2)
        {
            double next = law.Density(law.Least + length), change = Math.Abs(next - here);
            detail = change > 0.7 * before && change > 1e-9 * (next + 1 / law.Mean) ? length : detail;
            (here, before) = (next, change);
        }

        return detail;
    }

    // Where β(iω) comes back near 1, sums of sizes keep the period 2π/ω. That fades as fast as the root of β = 1 there lies left of the
    // axis, which a Newton step measures, allowing for β to grow as an exponential.
    private Peak[] Peaks(double largest)
    {
        List<Peak> peaks = [];
        CutTransform cut = new BoxTransform(exponent.ServiceTimes).Cut(largest);
        double step = 0.05 * Math.PI / cut.LimitedMean, before = 0, here = 0;
        for (int k = 1; k <= ScanPoints && cut.PartialMean > 0 && exponent.ServiceTimes.Phases is not <= 2; k++)
        {
            double next = (cut.Tail + cut.Below(new Complex(0, k * step)).Complement).Magnitude;

            // A weaker peak has faded to nothing before it has periods enough to pass a series unseen.
            if (here < before && here <= next && here < 0.95)
            {
                (double frequency, Complex toRoot, Complex slope) = ((k - 1) * step, 0, 0);
                for (int i = 0; i < 4; i++)
                {
                    frequency += Math.Clamp(toRoot.Imaginary, -step / 2, step / 2);
                    TransformValue value = cut.Below(new Complex(0, frequency));
                    slope = value.Slope - cut.PartialMean;
                    toRoot = slope == 0 ? 0 : (cut.Tail + value.Complement) / slope;
                }

                double period = 2 * Math.PI / frequency;
                peaks.Add(new(frequency, Math.Min(1, slope.Magnitude / period), Math.Log(1 + toRoot.Magnitude * period) / period));
            }

            (before, here) = (here, next);
        }

        return [.. peaks];
    }

    private readonly record struct Peak(double Frequency, double Residue, double DecayRate);
}
