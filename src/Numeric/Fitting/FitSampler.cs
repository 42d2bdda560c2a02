using System.Collections.Concurrent;
using System.Diagnostics;

namespace PsSymbolic.Numeric;

/// <summary>The function's value at a point, with its relative error. The value is NaN where it is refused or has too few digits.</summary>
internal sealed class FitSample(double[] point, double value, double noise)
{
    public double[] Point => point;

    public double Value => value;

    public double Noise => noise;

    public bool IsKnown => !double.IsNaN(value);

    /// <summary>One polynomial can be relatively near two values only if they are of one kind: NaN, zero, or of a sign, finite or not.</summary>
    public int Kind => !IsKnown ? 3 : Math.Sign(value) * (double.IsFinite(value) ? 1 : 2);
}

/// <summary>Evaluates the function to fit, once for each point, and as accurately as the fit needs if it can.</summary>
internal sealed class FitSampler(Func<double[], double, Estimate> function, bool takesTolerance, FitOptions options, CancellationToken stop)
{
    private const int MostAttempts = 3;

    private readonly ConcurrentDictionary<(double, double, double), FitSample> _known = new();
    private readonly long _start = Stopwatch.GetTimestamp();

    /// <summary>A refusal that was met, if any.</summary>
    public PsSymbolicException? Refusal { get; private set; }

    /// <summary>Whether the time limit is to be kept, by an <see cref="OutOfTimeException"/>.</summary>
    public bool KeepsTime { get; set; }

    public FitSample[] At(IReadOnlyList<double[]> points)
    {
        var samples = new FitSample[points.Count];
        Threads.For(points.Count, i => samples[i] = At(points[i]), options.InParallel);
        return samples;
    }

    public FitSample At(double[] point) =>
        _known.GetOrAdd((point.ElementAtOrDefault(0), point.ElementAtOrDefault(1), point.ElementAtOrDefault(2)), _ => Evaluate(point));

    private static double NoiseOf(Estimate estimate) => estimate.Error == 0 ? 0 : estimate.Error / Math.Abs(estimate.Value);

    private FitSample Evaluate(double[] point)
    {
        stop.ThrowIfCancellationRequested();
        if (KeepsTime && Stopwatch.GetElapsedTime(_start) > options.TimeLimit)
        {
            throw new OutOfTimeException();
        }

        // A model's tolerance is absolute for a probability, so a small tail or a far quantile needs a finer one than the fit's.
        Estimate best = Estimate.Unknown;
        double goal = options.Tolerance / 3, asked = options.Tolerance / 10;
        try
        {
            for (int attempt = 0; attempt < (takesTolerance ? MostAttempts : 1); attempt++)
            {
                Estimate estimate = function([.. point], asked);
                (bool hasGained, best) = (estimate.Error < best.Error, Estimate.Better(best, estimate));
                if (!(NoiseOf(best) > goal) || estimate.MissesTolerance || !hasGained)
                {
                    break;
                }

                asked = Math.Max(1e-290, Math.Min(asked, estimate.Error) * Math.Clamp(goal / NoiseOf(best) / 3, 1e-9, 0.1));
            }
        }
        catch (PsSymbolicException refusal)
        {
            Refusal ??= refusal;
        }

        // The fit adds to a sample's error, and the sum has to stay under the widest.
        return NoiseOf(best) <= options.WidestError / 3 && !double.IsNaN(best.Value)
            ? new FitSample(point, best.Value, NoiseOf(best))
            : new FitSample(point, double.NaN, 0);
    }

    internal sealed class OutOfTimeException : Exception;
}
