namespace PsSymbolic.Numeric;

/// <summary>
/// One discipline: its model, its scheduler, its queue length, and the facts about it that the shared code asks for. A new one adds a
/// member to the enum, a class like these, and a line to <see cref="Of"/>. No default claims what may be false of it.
/// </summary>
internal abstract class Policy
{
    /// <summary>The short name, for messages.</summary>
    public abstract string Name { get; }

    /// <summary>Whether a job in service can be slowed or stopped for another. If not, even a job of size 0 waits.</summary>
    public abstract bool Preempts { get; }

    /// <summary>Whether it ignores the sizes. With exponential sizes, all that do have one birth and death chain.</summary>
    public virtual bool IsBlind => false;

    /// <summary>Whether jobs that arrive together always have the same attained service.</summary>
    public virtual bool SharesEqually => false;

    /// <summary>Whether no job ever waits for one that has had more service. Its scheduler and transform then count jobs by age.</summary>
    public virtual bool OrdersByAge => false;

    /// <summary>The registry.</summary>
    /// <exception cref="InvalidInputException">The value is no member of the enum.</exception>
    public static Policy Of(Discipline discipline) => discipline switch
    {
        Discipline.ProcessorSharing => new SharingPolicy(),
        Discipline.ForegroundBackground => new LeastAttainedPolicy(),
        Discipline.FirstComeFirstServed => new FirstComePolicy(),
        Discipline.ShortestRemainingTime => new ShortestRemainingPolicy(),
        Discipline.LastComeFirstServed => new LastComePolicy(),
        _ => throw new InvalidInputException($"There is no discipline {discipline}."),
    };

    public abstract QueueModel Model(double arrivalRate, JobSizes sizes, double capacity, double? tolerance);

    /// <summary>The simulator's event loops, for one thread.</summary>
    public abstract Runs NewRuns();

    /// <summary>The transform of the queue length from so many fresh jobs, or null if only simulation applies.</summary>
    public virtual LengthRoute? Length(int initial) => null;

    /// <summary>The order of the size's moment that a stationary sojourn time's moment needs; 0 if any law will do.</summary>
    public virtual int SizeOrder(int order, bool givenSize) => givenSize ? 0 : order;

    /// <summary>
    /// The load of the arrivals that can hold up a job of this service time. The job has a steady state if that is below 1.
    /// </summary>
    public virtual double LoadAhead(LaplaceExponent traffic, double service) => traffic.Load;
}
