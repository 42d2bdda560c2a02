namespace PsSymbolic.Benchmarks;

/// <summary>How the FB and FCFS percentiles grow with the length of a sample.</summary>
internal sealed class DisciplineRows : IRows
{
    public IEnumerable<Row> Measure()
    {
        yield return Growth("FB", Discipline.ForegroundBackground);
        yield return Growth("FCFS", Discipline.FirstComeFirstServed);
    }

    private static Row Growth(string name, Discipline discipline) =>
        Row.Growth($"{name} p99 for 1e5 and 1e6 samples", Percentile(discipline, 100_000), Percentile(discipline, 1_000_000));

    private static Action Percentile(Discipline discipline, int count)
    {
        var random = new Random(1);
        double[] sizes = [.. Enumerable.Range(0, count).Select(_ => Math.Pow(1 - random.NextDouble(), -0.4))];
        return () =>
        {
            JobSizes law = JobSizes.FromSamples(sizes);
            QueueModel.Create(discipline, 0.8 / law.Mean, law).Sojourn().Quantile(0.99);
        };
    }
}
