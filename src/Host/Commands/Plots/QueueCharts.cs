using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>Charts of the number of jobs present.</summary>
internal static class QueueCharts
{
    private const string BandLabel = "mean ± 1 s.d.";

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

    /// <summary>The rates, the queue with its band, and the tail of the job of interest.</summary>
    public static IEnumerable<Chart> Surge(PlotSource source)
    {
        SurgeModel model = source.Report.Subjects.OfType<SurgeModel>().First();
        CancellationToken cancellation = source.Request.Cancellation;
        double end = Horizon(source, model);

        // Means over short steps show a burst that samples would step over.
        double[] fine = Sampling.Grid(0, end, 600);
        double? MeanRate(RateFunction rate, double from) => rate.Integral(from, from + fine[1]).Value / fine[1];
        List<CurvePoint> Rate(RateFunction rate) => Sampling.Evaluate(fine, time => MeanRate(rate, Math.Min(time, fine[^2])), cancellation);

        yield return new Chart("Rates", "time", "jobs per unit time")
        {
            Curves = [new Curve("arrivals", Rate(model.ArrivalRate)), new Curve("service", Rate(model.ServiceRate))],
        };

        PlotSource dense = source.Roughly().Ask("--at", Sampling.Grid(0, end, 300), "--size", "--within", "--quantiles", "--count");
        CurvePoint[] exact = Banded(dense, "queue_mean", "queue_variance");
        var fluid = new Curve("fluid", Sampling.Evaluate(fine, time => model.FluidQueue(time).Value, cancellation), CurveStyle.Dashed);
        yield return new Chart("Queue length", "time", "jobs present")
        {
            Curves = exact.Length > 0 ? [new Curve(BandLabel, exact), fluid] : [fluid],
        };

        if (source.Report.Subjects.OfType<TimeDistribution>().Any())
        {
            yield return TimeCharts.Tails(source, "Sojourn time of the job");
        }
    }

    private static double Horizon(PlotSource source, SurgeModel model)
    {
        double start = source.Request.Number(SurgeOptions.Start) ?? 0;
        double stay =
            source.Rows("fluid_sojourn").Concat(source.Rows("mean")).Select(row => 1.5 * row.Estimate.Value).DefaultIfEmpty(0).Max();
        double end =
            source.Points("fluid_queue", "t").Select(point => point.X).Append(start + stay).Where(double.IsFinite).DefaultIfEmpty(0).Max();
        return end > 0 ? end : double.IsFinite(model.ArrivalRate.KnownUntil) ? model.ArrivalRate.KnownUntil : 1;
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
