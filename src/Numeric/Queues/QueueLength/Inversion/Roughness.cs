using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A ripple in a function of time: its angular frequency, and a rough bound on it at the time asked for.</summary>
internal readonly record struct TimeRipple(double Frequency, double Amplitude);

/// <summary>What a size law puts into a function of time that a short Fourier series would miss.</summary>
/// <param name="Spacing">All kinks and jumps lie at multiples of this; null if there are none, or no spacing of use.</param>
/// <param name="Ripples">The ripples that count.</param>
internal readonly record struct Roughness(double? Spacing, TimeRipple[] Ripples)
{
    private const int ScanPoints = 170;

    /// <summary>The ripples that nearly equal sizes leave near <paramref name="time"/>, if they reach about the tolerance.</summary>
    public static IEnumerable<TimeRipple> OfSums(JobSizes law, double time, double tolerance)
    {
        // Where β(iω) comes back near 1, sums of sizes keep the period 2π/ω. The ripple fades as fast as the root of β = 1 there lies
        // left of the axis, which a Newton step measures, allowing for β to grow as an exponential.
        double step = 0.05 * Math.PI / law.LimitedMoment(1, time), before = 0, here = 0;
        for (int k = 1; k <= ScanPoints && law.Rational is not { Denominator.Length: <= 3 }; k++)
        {
            double next = law.Transform(new Complex(0, k * step)).Complement.Magnitude;
            if (here < before && here <= next)
            {
                (double frequency, Complex toRoot, Complex slope) = ((k - 1) * step, 0, 0);
                for (int i = 0; i < 4; i++)
                {
                    frequency += Math.Clamp(toRoot.Imaginary, -step / 2, step / 2);
                    TransformValue value = law.Transform(new Complex(0, frequency));
                    slope = value.Slope - law.Mean;
                    toRoot = slope == 0 ? 0 : value.Complement / slope;
                }

                double period = 2 * Math.PI / frequency;
                double amplitude = Math.Min(1, slope.Magnitude / period) * Math.Pow(1 + toRoot.Magnitude * period, -time / period);
                if (amplitude > tolerance / 30)
                {
                    yield return new TimeRipple(frequency, 3 * amplitude);
                }
            }

            (before, here) = (here, next);
        }
    }

    /// <summary>
    /// The combs that evenly spaced atoms leave: sums of such sizes fall on points one step apart, which a shorter series smooths over.
    /// Each amplitude is about the chance that one of a run of such jobs ends at a given point near <paramref name="time"/>.
    /// </summary>
    public static IEnumerable<TimeRipple> OfCombs(JobSizes law, double time)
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
            yield return new TimeRipple(2 * Math.PI / step, Math.Min(1, step / Math.Min(spread, mean)) * unbroken);
        }
    }

    /// <summary>What a series that ends at this frequency misses of the ripples.</summary>
    public double RippleAbove(double frequency) =>
        Ripples.Where(ripple => ripple.Frequency > frequency).Select(ripple => ripple.Amplitude).DefaultIfEmpty().Max();

    /// <summary>
    /// A factor on a series' own estimate of its error. That looks near the frequency where the series ends, and so sees too little if
    /// this lies midway between a ripple and its second harmonic.
    /// </summary>
    public double MarginAt(double frequency) => Array.Exists(Ripples, ripple => frequency / ripple.Frequency is > 1.2 and < 1.8) ? 8 : 1;

    /// <summary>The ripples as a fold onto the lattice sees them: each at its distance from the nearest harmonic of the lattice.</summary>
    public Roughness Folded(double harmonic) => this with
    {
        Ripples = [.. Ripples.Select(ripple => ripple with { Frequency = Math.Abs(Math.IEEERemainder(ripple.Frequency, harmonic)) })],
    };
}
