namespace PsSymbolic.Numeric;

public static partial class Simulator
{
    /// <summary>Simulates the sojourn time of one job in a queue whose rates vary with time.</summary>
    /// <param name="model">The rates, and the jobs present at time 0.</param>
    /// <param name="size">The time that the job would need alone.</param>
    /// <param name="start">When it arrives.</param>
    /// <param name="job">Whether it slows the others.</param>
    /// <param name="options">The number of replications, and the seed.</param>
    /// <param name="progress">Told the share done.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="LimitExceededException">One stay lasts for over ten million events.</exception>
    public static SimulatedTimes SimulateSojourn(
        this SurgeModel model, double size, double start = 0, SurgeJob job = SurgeJob.Real, SimulationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        Require.Positive(size, "job size");
        Require.NotNegative(start, "start time");
        options ??= new SimulationOptions();
        double fewestArrivals = model.ArrivalRate.Integral(0, start + size, cancellation).Value;
        SimulationLimits.CheckTotal(SurgePath.RequireFew(fewestArrivals), options);
        TimeTally[] tallies = Batches.Run(options, batch =>
        {
            (TimeTally sojourns, var path) = (options.NewTally(), new SurgePath(model, batch));
            while (sojourns.Count < batch.Quota)
            {
                path.Restart(sojourns.Count);
                path.RunTo(start);
                sojourns.Add(path.Follow(size, job));
            }

            return sojourns;
        }, progress, cancellation);
        return new SimulatedTimes(tallies, options.Jobs, _ => false, []);
    }

    /// <summary>Simulates the number of jobs at each of the <paramref name="times"/> in a queue whose rates vary with time.</summary>
    /// <exception cref="LimitExceededException">
    /// The replications together have over 1e12 arrivals, or there are over 10,000 times.
    /// </exception>
    public static IReadOnlyList<SimulatedQueueLength> SimulateQueueLength(
        this SurgeModel model, IEnumerable<double> times, SimulationOptions? options = null, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new SimulationOptions();
        double ArrivalsBy(double last) => SurgePath.RequireFew(model.ArrivalRate.Integral(0, last, cancellation).Value);
        return AtTimes(times, options, ArrivalsBy, (batch, ascending, lengths) =>
        {
            var path = new SurgePath(model, batch);
            for (long done = 0; done < batch.Quota; done++)
            {
                path.Restart(done);
                for (int i = 0; i < ascending.Length; i++)
                {
                    path.RunTo(ascending[i]);
                    lengths[i].Add(path.Length, 1);
                }
            }
        }, progress, cancellation);
    }
}
