using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>Charts of a queue whose rates vary. Each curve is taken at all its turns, so that no burst falls between two points.</summary>
internal static class SurgeCharts
{
    private const int MostExactTimes = 20_000;

    /// <summary>The rates, the queue with its band, and the tail of the job of interest.</summary>
    public static IEnumerable<Chart> Of(PlotSource source)
    {
        SurgeModel model = source.Report.Subjects.OfType<SurgeModel>().First();
        CancellationToken cancellation = source.Request.Cancellation;
        double end = Horizon(source, model);
        double[] grid = Sampling.Grid(0, end, Peaks.Columns);

        // Just before a turn, a rate that jumps there still has its old value.
        List<CurvePoint> Rate(RateFunction rate, double[] turns) =>
            Sampling.Evaluate(Merged(grid, turns, turns.Select(Math.BitDecrement)), time => rate.At(time), cancellation);
        (double[] arrivalTurns, double[] serviceTurns) = (Turns(model.ArrivalRate.Turns), Turns(model.ServiceRate.Turns));
        List<CurvePoint> arrivals = Rate(model.ArrivalRate, arrivalTurns), service = Rate(model.ServiceRate, serviceTurns);
        yield return new Chart("Rates", "time", "jobs per unit time")
        {
            Curves = [new Curve("arrivals", Peaks.Keep(arrivals)), new Curve("service", Peaks.Keep(service))],
        };

        double[] fluidTurns = Turns(model.FluidTurns);
        CurvePoint[] fluid = Peaks.Keep(Sampling.Evaluate(Merged(grid, fluidTurns), time => model.FluidQueue(time).Value, cancellation));
        double[] turns = Merged([0, end], arrivalTurns, serviceTurns, fluidTurns);

        // The exact queue lags behind its rates, so it is taken between their turns too. Of too many turns, the highest stand for all.
        int steps = Math.Clamp(MostExactTimes / 4 / turns.Length, 1, 8);
        IEnumerable<double> times = turns.Length <= MostExactTimes
            ? turns.Zip(turns[1..], (from, to) => Sampling.Grid(from, to, steps)).SelectMany(between => between)
            : fluid.Concat(Peaks.Keep([.. arrivals.Skip(1).Zip(arrivals, (next, point) => point with { X = next.X })])).Select(at => at.X);
        CurvePoint[] exact = source.Request.Has(SurgeCommand.FluidOnly) ? [] : Exact(model, Merged(grid, times), cancellation);
        var approximate = new Curve("fluid", fluid, CurveStyle.Dashed);
        yield return new Chart("Queue length", "time", "jobs present")
        {
            Curves = exact.Length > 0 ? [new Curve(QueueCharts.BandLabel, exact), approximate] : [approximate],
        };

        if (source.Report.Subjects.OfType<TimeDistribution>().Any())
        {
            yield return TimeCharts.Tails(source, "Sojourn time of the job");
        }

        // The rates need make sense only as far as the answer went, and the picture goes a little further.
        double[] Turns(Func<double, CancellationToken, IEnumerable<double>> of)
        {
            var found = new List<double>();
            try
            {
                found.AddRange(of(end, cancellation));
            }
            catch (PsSymbolicException)
            {
                // The turns before the refusal stand.
            }

            return [.. found];
        }
    }

    private static double[] Merged(params IEnumerable<double>[] times) => [.. times.SelectMany(some => some).Distinct().Order()];

    private static CurvePoint[] Exact(SurgeModel model, double[] times, CancellationToken cancellation)
    {
        try
        {
            var rough = new SurgeModel(model.ArrivalRate, model.ServiceRate, model.Initial) { Tolerance = 1e-4 };
            return Peaks.Keep([.. rough.Queue(times, cancellation)
                .Select(queue => new CurvePoint(queue.Time, queue.Mean.Value, Math.Sqrt(Math.Max(0, queue.Variance.Value))))]);
        }
        catch (PsSymbolicException)
        {
            return [];
        }
    }

    /// <summary>The times asked about, and the end of an overload in the table, unless that would dwarf them.</summary>
    private static double Horizon(PlotSource source, SurgeModel model)
    {
        double start = source.Request.Number(SurgeOptions.Start) ?? 0;
        double stay =
            source.Rows("fluid_sojourn").Concat(source.Rows("mean")).Select(row => 1.5 * row.Estimate.Value).DefaultIfEmpty(0).Max();
        double end =
            source.Points("fluid_queue", "t").Select(point => point.X).Append(start + stay).Where(double.IsFinite).DefaultIfEmpty(0).Max();
        end = end > 0 ? end : double.IsFinite(model.ArrivalRate.KnownUntil) ? model.ArrivalRate.KnownUntil : 1;
        return source.Rows("overload_end").Select(row => row.Estimate.Value).Where(time => time < 10 * end).Append(end).Max();
    }
}
