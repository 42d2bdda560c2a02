namespace PsSymbolic.Host;

/// <summary>Charts of the number of jobs present.</summary>
internal static class QueueCharts
{
    public const string BandLabel = "mean ± 1 s.d.";

    /// <summary>The mean over time if the answer is about times, or else the stationary probabilities.</summary>
    public static Chart Length(PlotSource source, string mean, string variance)
    {
        if (source.Has(mean, "t"))
        {
            double end = source.Points(mean, "t")[^1].X;

            // The queue moves fastest at the start.
            PlotSource dense = source.Roughly().Ask("--at", Sampling.Grid(0, 1, 24).Select(share => end * share * share), "--count");
            return new Chart($"Queue length over time: {BandLabel}", "time", "jobs present")
            {
                Curves = [new Curve("", Banded(dense, mean, variance)), new Curve("", source.Points(mean, "t"), CurveStyle.Marks)],
            };
        }

        double reach = (source.Value(mean) ?? 0) + (6 * Math.Sqrt(source.Value(variance) ?? 0));
        reach = Math.Max(Math.Clamp(reach, 5, 200), source.Points("probability", "count").Select(point => point.X).DefaultIfEmpty(0).Max());
        PlotSource counted = source.Ask("--count", Sampling.Grid(0, reach, 100).Select(Math.Floor).Distinct());
        CurvePoint[] points =
        [
            .. counted.Rows("probability").Where(row => row.Estimate.Error < row.Estimate.Value / 2)
                .Select(row => new CurvePoint(row["count"]!.Number, row.Estimate.Value)),
        ];
        return new Chart("Stationary queue length", "jobs present", "probability")
        {
            LogY = true,
            Curves = [new Curve("", points, CurveStyle.Dotted)],
        };
    }

    private static CurvePoint[] Banded(PlotSource source, string mean, string variance)
    {
        Dictionary<double, double> variances =
            source.Points(variance, "t").DistinctBy(point => point.X).ToDictionary(point => point.X, point => point.Y);
        return
        [
            .. source.Points(mean, "t").Select(point => point with { Band = Math.Sqrt(Math.Max(0, variances.GetValueOrDefault(point.X))) }),
        ];
    }
}
