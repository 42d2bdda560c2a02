using System.Collections.Immutable;

namespace PsSymbolic.Numeric;

/// <summary>
/// The same traffic under each discipline, with what the job sizes say about the choice between them. Instances are immutable and safe
/// across threads.
/// </summary>
public sealed class DisciplineComparison
{
    /// <summary>How many disciplines <see cref="Models"/> is promised to have, however many more there are.</summary>
    private const int Listed = 4;

    private readonly Lazy<HazardClass> _hazard;
    private readonly QueueModel[] _all;

    /// <summary>Makes the models.</summary>
    /// <param name="arrivalRate">Jobs per unit time.</param>
    /// <param name="sizes">The law of the job sizes.</param>
    /// <param name="capacity">Size served per unit time.</param>
    /// <param name="tolerance">The <see cref="QueueModel.Tolerance"/> of each.</param>
    /// <exception cref="InvalidInputException">A number is out of range.</exception>
    public DisciplineComparison(double arrivalRate, JobSizes sizes, double capacity = 1, double? tolerance = null)
        : this(QueueModel.Create(Discipline.ProcessorSharing, arrivalRate, sizes, capacity, tolerance))
    {
    }

    /// <summary>Makes the models with the traffic, capacity and tolerance of <paramref name="model"/>.</summary>
    public DisciplineComparison(QueueModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        _all = Array.ConvertAll(Enum.GetValues<Discipline>(), model.Under);
        Models = [.. _all[..Listed]];
        _hazard = new(() => Sizes.KnownHazard ?? Hazards.Scan(Sizes));
    }

    /// <summary>The models of PS, FB, FCFS and SRPT, in that order. The indexer has those of the other disciplines too.</summary>
    public ImmutableArray<QueueModel> Models { get; }

    /// <summary>How the hazard rate of the job size runs. Where the law's form does not prove it, it is read off a fine grid.</summary>
    public HazardClass Hazard => _hazard.Value;

    private JobSizes Sizes => Models[0].Sizes;

    /// <summary>The model of one discipline.</summary>
    /// <exception cref="InvalidInputException">There is no such discipline.</exception>
    public QueueModel this[Discipline discipline] =>
        Enum.IsDefined(discipline) ? _all[(int)discipline] : throw new InvalidInputException($"There is no discipline {discipline}.");

    /// <summary>The mean sojourn time of a job of the given size, over the time that it needs alone.</summary>
    /// <exception cref="InvalidInputException">The size is not above 0.</exception>
    /// <exception cref="NotComputableException">Such a job has no steady state under this discipline.</exception>
    public Estimate Slowdown(Discipline discipline, double size, CancellationToken cancellation = default) =>
        this[discipline].Slowdown(size).Mean(cancellation);

    /// <summary>
    /// The Gittins index of a job that has had <paramref name="age"/> size units of service: the best ratio, over all further
    /// quotas, of the chance of finishing within the quota to the mean time spent on it. It is a rate per unit time.
    /// </summary>
    /// <exception cref="InvalidInputException">The age is negative, or no job gets that old.</exception>
    public Estimate GittinsIndex(double age, CancellationToken cancellation = default)
    {
        if (Require.NotNegative(age, "age") >= Sizes.Greatest || Sizes.Tail(age) < 1e-250)
        {
            throw new InvalidInputException(age >= Sizes.Greatest
                ? $"No job reaches the age {Require.Show(age)}: the greatest size is {Require.Show(Sizes.Greatest)}. Ask for a lower age."
                : $"The share of jobs that reach the age {Require.Show(age)} is below the limit of 1e-250. Ask for a lower age.");
        }

        return Hazards.GittinsIndex(Sizes, age, cancellation) * Models[0].Capacity;
    }

    /// <summary>
    /// A few sentences on which discipline to choose for the mean. They claim that one is optimal only where that is proved: SRPT
    /// among all, and FB among those that do not know the sizes if the hazard rate never rises.
    /// </summary>
    /// <exception cref="NotComputableException">The load is 1 or more.</exception>
    public string Advice(CancellationToken cancellation = default)
    {
        Models[0].RequireSteadyState();
        (string Name, Estimate Mean)[] blind =
            [.. Models.Zip(["PS", "FB", "FCFS"], (model, name) => (name, model.Sojourn().Mean(cancellation)))
                .OrderBy(one => one.Item2.Value)];
        string[] best =
            [.. blind.Where(one => one.Mean.Value - one.Mean.Error <= blind[0].Mean.Value + blind[0].Mean.Error).Select(one => one.Name)];
        string lowest = $"Of PS, FB and FCFS, {string.Join(" and ", best)} {(best.Length > 1 ? "have" : "has")} the lowest mean here";
        string scanned = Sizes.KnownHazard is null ? ", as far as a fine grid of sizes shows" : "";
        string verdict = Hazard switch
        {
            HazardClass.Constant =>
                $"The hazard rate is constant{scanned}, so every discipline that does not know the sizes has the same mean: choose by the "
                    + "percentiles.",
            HazardClass.Decreasing =>
                $"The hazard rate never rises{scanned}, so FB has the lowest mean of all disciplines that do not know the sizes.",
            HazardClass.Increasing => $"The hazard rate never falls{scanned}, so it does not pay to favour young jobs. {lowest}.",
            _ => $"The hazard rate rises and falls{scanned}. {lowest}, but serving by the Gittins index may do better.",
        };
        return $"{verdict} SRPT, which must know every size, is the bound on the mean.";
    }
}
