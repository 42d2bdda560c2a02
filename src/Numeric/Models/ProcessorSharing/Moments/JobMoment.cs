namespace PsSymbolic.Numeric;

/// <summary>A moment of the sojourn time of a job with a given service time.</summary>
/// <param name="Order">The order.</param>
/// <param name="Centre">For the order 2, what it is taken about in place of 0. In the steady state only the job's own mean serves.</param>
internal readonly record struct JobMoment(int Order, double? Centre = null)
{
    /// <summary>Stands for the mean at the job's own service time.</summary>
    public const double OwnMean = -1;

    public static JobMoment Variance => new(2, OwnMean);

    public bool IsVariance => Centre is OwnMean;
}
