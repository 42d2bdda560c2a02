namespace PsSymbolic.Numeric;

/// <summary>The atoms and knots of a size law, which put kinks and jumps into functions of time.</summary>
internal static class Kinks
{
    /// <summary>The most steps of a lattice up to a time at which rounding still tells it from a chance fit.</summary>
    public const int FinestSteps = 1_000_000;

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
    public static double? SpacingOf(JobSizes law, double maxAge, double time, int mostSteps = 200)
    {
        const int MostFeatures = 4096;
        List<double> features = [.. Features(law, 0, Math.Min(maxAge, 4 * time), MostFeatures)];
        bool cut = maxAge < 4 * time && law.Tail(Math.BitDecrement(maxAge)) > 0;
        features.AddRange(cut ? [maxAge] : []);
        if (features.Count is 0 or > MostFeatures)
        {
            return null;
        }

        // Atoms on a coarse lattice keep their kinks for ever; any other lattice is worth its work only for so many steps.
        double finest = Math.Min(time / mostSteps, cut || law.HasAtoms ? features.Max() / 64 : double.PositiveInfinity);
        double spacing = Lattice.CommonStep(features, finest);
        bool fits = spacing > 0 && features.TrueForAll(size => TimeDistribution.Coincide(Math.Round(size / spacing) * spacing, size));
        return fits && time >= spacing / 2 ? spacing : null;
    }

    /// <summary>A key that sorts just after a size, so that a search never finds it.</summary>
    private readonly struct After(double size) : IComparable<WeightedPoint>, IComparable<double>
    {
        public int CompareTo(WeightedPoint other) => CompareTo(other.Position);

        public int CompareTo(double other) => other <= size ? 1 : -1;
    }
}
