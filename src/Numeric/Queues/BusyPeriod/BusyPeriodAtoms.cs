namespace PsSymbolic.Numeric;

/// <summary>
/// The heavier atoms of the busy periods that have two or more jobs. By Takács's formula, n jobs whose sizes add up to x make a busy period
/// with the chance exp(−λx)(λx)^(n−1)/n!. Light sums are dropped on the way, so each mass is a lower bound.
/// </summary>
internal sealed class BusyPeriodAtoms
{
    private const int MostSizes = 64, MostSums = 1000, MostJobs = 60, MostNear = 300;
    private const double LeastMass = 1e-7;

    private readonly List<WeightedPoint> atoms = [];

    public BusyPeriodAtoms(JobSizes law, double arrivalRate)
    {
        List<WeightedPoint> heavy = [];
        law.HeavyAtoms(double.PositiveInfinity, 1e-3, heavy);
        WeightedPoint[] sizes = Heaviest(heavy, MostSizes), sums = sizes;
        for (int jobs = 2; jobs <= MostJobs && sums.Length > 0; jobs++)
        {
            sums = Heaviest(
                sums.SelectMany(sum => sizes.Select(size => new WeightedPoint(sum.Position + size.Position, sum.Weight * size.Weight))),
                MostSums);
            foreach ((double length, double chance) in sums)
            {
                atoms.Add(new(length, chance * Chance(jobs, arrivalRate * length)));
            }
        }

        atoms = [.. Heaviest(atoms, int.MaxValue)];
    }

    /// <summary>The chance that a busy period has more than so many jobs, all of one size, at a light load.</summary>
    public static Estimate Beyond(double jobs, double load)
    {
        double sum = 0, count = jobs;
        for (double term = 1; term > 1e-18 * sum; sum += term)
        {
            term = Chance(++count, load * count);
        }

        return new Estimate(sum, 8 * Estimate.Epsilon * count * (2 - Math.Log(load)) * sum + 1e-300, "Takács's series");
    }

    /// <summary>The heaviest atoms between two times, heaviest first.</summary>
    public WeightedPoint[] Between(double from, double to) =>
        [.. atoms.Where(atom => atom.Position > from && atom.Position < to).Take(MostNear)];

    private static double Chance(double jobs, double arrivals) => IncompleteGamma.Kernel(jobs - 1, arrivals) / jobs;

    private static WeightedPoint[] Heaviest(IEnumerable<WeightedPoint> points, int count)
    {
        var merged = new List<WeightedPoint>();
        foreach (WeightedPoint point in points.Where(point => point.Weight >= LeastMass).OrderBy(point => point.Position))
        {
            if (merged.Count > 0 && TimeDistribution.Coincide(merged[^1].Position, point.Position))
            {
                merged[^1] = merged[^1] with { Weight = merged[^1].Weight + point.Weight };
            }
            else
            {
                merged.Add(point);
            }
        }

        return [.. merged.OrderByDescending(point => point.Weight).Take(count)];
    }
}
