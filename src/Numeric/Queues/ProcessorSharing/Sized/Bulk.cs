using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Where a sojourn time lies that is a sum of very many parts, and so far narrower than it is long. For any s &gt; 0, P(V ≤ t) is at most
/// v(s) exp(st), and the s taken here is the best one ten deviations below the mean.
/// </summary>
/// <param name="Mean">The mean.</param>
/// <param name="Deviation">The standard deviation.</param>
/// <param name="LogBound">The logarithm of that bound at the mean.</param>
internal sealed record Bulk(double Mean, double Deviation, double LogBound)
{
    private const double Deviations = 10, LogNegligible = -50;

    /// <summary>A time before which the job has no chance worth counting of having left.</summary>
    public double Start => Mean + (LogNegligible - LogBound) * Deviation / Deviations;

    /// <summary>Whether a job is likely to meet so many others that stay for a part of its time, or come and go.</summary>
    public static bool IsExpected(SharingModel model, double service) => model.ArrivalRate * service > 400
        || model.Found * (1 - model.Outlasts(service) + model.ArrivalRate * service * model.Law.Tail(service)) > 400;

    /// <summary>The bulk, or null if the transform is out of reach.</summary>
    public static Bulk? Of(double mean, double variance, SizedTransform transform, SplitSources sources)
    {
        double deviation = Math.Sqrt(variance);
        (Complex value, double error) = sources.At(transform.Whole(mean), Deviations / deviation);
        return double.IsNormal(deviation) && error < 0.1 * value.Real ? new Bulk(mean, deviation, Math.Log(value.Real + error)) : null;
    }

    /// <summary>The time from which to count, for an inversion at <paramref name="time"/>.</summary>
    public double Advance(double time) => Math.Min(Start, time - Deviations * Deviation);
}
