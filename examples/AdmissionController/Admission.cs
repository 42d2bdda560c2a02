using System.Diagnostics;
using PsSymbolic.Numeric;

namespace PsSymbolic.Examples;

/// <summary>Admits requests for as long as the p99 predicted from their recent rate meets a target. It is safe across threads.</summary>
internal sealed class Admission
{
    private const double LeastLoad = 0.001, MostLoad = 0.99;

    private static readonly TimeSpan Window = TimeSpan.FromSeconds(10);
    private readonly Queue<long> admitted = new();
    private readonly Func<double, double> p99ByLoad;
    private readonly double meanWork;

    /// <summary>Fits the p99 by load once, so that each request's prediction takes nanoseconds.</summary>
    public Admission(JobSizes work, double targetSeconds)
    {
        Fit = FittedFunction.Fit(
            load => QueueModel.AtLoad(Discipline.ProcessorSharing, load, work).Sojourn().Quantile(0.99),
            new ParameterSpan("load", LeastLoad, MostLoad),
            new FitOptions { Tolerance = 1e-4 });
        (p99ByLoad, meanWork, TargetSeconds) = (Fit.At, work.Mean, targetSeconds);
    }

    public FittedFunction Fit { get; }

    /// <summary>It may be changed at any time, as the fit holds for every target.</summary>
    public double TargetSeconds { get; set; }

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

    /// <summary>The p99 in seconds at this rate; NaN, which meets no target, above the highest load.</summary>
    public double PredictP99(double arrivalRate) => p99ByLoad(Math.Max(LeastLoad, arrivalRate * meanWork));

    public bool TryAdmit()
    {
        lock (admitted)
        {
            if (!(PredictP99(ArrivalRate + (1 / Window.TotalSeconds)) <= TargetSeconds))
            {
                return false;
            }

            admitted.Enqueue(Stopwatch.GetTimestamp());
            return true;
        }
    }
}
