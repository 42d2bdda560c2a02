using System.Diagnostics;

namespace PsSymbolic.Benchmarks;

/// <summary>What a fitted percentile costs to call, and to make.</summary>
internal sealed class FitRows : IRows
{
    private const int Calls = 4096;

    public IEnumerable<Row> Measure()
    {
        var random = new Random(1);
        double[] loads = [.. Enumerable.Range(0, Calls).Select(_ => 0.05 + (0.9 * random.NextDouble()))];
        (string, JobSizes, double)[] cases =
        [
            ("exponential sizes", JobSizes.Exponential(1), 1e-6),
            ("equal sizes, with kinks", JobSizes.Deterministic(1), 1e-6),
            ("a table of sizes", JobSizes.FromCdf([0, 1e4, 1e5, 1e6], [0, 0.6, 0.95, 1]), 1e-4),
        ];
        foreach ((string name, JobSizes sizes, double tolerance) in cases)
        {
            var clock = Stopwatch.StartNew();
            FittedFunction fit = FittedFunction.Fit(
                (point, goal, stop) =>
                    QueueModel.AtLoad(Discipline.ProcessorSharing, point[0], sizes, tolerance: goal).Sojourn().Quantile(0.99, stop),
                [new ParameterSpan("load", 0.05, 0.95)],
                new FitOptions { Tolerance = tolerance, TimeLimit = TimeSpan.FromSeconds(30) });
            double making = clock.Elapsed.TotalSeconds;
            yield return new Row(
                $"Fitting the p99 by load to {tolerance:0e0}, {name}",
                $"{Row.Time(making)}; {fit.Layout.Cells.Length} pieces, error {fit.Error:0.0e0}",
                $"target at most 10 s: {(making <= 10 && !fit.MissesTolerance ? "met" : "MISSED")}");

            Func<double, double> p99 = fit.At;
            double[] times = Timing.Seconds(() => Sum(p99, loads), () => SumOfExp(loads));
            yield return Row.Within($"Fitted p99 at a random load, {name}", times[0] / Calls, "Math.Exp", times[1] / Calls, target: 5);
        }
    }

    private static double Sum(Func<double, double> function, double[] points)
    {
        double sum = 0;
        foreach (double point in points)
        {
            sum += function(point);
        }

        return sum;
    }

    // The baseline is called directly, so that it does not pay for a delegate. Its sum is kept, or the calls could be dropped.
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static double SumOfExp(double[] points)
    {
        double sum = 0;
        foreach (double point in points)
        {
            sum += Math.Exp(point);
        }

        return sum;
    }
}
