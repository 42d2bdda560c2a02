namespace PsSymbolic.Numeric;

/// <summary>How long a simulation runs, and on which random numbers.</summary>
public sealed record SimulationOptions
{
    private readonly double[] _tailTimes = [];

    /// <summary>
    /// The length of the run, from 64 to 1e12: the arrivals of a stationary run, which then finishes its busy periods, or else the
    /// number of replications. One million by default.
    /// </summary>
    public long Jobs { get; init; } = 1_000_000;

    /// <summary>Picks the random numbers. One seed gives one result, whatever the number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; by default, one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>Times at which <see cref="SimulatedTimes.Tail"/> is counted exactly. Elsewhere it is read from a histogram.</summary>
    public IReadOnlyList<double> TailTimes
    {
        get => Array.AsReadOnly(_tailTimes);
        init => _tailTimes = [.. value.Distinct().Order()];
    }

    internal TimeTally NewTally() => new(_tailTimes);

    internal void Validate()
    {
        if (Jobs < Batches.Count)
        {
            throw new InvalidInputException("A simulation needs at least 64 jobs or replications, to give an interval.");
        }

        if (Jobs > 1_000_000_000_000)
        {
            throw new LimitExceededException("The limit on a simulation is 1e12 jobs or replications.");
        }

        if (Threads < 1)
        {
            throw new InvalidInputException("The number of threads must be at least 1.");
        }

        Array.ForEach(_tailTimes, time => Require.NotNegative(time, "time"));
    }
}
