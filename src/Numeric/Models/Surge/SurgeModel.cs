namespace PsSymbolic.Numeric;

/// <summary>Whether the job of interest takes part in the queue.</summary>
public enum SurgeJob
{
    /// <summary>It takes its share of the server, and so slows the others.</summary>
    Real,

    /// <summary>It is served as a real job would be, but the others do not notice it: the paper's virtual customer.</summary>
    Virtual,
}

/// <summary>How the load up to a time stands to the server's rate.</summary>
public enum LoadRegime
{
    /// <summary>The effective load is below 1, and no fluid is left of the initial jobs.</summary>
    Underloaded,

    /// <summary>The effective load is 1, as far as its error tells.</summary>
    Critical,

    /// <summary>The fluid queue is above 0, even if the load of the moment is below 1.</summary>
    Overloaded,
}

/// <summary>
/// The Mt/Mt/1 processor-sharing queue: Poisson arrivals and exponential sizes, with rates that vary in time and any load.
/// It gives the fluid and diffusion approximations of Hampshire, Harchol-Balter and Massey (2006), and the exact answers from the
/// forward equations. Instances are immutable and safe across threads.
/// </summary>
/// <remarks>Any question throws <see cref="InvalidInputException"/> if its answer needs a time at which a rate is negative.</remarks>
/// <example>
/// <code>
/// var model = new SurgeModel(RateFunction.Parse("if(mod(t,50)&lt;25, 1.2, 0.2)"), RateFunction.Constant(1));
/// Estimate hopeful = model.FluidSojourn(33).Time;   // 54.2
/// Estimate mean = model.Sojourn(33).Mean();         // 117.9
/// </code>
/// </example>
public sealed class SurgeModel
{
    /// <summary>Past this many initial jobs, the transform is of no use.</summary>
    private const int MostFound = 100_000;

    private readonly Timeline<FluidSegment> _fluid;
    private readonly EffectiveLoadSearch _loads;

    /// <summary>A queue whose clock starts at 0.</summary>
    /// <param name="arrivalRate">The rate of the Poisson arrivals.</param>
    /// <param name="serviceRate">The jobs that the whole server finishes per unit time.</param>
    /// <param name="initial">The jobs present at time 0.</param>
    /// <exception cref="InvalidInputException">The number of jobs is negative.</exception>
    /// <exception cref="LimitExceededException">It is above a billion.</exception>
    public SurgeModel(RateFunction arrivalRate, RateFunction serviceRate, int initial = 0)
    {
        ArgumentNullException.ThrowIfNull(arrivalRate);
        ArgumentNullException.ThrowIfNull(serviceRate);
        if (Require.NotNegative(initial, "number of initial jobs") > 1e9)
        {
            throw new LimitExceededException($"{initial} initial jobs are past the limit of a billion.");
        }

        (ArrivalRate, ServiceRate, Initial) = (arrivalRate, serviceRate, initial);
        _fluid = new Timeline<FluidSegment>(new FluidPath(this).Segments());
        _loads = new EffectiveLoadSearch(this);
    }

    /// <summary>The rate of the Poisson arrivals.</summary>
    public RateFunction ArrivalRate { get; }

    /// <summary>The jobs that the whole server finishes per unit time.</summary>
    public RateFunction ServiceRate { get; }

    /// <summary>The jobs present at time 0.</summary>
    public int Initial { get; }

    /// <summary>
    /// The error that exact answers must stay under: absolute for probabilities, relative for moments. When null it is 1e-9,
    /// and a small tail of the sojourn time also keeps 6 digits.
    /// </summary>
    /// <exception cref="InvalidInputException">It is not between 0 and 1.</exception>
    public double? Tolerance { get; init => field = value is { } tolerance ? Require.Probability(tolerance, "tolerance") : null; }

    internal Accuracy Accuracy => new(Tolerance ?? 1e-9, Tolerance ?? 1e-9, Math.Clamp(1e3 * (Tolerance ?? 0), 1e-6, 1));

    /// <summary>The fluid queue at a time: the backlog if arrivals and services ran at their rates without chance.</summary>
    public Estimate FluidQueue(double time, CancellationToken cancellation = default)
    {
        FluidSegment segment = FluidAt(RateFunction.RequireTime(time), cancellation);
        return new Estimate(time == 0 ? Initial : Math.Max(0, segment.Queue.At(time)), time == 0 ? 0 : segment.Error, "fluid limit");
    }

    /// <summary>Ascending times between 0 and <paramref name="until"/> among which are all peaks and troughs of the fluid queue.</summary>
    public IEnumerable<double> FluidTurns(double until, CancellationToken cancellation = default)
    {
        for (double time = FluidAt(0, cancellation).End; time < RateFunction.RequireTime(until); time = FluidAt(time, cancellation).End)
        {
            yield return time;
        }
    }

    /// <summary>
    /// The standard deviation of the diffusion about the fluid queue at a time: √∫ (λ + μ) since the overload began, or 0 outside one.
    /// </summary>
    public Estimate DiffusionDeviation(double time, CancellationToken cancellation = default)
    {
        FluidSegment segment = FluidAt(RateFunction.RequireTime(time), cancellation);
        double variance = time == 0 ? 0 : Math.Max(0, segment.Spread?.At(time) ?? 0), deviation = Math.Sqrt(variance);
        double error = variance == 0 ? 0 : segment.Error + 8 * Estimate.Epsilon * segment.Spread!.Bound;
        return new Estimate(deviation, Math.Min(Math.Sqrt(error), error / Math.Max(deviation, 1e-300)), "diffusion limit");
    }

    /// <summary>The stretches of positive fluid queue that start no later than <paramref name="until"/>.</summary>
    public IReadOnlyList<OverloadedStretch> OverloadedStretches(double until, CancellationToken cancellation = default) =>
        new OverloadSearch(this, cancellation).Until(RateFunction.RequireTime(until));

    /// <summary>
    /// When the fluid queue empties: the end of the overloaded stretch in progress at <paramref name="from"/>, or else of the next one.
    /// It is that time itself if none is found, infinite if the stretch never ends, and null if it outlasts thousands of turns of the
    /// rates.
    /// </summary>
    public Estimate? FluidEmptyTime(double from = 0, CancellationToken cancellation = default) =>
        new OverloadSearch(this, cancellation).EmptyTime(RateFunction.RequireTime(from));

    /// <summary>The greatest ratio of arrivals to possible services over the stretches that end at a time. It may be infinite.</summary>
    public Estimate EffectiveLoad(double time, CancellationToken cancellation = default) =>
        _loads.At(RateFunction.RequireTime(time), cancellation);

    /// <summary>The regime at a time, which the effective load and the initial jobs decide.</summary>
    public LoadRegime Regime(double time, CancellationToken cancellation = default)
    {
        Estimate queue = FluidQueue(time, cancellation), load = EffectiveLoad(time, cancellation);
        return queue.Value > 2 * queue.Error || load.Value - load.Error > 1 ? LoadRegime.Overloaded
            : load.Value + load.Error < 1 ? LoadRegime.Underloaded
            : LoadRegime.Critical;
    }

    /// <summary>
    /// Massey's approximation to the probability of <paramref name="count"/> jobs when the rates change slowly: the stationary law at
    /// the load of the moment with its first correction, held to [0, 1]. Outside the underloaded regime its limit is 0.
    /// </summary>
    public Estimate SlowChangeProbability(double time, int count, CancellationToken cancellation = default)
    {
        Require.NotNegative(count, "count of jobs");
        cancellation.ThrowIfCancellationRequested();
        return Regime(time, cancellation) == LoadRegime.Underloaded
            ? SlowChange.Probability(ArrivalRate.PieceBefore(time), ServiceRate.PieceBefore(time), time, count)
            : new Estimate(0, 0, "limit in overload");
    }

    /// <summary>The fluid and diffusion approximation to the sojourn time. It ignores queueing while the fluid queue is 0.</summary>
    /// <param name="size">The time that the job would need alone.</param>
    /// <param name="start">When it arrives.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="LimitExceededException">
    /// The overload grows so fast that the job takes over 1e100 time units, or never ends.
    /// </exception>
    public FluidSojourn FluidSojourn(double size, double start = 0, CancellationToken cancellation = default) =>
        new(this, Require.Positive(size, "job size"), RateFunction.RequireTime(start), cancellation);

    /// <summary>The exact distribution of the queue at a time.</summary>
    /// <exception cref="LimitExceededException">The chain is too large to follow in seconds.</exception>
    public SurgeQueueLength Queue(double time, CancellationToken cancellation = default) => Queue([time], cancellation)[0];

    /// <summary>The exact distribution of the queue at each of several times, from one pass.</summary>
    /// <exception cref="LimitExceededException">The chain is too large to follow in seconds.</exception>
    public IReadOnlyList<SurgeQueueLength> Queue(IReadOnlyList<double> times, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(times);
        return QueueEquations.Solve(this, [.. times.Select(RateFunction.RequireTime)], cancellation);
    }

    /// <summary>The exact distribution of a job's sojourn time.</summary>
    /// <param name="size">The time that the job would need alone.</param>
    /// <param name="start">When it arrives.</param>
    /// <param name="job">Whether it slows the others.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="LimitExceededException">The chain is too large to follow in seconds.</exception>
    public TimeDistribution Sojourn(double size, double start = 0, SurgeJob job = SurgeJob.Real, CancellationToken cancellation = default)
    {
        FluidSojourn fluid = FluidSojourn(size, start, cancellation);
        TimeDistribution Followed() =>
            new SurgeSojourn(new(this, Queue(start, cancellation), job, size), fluid.Time.Value, cancellation);
        if (start > 0 || job != SurgeJob.Real || Initial > MostFound
            || this is not { ArrivalRate.ConstantValue: > 0 and { } arrivalRate, ServiceRate.ConstantValue: > 0 and { } serviceRate }
            || (arrivalRate - serviceRate) * size > 50)
        {
            return Followed();
        }

        // Constant rates have a transform, which takes any number of events. It is slow for a narrow law, and for many sharp corners.
        bool isSlow = Initial >= 300 || (Initial >= 12 && (arrivalRate + serviceRate) * fluid.Time.Value < 30);
        TimeDistribution Transformed() =>
            new ProcessorSharing(arrivalRate, JobSizes.Exponential(1 / serviceRate)) { Tolerance = Tolerance }
                .SojournFinding(Initial, size);
        try
        {
            return isSlow ? Followed() : Transformed();
        }
        catch (LimitExceededException) when (isSlow)
        {
            return Transformed();
        }
    }

    internal RateSpan RatesAt(double time, CancellationToken cancellation = default)
    {
        var span = new RateSpan(ArrivalRate.PieceAt(time, cancellation), ServiceRate.PieceAt(time, cancellation));
        return span.Upper < 1e150
            ? span
            : throw new LimitExceededException($"The rates are past the limit of 1e150 at t = {Require.Show(time)}. Use other units.");
    }

    internal FluidSegment FluidAt(double time, CancellationToken cancellation) => _fluid.At(time, cancellation);
}
