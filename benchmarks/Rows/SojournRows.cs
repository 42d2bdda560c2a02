using System.Globalization;

namespace PsSymbolic.Benchmarks;

/// <summary>Processor-sharing tails and percentiles. Every iteration builds its model anew, so no answer is kept.</summary>
internal sealed class SojournRows : IRows
{
    // The M/M/1 transform of Coffman, Muntz and Trotter at load 0.5 and size 1, by mpmath's default method and precision.
    private const string Peer = """
        import sys, time
        from mpmath import exp, invertlaplace, sqrt
        def tail(s):
            r = s + 1.5 - sqrt((s + 1.5)**2 - 2)
            v = 0.5*(1 - 0.5*r*r)*exp(-(s + 0.5 - 0.5*r))/((1 - 0.5*r)**2 - 0.5*(1 - r)**2*exp(-(1 - 0.5*r*r)/r))
            return (1 - v)/s
        times = [float(t) for t in sys.argv[1:]]
        best = float("inf")
        for _ in range(20):
            start = time.perf_counter()
            for t in times:
                invertlaplace(tail, t)
            best = min(best, time.perf_counter() - start)
        print(best/len(times))
        """;

    private static readonly double[] Times = [1.5, 2, 3.5, 5.5, 10];

    // Flow sizes in bytes of the web-search workload, as the traffic generator of Alibaba's HPCC simulator tabulates it.
    private static readonly double[] WebSizes = [0, 1e4, 2e4, 3e4, 5e4, 8e4, 2e5, 1e6, 2e6, 5e6, 1e7, 3e7];
    private static readonly double[] WebShares = [0, 0.15, 0.2, 0.3, 0.4, 0.53, 0.6, 0.7, 0.8, 0.9, 0.97, 1];

    public IEnumerable<Row> Measure()
    {
        const string TailWork = "A tail value for a given size, to 1e-9";
        JobSizes exponential = JobSizes.Exponential(mean: 1);
        double ours = Timing.Seconds(() =>
        {
            TimeDistribution sojourn = new ProcessorSharing(0.5, exponential).Sojourn(1);
            Array.ForEach(Times, time => sojourn.Tail(time));
        }) / Times.Length;
        yield return Programs.HasPythonModule("mpmath")
            ? Row.Faster(TailWork, ours, "mpmath's invertlaplace", PeerSeconds(), 300)
            : Row.Skipped(TailWork, "mpmath");

        static JobSizes Web() => JobSizes.FromCdf(WebSizes, WebShares, Interpolation.Linear);
        double[] seconds =
            Timing.Seconds(() => Percentile(Web()), () => AtLoad(Web()).Simulate(new() { Jobs = 10_000_000 }).Sojourn.Quantile(0.99));
        yield return Row.Faster("p99 of a random job for the web-search table", seconds[0], "our simulator on 1e7 jobs", seconds[1], 1);

        yield return Row.Growth("p99 for tables of 1e3 and 1e4 rows", ForTable(1_000), ForTable(10_000));
        yield return Row.Growth("p99 for 1e5 and 1e6 samples", ForSamples(100_000), ForSamples(1_000_000));
    }

    private static double PeerSeconds() => double.Parse(
        Programs.Run("python3", ["-c", Peer, .. Times.Select(time => time.ToString(CultureInfo.InvariantCulture))]),
        CultureInfo.InvariantCulture);

    private static ProcessorSharing AtLoad(JobSizes sizes) => new(0.8 / sizes.Mean, sizes);

    private static Estimate Percentile(JobSizes sizes) => AtLoad(sizes).Sojourn().Quantile(0.99);

    // Evenly spaced quantiles of a Weibull law of shape 1/2.
    private static double[] Quantiles(int count) =>
        [.. Enumerable.Range(1, count).Select(i => Math.Pow(Math.Log(1 - i / (count + 1.0)), 2))];

    private static Action ForTable(int rows)
    {
        (double[] sizes, double[] shares) = (Quantiles(rows), [.. Enumerable.Range(0, rows).Select(i => i / (rows - 1.0))]);
        return () => Percentile(JobSizes.FromCdf(sizes, shares, Interpolation.Linear));
    }

    private static Action ForSamples(int count)
    {
        double[] samples = Quantiles(count);
        new Random(1).Shuffle(samples);
        return () => Percentile(JobSizes.FromSamples(samples));
    }
}
