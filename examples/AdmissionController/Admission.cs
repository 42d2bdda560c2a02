using System.Diagnostics;
using PsSymbolic.Numeric;

namespace PsSymbolic.Examples;

/// <summary>Admits requests for as long as the p99 predicted from their recent rate meets a target. It is safe across threads.</summary>
internal sealed class Admission(JobSizes work, double targetSeconds)
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(10);
    private readonly Queue<long> admitted = new();

    /// <summary>The p99 grows with the arrival rate, so one search at the start spares each request a prediction.</summary>
    public double HighestRate { get; } =
        new PercentileTarget(probability: 0.99, within: targetSeconds).HighestArrivalRate(capacity: 1, work).Value;

    /// <summary>Admitted requests per second, over the last window.</summary>
    public double ArrivalRate
    {
        get
        {
            lock (admitted)
            {
                while (admitted.TryPeek(out long oldest) && Stopwatch.GetElapsedTime(oldest) > Window)
                {
                    admitted.Dequeue();
                }

                return admitted.Count / Window.TotalSeconds;
            }
        }
    }

    /// <summary>The p99 in seconds at this rate, or null with no traffic.</summary>
    public double? PredictP99(double arrivalRate) =>
        arrivalRate > 0 ? new ProcessorSharing(arrivalRate, work).Sojourn().Quantile(0.99).Value : null;

    public bool TryAdmit()
    {
        lock (admitted)
        {
            if (ArrivalRate + (1 / Window.TotalSeconds) > HighestRate)
            {
                return false;
            }

            admitted.Enqueue(Stopwatch.GetTimestamp());
            return true;
        }
    }
}
