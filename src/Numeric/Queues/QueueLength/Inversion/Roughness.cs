using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>What a size law puts into a function of time that a short Fourier series would miss.</summary>
/// <param name="Spacing">All kinks and jumps lie at multiples of this; null if there are none, or no spacing of use.</param>
/// <param name="Frequency">The angular frequency of a ripple that nearly equal sizes leave at the time asked for, or 0.</param>
/// <param name="Amplitude">A rough bound on that ripple.</param>
internal readonly record struct Roughness(double? Spacing, double Frequency, double Amplitude)
{
    private const int ScanPoints = 160;

    /// <summary>The roughness near <paramref name="time"/>, where only ages up to <paramref name="maxAge"/> matter.</summary>
    public static Roughness Of(JobSizes law, double maxAge, double time, double tolerance)
    {
        double? spacing = SpacingOf(law, maxAge, time);
        if (law.Tail(maxAge) > 0 && Math.Pow(law.Tail(maxAge), time / maxAge) is double atCut && atCut > tolerance / 100)
        {
            return new Roughness(spacing, 2 * Math.PI / maxAge, atCut);
        }

        // Where |β(iω)| has a peak, sums of sizes keep the period 2π/ω, and each further job damps it by that value.
        var found = new Roughness(spacing, 0, 0);
        double step = 0.05 * Math.PI / law.Mean, before = 1, here = 1, trough = 1;
        for (int k = 1; k <= ScanPoints && law.Rational is not { Denominator.Length: <= 4 }; k++)
        {
            double next = law.Transform(new Complex(0, k * step)).Value.Magnitude, frequency = (k - 1) * step;
            if (here > before && here >= next)
            {
                // The true peak may lie between the points, as high as the parabola through them.
                double peak = Math.Min(1, here + (next - before) * (next - before) / (8 * (2 * here - before - next)));
                double jobs = time / Math.Max(law.Mean, 2 * Math.PI / frequency);
                double amplitude = (peak - trough) * Math.Pow(peak, Math.Max(jobs - 1, 0));
                found = amplitude > tolerance / 10 ? new Roughness(spacing, frequency, Math.Max(amplitude, found.Amplitude)) : found;
                trough = here;
            }

            (before, here, trough) = (here, next, Math.Min(trough, next));
        }

        // One size has a constant modulus, with no peak to find. So has a law too narrow for the scan to see its modulus recover.
        double period = 2 * Math.PI / law.Mean, kept = Math.Pow(law.Transform(new Complex(0, period)).Value.Magnitude, time / law.Mean);
        return kept > tolerance / 10 && found.Frequency < period ? new Roughness(spacing, period, Math.Max(kept, found.Amplitude)) : found;
    }

    /// <summary>The sizes strictly between two others at which the law has an atom or a knot.</summary>
    public static double[] Features(JobSizes law, double from, double to, int most)
    {
        var features = new List<double>();
        ReadOnlySpan<WeightedPoint> atoms = law.Atoms.Span;
        for (int i = ~atoms.BinarySearch(new After(from)); i < atoms.Length && atoms[i].Position < to && features.Count <= most; i++)
        {
            features.Add(atoms[i].Position);
        }

        ReadOnlySpan<double> knots = law.Knots.Span;
        for (int i = ~knots.BinarySearch(new After(from)); i < knots.Length && knots[i] < to && features.Count <= most; i++)
        {
            features.Add(knots[i]);
        }

        return [.. features];
    }

    /// <summary>A number of which every atom and knot that matters is a multiple, if one is of use at this time.</summary>
    public static double? SpacingOf(JobSizes law, double maxAge, double time)
    {
        const int MostFeatures = 4096;
        List<double> features = [.. Features(law, 0, Math.Min(maxAge, 4 * time), MostFeatures)];
        bool cut = maxAge < 4 * time && law.Tail(Math.BitDecrement(maxAge)) > 0;
        features.AddRange(cut ? [maxAge] : []);
        if (features.Count is 0 or > MostFeatures)
        {
            return null;
        }

        // Atoms on a coarse lattice keep their kinks for ever; all others have faded after some hundred spacings.
        double least = features.Min(), greatest = features.Max();
        double finest = Math.Min(time / 200, cut || !law.Atoms.IsEmpty ? greatest / 64 : double.PositiveInfinity);
        for (int parts = 1; least / parts >= finest; parts++)
        {
            double spacing = least / parts;
            if (features.TrueForAll(size => TimeDistribution.Coincide(Math.Round(size / spacing) * spacing, size)))
            {
                return time >= spacing / 2 ? spacing : null;
            }
        }

        return null;
    }

    /// <summary>A key that sorts just after a size, so that a search never finds it.</summary>
    private readonly struct After(double size) : IComparable<WeightedPoint>, IComparable<double>
    {
        public int CompareTo(WeightedPoint other) => CompareTo(other.Position);

        public int CompareTo(double other) => other <= size ? 1 : -1;
    }
}
