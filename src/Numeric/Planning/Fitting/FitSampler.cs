using System.Collections.Concurrent;
using System.Diagnostics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Evaluates the function to fit, and keeps its values. Digits are costly, so it asks again only for those that are demanded.
/// </summary>
internal sealed class FitSampler(Func<double[], double, CancellationToken, Estimate> function, bool takesTolerance, FitOptions options)
{
    private const int MostAttempts = 6, FewSamples = 400;

    private readonly ConcurrentDictionary<(double, double, double), (FitSample Sample, int Attempts)> _known = new();
    private readonly long _start = Stopwatch.GetTimestamp();

    /// <summary>A refusal that was met, if any.</summary>
    public PsSymbolicException? Refusal { get; private set; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>The narrowest relative error that a fit has a use for.</summary>
    public double FinestDemand => options.Tolerance / 2;

    /// <summary>The points evaluated so far.</summary>
    public int Count => _known.Count;

    /// <summary>Whether the time limit has passed.</summary>
    public bool IsLate => Stopwatch.GetElapsedTime(_start) >= options.TimeLimit;

    /// <summary>Whether the time limit leaves so few samples that each has to count.</summary>
    public bool IsCostly => _known.Count >= 8 && Stopwatch.GetElapsedTime(_start) / _known.Count * FewSamples > options.TimeLimit;

    /// <summary>The values at some points, with relative errors under <paramref name="demand"/> where that can be had.</summary>
    public FitSample[] At(IReadOnlyList<double[]> points, double demand)
    {
        var samples = new FitSample[points.Count];
        Threads.For(points.Count, i => samples[i] = At(points[i], demand), options.InParallel);
        return samples;
    }

    private FitSample At(double[] point, double demand)
    {
        (double, double, double) key = (point.ElementAtOrDefault(0), point.ElementAtOrDefault(1), point.ElementAtOrDefault(2));
        var unasked = new FitSample { Point = point, Finer = Math.Max(options.Tolerance / 10, IsCostly ? demand / 30 : 0) };
        (FitSample sample, int attempts) = _known.GetValueOrDefault(key, (unasked, 0));
        while (!sample.Meets(demand))
        {
            Cancellation.ThrowIfCancellationRequested();
            sample = Evaluate(sample, demand, isLast: ++attempts == (takesTolerance ? MostAttempts : 1));
            _known[key] = (sample, attempts);
        }

        return sample;
    }

    private FitSample Evaluate(FitSample before, double demand, bool isLast)
    {
        FitSample final = before with { Finer = null };
        try
        {
            Estimate estimate = function([.. before.Point], before.Finer!.Value, Cancellation);
            double noise = estimate.Error == 0 ? 0 : estimate.Error / Math.Abs(estimate.Value);

            // The fit adds to a sample's error, and the sum has to stay under the widest.
            FitSample best = noise <= options.WidestError / 4 && !(before.IsKnown && before.Noise < noise)
                ? final with { Value = estimate.Value, Noise = noise }
                : final;

            // A model's tolerance is absolute for a probability, so a small tail or a far quantile needs a finer one than the fit's.
            double finer = Math.Min(before.Finer.Value, estimate.Error) * Math.Clamp(demand / noise / 3, 1e-9, 0.1);
            return isLast || estimate.MissesTolerance || !(finer > 1e-290) ? best : best with { Finer = finer };
        }
        catch (PsSymbolicException refusal)
        {
            Refusal ??= refusal;
            return final;
        }
    }
}
