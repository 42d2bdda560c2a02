namespace PsSymbolic.Numeric;

/// <summary>The M/G/1 queue in which all jobs present share the capacity equally.</summary>
/// <param name="arrivalRate">Jobs per unit time.</param>
/// <param name="sizes">The law of the job sizes.</param>
/// <param name="capacity">Size served per unit time.</param>
public sealed class ProcessorSharing(double arrivalRate, JobSizes sizes, double capacity = 1) : QueueModel(arrivalRate, sizes, capacity)
{
    /// <inheritdoc/>
    public override Discipline Discipline => Discipline.ProcessorSharing;

    /// <inheritdoc/>
    public override TimeDistribution Sojourn() => throw new NotComputableException("The sojourn time is not available.");

    /// <inheritdoc/>
    public override TimeDistribution Sojourn(double size) => Sojourn();

    /// <summary>The sojourn time of a random job that finds <paramref name="found"/> others, at any load.</summary>
    public TimeDistribution SojournFinding(int found) => Sojourn(found);

    /// <summary>The sojourn time of a job of the given size that finds <paramref name="found"/> others, at any load.</summary>
    public TimeDistribution SojournFinding(int found, double size) => Sojourn(found + size);
}
