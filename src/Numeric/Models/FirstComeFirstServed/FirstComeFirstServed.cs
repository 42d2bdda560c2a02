namespace PsSymbolic.Numeric;

/// <summary>The M/G/1 queue that serves one job at a time, in order of arrival: FCFS.</summary>
/// <param name="arrivalRate">Jobs per unit time.</param>
/// <param name="sizes">The law of the job sizes.</param>
/// <param name="capacity">Size served per unit time.</param>
public sealed class FirstComeFirstServed(double arrivalRate, JobSizes sizes, double capacity = 1) : QueueModel(arrivalRate, sizes, capacity)
{
    /// <inheritdoc/>
    public override Discipline Discipline => Discipline.FirstComeFirstServed;

    /// <inheritdoc/>
    public override TimeDistribution Sojourn()
    {
        RequireSteadyState();
        bool isFixed = ServiceTimes.Least == ServiceTimes.Greatest;
        return new FirstComeSojourn(this, isFixed ? ServiceTimes.Mean : null, TimeAccuracy(givenSize: false));
    }

    /// <inheritdoc/>
    public override TimeDistribution Sojourn(double size)
    {
        double service = ServiceTime(size);
        RequireSteadyState();
        return new FirstComeSojourn(this, service, TimeAccuracy(givenSize: true));
    }
}
