namespace PsSymbolic.Numeric;

/// <summary>Integrates over a size law by rules of at most 16 points.</summary>
internal static class SizePanels
{
    /// <summary>The integral of a function over the law, from the first of the ascending breaks, excluded, to the last.</summary>
    public static Estimate Integrate(
        JobSizes law, Func<double, double> f, IReadOnlyList<double> breaks, double absolute, double relative,
        CancellationToken cancellation) =>
        Integrate(law, size => Estimate.Exact(f(size)), breaks, new Goal(absolute, relative, cancellation), mostSplits: 4000);

    /// <summary>The same for a function that carries its own error.</summary>
    public static Estimate Integrate(JobSizes law, Func<double, Estimate> f, IReadOnlyList<double> breaks, Goal goal, int mostSplits) =>
        AdaptiveQuadrature.Integrate((from, to) => Sum(law, f, from, to), breaks, goal, mostSplits);

    /// <summary>
    /// Ascending breaks from 0 to <paramref name="to"/>: in a fixed ratio from <paramref name="finest"/> on, and at the law's knots
    /// and around its heavy atoms if each are no more than <paramref name="most"/>.
    /// </summary>
    public static List<double> Breaks(JobSizes law, double finest, double to, double ratio, int most)
    {
        List<double> breaks = [0, to];
        for (double size = to / ratio; size > Math.Max(finest, law.Least); size /= ratio)
        {
            breaks.Add(size);
        }

        double[] knots = Array.FindAll(law.Knots.ToArray(), knot => knot < to);
        breaks.AddRange(knots.Length <= most ? knots : []);
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(to, 1.0 / most, atoms);
        atoms.ForEach(atom => breaks.AddRange(Math.BitDecrement(atom.Position), atom.Position));
        breaks.Sort();
        return breaks;
    }

    private static RuleSum Sum(JobSizes law, Func<double, Estimate> f, double from, double to)
    {
        List<WeightedPoint> rule = [];
        law.Quadrature(from, to, to - from, rule);
        rule.RemoveAll(point => point.Weight == 0);
        if (rule.Count == 0)
        {
            return default;
        }

        // Halving is about the middle of the mass, or a narrow law would fall whole into one half and seem to have converged.
        double low = rule.Min(point => point.Position), high = rule.Max(point => point.Position), middle = (low + high) / 2;
        bool isExact = high - low < 1e-13 * high
            || (rule.Count <= BoxMoments.RulePoints && rule.TrueForAll(point => law.AtomAt(point.Position) > 0));
        if (rule.Count > BoxMoments.RulePoints && !isExact)
        {
            double[] moments = new double[BoxMoments.RulePoints];
            rule.ForEach(point => BoxMoments.AddPoint((point.Position - middle) / (high - middle), point.Weight, moments));
            rule.Clear();
            BoxMoments.ToRule(moments, middle, high - middle, rule);
        }

        return new(AdaptiveQuadrature.Sum(f, rule.Select(point => (point.Position, point.Weight))), isExact ? null : middle);
    }
}
