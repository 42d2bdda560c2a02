namespace PsSymbolic.Numeric;

/// <summary>The M/G/1 queue that always serves the newest job, and resumes the others where they left off: preemptive LCFS.</summary>
/// <param name="arrivalRate">Jobs per unit time.</param>
/// <param name="sizes">The law of the job sizes.</param>
/// <param name="capacity">Size served per unit time.</param>
public sealed class LastComeFirstServed(double arrivalRate, JobSizes sizes, double capacity = 1) : QueueModel(arrivalRate, sizes, capacity)
{
    /// <inheritdoc/>
    public override Discipline Discipline => Discipline.LastComeFirstServed;

    private LastComeDelay Delay
    {
        get
        {
            RequireSteadyState();
            return field ??= new(Exponent);
        }
    }

    /// <inheritdoc/>
    public override TimeDistribution Sojourn() => RandomJob(SizeBand.All);

    /// <inheritdoc/>
    public override TimeDistribution Sojourn(double size) => new GivenSizeDelay(Delay, ServiceTime(size), TimeAccuracy(givenSize: true));

    internal override TimeDistribution RandomJob(SizeBand serviceTimes) => Delay.RandomJob(serviceTimes, TimeAccuracy(givenSize: false));
}
