namespace PsSymbolic.Numeric;

/// <summary>
/// One server with Poisson arrivals and independent job sizes. Sizes are in size units, the capacity in size per unit
/// time, and every answer in time units. Instances are immutable and safe across threads.
/// </summary>
public abstract partial class QueueModel
{
    private protected QueueModel(double arrivalRate, JobSizes sizes, double capacity)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        ArrivalRate = Require.Positive(arrivalRate, "arrival rate");
        Capacity = Require.Positive(capacity, "capacity");
        Sizes = sizes;
        ServiceTimes = capacity == 1 ? sizes : sizes.Over(capacity);
        Exponent = new LaplaceExponent(arrivalRate, ServiceTimes, WrittenLoad.Idle(arrivalRate, sizes, capacity));
    }

    /// <summary>Jobs per unit time.</summary>
    public double ArrivalRate { get; }

    /// <summary>The law of the job sizes.</summary>
    public JobSizes Sizes { get; }

    /// <summary>Size served per unit time.</summary>
    public double Capacity { get; }

    /// <summary>The offered load ρ: arrival rate times mean size over capacity. It may be 1 or more.</summary>
    public double Load => Exponent.Load;

    /// <summary>How the server is shared.</summary>
    public abstract Discipline Discipline { get; }

    /// <summary>
    /// The error to stay under: absolute for probabilities, relative for moments. When null, moments get 1e-9, and
    /// probabilities 1e-9 for exponential, deterministic and phase-type sizes, 1e-4 for steps and samples, else 1e-6.
    /// </summary>
    /// <exception cref="InvalidInputException">It is not between 0 and 1.</exception>
    public double? Tolerance
    {
        get;
        init => field = value is null or > 0 and < 1
            ? value
            : throw new InvalidInputException(
                $"The tolerance must lie between 0 and 1, such as 1e-6, but it is {Require.Show(value.Value)}.");
    }

    /// <summary>The law of size over capacity.</summary>
    internal JobSizes ServiceTimes { get; }

    internal LaplaceExponent Exponent { get; private set; }

    internal Policy Policy => Policy.Of(Discipline);

    /// <summary>The accuracy of answers that are not about a far tail.</summary>
    internal Accuracy Accuracy => new(
        Tolerance ?? Sizes.Kind switch { LawKind.Exact => 1e-9, LawKind.Continuous => 1e-6, _ => 1e-4 },
        Tolerance ?? 1e-9);

    /// <summary>The model with a discipline chosen at run time.</summary>
    /// <exception cref="InvalidInputException">A number is out of range.</exception>
    public static QueueModel Create(
        Discipline discipline, double arrivalRate, JobSizes sizes, double capacity = 1, double? tolerance = null) =>
        Policy.Of(discipline).Model(arrivalRate, sizes, capacity, tolerance);

    /// <summary>
    /// The model at a given load, in place of an arrival rate. A load such as 0.999999999 is taken as that decimal, so that the answers
    /// keep their digits however near it is to 1.
    /// </summary>
    /// <exception cref="InvalidInputException">A number is out of range.</exception>
    public static QueueModel AtLoad(Discipline discipline, double load, JobSizes sizes, double capacity = 1, double? tolerance = null)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        double arrivalRate = Require.Positive(load, "load") * Require.Positive(capacity, "capacity") / sizes.Mean;
        QueueModel model = Create(discipline, arrivalRate, sizes, capacity, tolerance);
        model.Exponent = new LaplaceExponent(arrivalRate, model.ServiceTimes, WrittenLoad.Idle(load));
        return model;
    }

    /// <summary>The stationary time from arrival to departure of a random job.</summary>
    /// <exception cref="NotComputableException">The load is 1 or more, so there is no steady state.</exception>
    public abstract TimeDistribution Sojourn();

    /// <summary>The stationary time from arrival to departure of a job of the given size.</summary>
    /// <exception cref="InvalidInputException">The size is not above 0.</exception>
    /// <exception cref="NotComputableException">Such a job has no steady state at this load.</exception>
    public abstract TimeDistribution Sojourn(double size);

    /// <summary>The same traffic under another discipline.</summary>
    internal QueueModel Under(Discipline discipline)
    {
        QueueModel model = Create(discipline, ArrivalRate, Sizes, Capacity, Tolerance);
        model.Exponent = Exponent;
        return model;
    }

    /// <summary>The accuracy of a time's distribution: the exact kinds also keep the digits of a small tail.</summary>
    internal Accuracy TimeAccuracy(bool givenSize) => Sizes.Kind == LawKind.Exact
        ? Accuracy with { SmallTail = Math.Max(givenSize ? 1e-6 : 1e-4, Math.Min(1, 1e3 * (Tolerance ?? 0))) }
        : Accuracy;

    /// <summary>The time that a job of this size needs alone.</summary>
    internal double ServiceTime(double size) =>
        Require.Positive(Require.Positive(size, "job size") / Capacity, "job size over the capacity");

    internal void RequireSteadyState()
    {
        if (Load >= 1)
        {
            throw new NotComputableException(
                $"The load is {Require.Show(Load)}, and a steady state needs a load below 1. " +
                "Lower the arrival rate or raise the capacity, " +
                "or ask for the queue length at a given time (queue --at T), which exists at any load.");
        }
    }
}
