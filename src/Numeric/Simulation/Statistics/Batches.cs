using MathNet.Numerics.Distributions;

namespace PsSymbolic.Numeric;

/// <summary>
/// A simulation is a fixed number of independent batches, each with its own random stream, so that threads decide only when
/// a batch runs. The spread between batches gives the 95% intervals.
/// </summary>
internal static class Batches
{
    public const int Count = 64;

    /// <summary>An event that n trials have not shown has a probability under this over n, with 95% confidence: −ln 0.05.</summary>
    public const double Unseen = 3;

    private const string Method = "simulation, 95% interval";

    private static readonly double StudentQuantile = StudentT.InvCDF(0, 1, Count - 1, 0.975);

    /// <summary>Runs <paramref name="batch"/> once for each batch, and returns the results in order.</summary>
    public static T[] Run<T>(
        SimulationOptions options, Func<BatchContext, T> batch, IProgress<double>? progress, CancellationToken cancellation)
    {
        options.Validate();
        var results = new T[Count];
        var meter = new ProgressMeter(options.Jobs, progress);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Exception? failure = null;
        int started = -1;
        int threads = Math.Min(options.Threads ?? Environment.ProcessorCount, Count);
        void Work()
        {
            try
            {
                for (int i; (i = Interlocked.Increment(ref started)) < Count;)
                {
                    long quota = options.Jobs / Count + (i < options.Jobs % Count ? 1 : 0);
                    results[i] = batch(new BatchContext(options.Seed, i, quota, meter, stop.Token));
                }
            }
            catch (Exception error) when (error is PsSymbolicException or OperationCanceledException)
            {
                Interlocked.CompareExchange(ref failure, error, null);
                stop.Cancel();
            }
        }

        // A new thread starts on an idle core, where one from the pool may first wake on the caller's.
        Task[] others = [.. Enumerable.Range(1, threads - 1).Select(_ =>
            Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Work();
        Task.WaitAll(others, CancellationToken.None);
        cancellation.ThrowIfCancellationRequested();
        if (failure is not null)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure);
        }

        WorkLog.Add("simulation", options.Jobs, "jobs or replications");
        progress?.Report(1);
        return results;
    }

    /// <summary>Σ <paramref name="sum"/> / Σ <paramref name="weight"/> over the batches.</summary>
    public static Estimate Ratio<T>(T[] batches, Func<T, double> sum, Func<T, double> weight)
    {
        double total = batches.Sum(weight), ratio = batches.Sum(sum) / total;
        return Interval(ratio, Array.ConvertAll(batches, batch => (sum(batch) - ratio * weight(batch)) / total));
    }

    /// <summary>
    /// A share, of which <paramref name="trials"/> independent trials were seen. An event too rare to have been seen in them may
    /// still have the probability 3/trials.
    /// </summary>
    public static Estimate Share<T>(T[] batches, Func<T, double> hits, Func<T, double> weight, double trials)
    {
        Estimate share = Ratio(batches, hits, weight);
        return (share with { Error = Math.Max(share.Error, Unseen / trials) }).AsProbability();
    }

    /// <summary>The variance from sums of values and of their squares, with its interval by the delta method.</summary>
    public static Estimate Variance<T>(T[] batches, Func<T, double> sum, Func<T, double> squares, Func<T, double> weight)
    {
        double total = batches.Sum(weight), mean = batches.Sum(sum) / total, second = batches.Sum(squares) / total;
        Estimate variance = Interval(
            Math.Max(second - mean * mean, 0),
            Array.ConvertAll(batches, b => (squares(b) - second * weight(b) - 2 * mean * (sum(b) - mean * weight(b))) / total));
        return variance with { Error = variance.Error + 1e-12 * second };
    }

    /// <summary>A value that the batches do not vary, or that diverges.</summary>
    public static Estimate Certain(double value) => new(value, 0, Method) { Basis = Basis.Statistical };

    /// <summary>The interval around a value whose error is the sum of the batches' <paramref name="residuals"/>.</summary>
    private static Estimate Interval(double value, double[] residuals)
    {
        double scale = residuals.Max(Math.Abs);
        if (!double.IsFinite(value + scale))
        {
            throw new NotComputableException("The simulated moment overflows. Ask for a lower order, or use a larger unit of time.");
        }

        if (scale == 0)
        {
            return Certain(value);
        }

        double squares = residuals.Sum(r => Math.Pow(r / scale, 2)), cubes = residuals.Sum(r => Math.Pow(r / scale, 3));

        // Queueing sums are skewed, which moves both ends of Student's interval by γ(2t² + 1)/6 standard errors, γ being the
        // skewness of the total (Johnson, 1978). The half-width reaches the farther end.
        double t = StudentQuantile, skewness = Math.Abs(cubes) / Math.Pow(squares, 1.5);
        return Certain(value).Widened(scale * Math.Sqrt(squares * Count / (Count - 1)) * (t + skewness * (2 * t * t + 1) / 6));
    }
}

/// <summary>What one batch is given: its random stream, its share of the run, and the way to report and be stopped.</summary>
internal sealed record BatchContext(long Seed, int Index, long Quota, ProgressMeter Meter, CancellationToken Cancellation)
{
    private long _reported;

    public RandomStream NewRandom() => new((ulong)Seed, (ulong)Index);

    /// <summary>Notes that <paramref name="done"/> of the quota is done, and stops the batch if the run was cancelled.</summary>
    public void Check(long done)
    {
        Cancellation.ThrowIfCancellationRequested();
        Meter.Add(done - _reported);
        _reported = done;
    }
}

/// <summary>Adds up the batches' progress and reports each new ten-thousandth, in order.</summary>
internal sealed class ProgressMeter(long total, IProgress<double>? progress)
{
    private readonly Lock _gate = new();
    private long _done, _steps;

    public void Add(long amount)
    {
        if (progress is null)
        {
            return;
        }

        lock (_gate)
        {
            _done += amount;
            if (10_000 * _done / total > _steps)
            {
                _steps = 10_000 * _done / total;
                progress.Report(_steps / 1e4);
            }
        }
    }
}
