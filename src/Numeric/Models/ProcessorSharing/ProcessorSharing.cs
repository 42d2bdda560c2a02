namespace PsSymbolic.Numeric;

/// <summary>The M/G/1 queue in which all jobs present share the capacity equally.</summary>
/// <example>
/// <code>
/// var queue = new ProcessorSharing(arrivalRate: 0.8, JobSizes.Exponential(mean: 1));
/// Estimate p99 = queue.Sojourn().Quantile(0.99); // 36.94098924
/// </code>
/// </example>
/// <param name="arrivalRate">Jobs per unit time.</param>
/// <param name="sizes">The law of the job sizes.</param>
/// <param name="capacity">Size served per unit time.</param>
/// <exception cref="InvalidInputException">The rate or the capacity is not a finite number above 0.</exception>
public sealed class ProcessorSharing(double arrivalRate, JobSizes sizes, double capacity = 1) : QueueModel(arrivalRate, sizes, capacity)
{
    private const int MostFound = 1_000_000;

    /// <inheritdoc/>
    public override Discipline Discipline => Discipline.ProcessorSharing;

    private SharingModel Stationary
    {
        get
        {
            RequireSteadyState();
            return field ??= new SharingModel(Exponent, null);
        }
    }

    /// <inheritdoc/>
    public override TimeDistribution Sojourn() => ForRandomJob(Stationary);

    /// <inheritdoc/>
    public override TimeDistribution Sojourn(double size) => Sized(ServiceTime(size));

    /// <summary>
    /// The sojourn time of a random job that finds <paramref name="found"/> others, at any load. What they have left to do
    /// follows the equilibrium law of the sizes, as it does in the steady state.
    /// </summary>
    /// <exception cref="InvalidInputException">The number is negative.</exception>
    /// <exception cref="LimitExceededException">The number is above a million.</exception>
    public TimeDistribution SojournFinding(int found) => ForRandomJob(Finding(found));

    /// <summary>The sojourn time of a job of the given size that finds <paramref name="found"/> others, at any load.</summary>
    /// <exception cref="InvalidInputException">The number is negative, or the size not above 0.</exception>
    /// <exception cref="LimitExceededException">The number is above a million.</exception>
    public TimeDistribution SojournFinding(int found, double size) =>
        new GivenSizeSharing(Finding(found), ServiceTime(size), TimeAccuracy(givenSize: true));

    /// <summary>δ(s,u): the transform E exp(−sV) of the sojourn time of a job that finds the server empty, at any load.</summary>
    /// <exception cref="InvalidInputException">The variable or the size is not above 0.</exception>
    public Estimate Delta(double s, double size, CancellationToken cancellation = default) => Transform(0, s, size, cancellation);

    /// <summary>φ(s,u): the factor by which each other job found multiplies that transform, so that n of them give δφⁿ.</summary>
    /// <exception cref="InvalidInputException">The variable or the size is not above 0.</exception>
    /// <exception cref="LimitExceededException">δ is too small for a double.</exception>
    public Estimate Phi(double s, double size, CancellationToken cancellation = default)
    {
        Estimate alone = Delta(s, size, cancellation), shared = Transform(1, s, size, cancellation);
        double ratio = shared.Value / alone.Value;
        return alone.Value > 1e-280
            ? new Estimate(ratio, (shared.Error + ratio * alone.Error) / alone.Value, alone.Method)
            : throw new LimitExceededException(
                "The transform is under the limit of 1e-280 here, so its factors cannot be told apart. Use a smaller s.");
    }

    /// <summary>The stationary sojourn time of a job that needs <paramref name="service"/> time units alone.</summary>
    internal GivenSizeSharing Sized(double service) => new(Stationary, service, TimeAccuracy(givenSize: true));

    // A band's moments are averages over its sizes, which are asked for no more digits than probabilities.
    internal override TimeDistribution RandomJob(SizeBand serviceTimes) => new RandomJobSharing(
        Stationary, serviceTimes, TimeAccuracy(givenSize: false) with { Moment = Math.Max(Accuracy.Moment, Accuracy.Probability) });

    private Estimate Transform(int found, double s, double size, CancellationToken cancellation) =>
        new GivenSizeSharing(Finding(found), ServiceTime(size), Accuracy)
            .Transform(Require.Positive(s, "transform variable s"), cancellation);

    private SharingModel Finding(int found) => found switch
    {
        < 0 => throw new InvalidInputException($"The number of jobs found must be 0 or more, but it is {Require.Show(found)}."),
        > MostFound => throw new LimitExceededException($"The number of jobs found is past the limit of {Require.Show(MostFound)}."),
        _ => new SharingModel(Exponent, found),
    };

    private TimeDistribution ForRandomJob(SharingModel model) => ServiceTimes.Least == ServiceTimes.Greatest
        ? new GivenSizeSharing(model, ServiceTimes.Least, TimeAccuracy(givenSize: true))
        : new RandomJobSharing(model, SizeBand.All, TimeAccuracy(givenSize: false));
}
