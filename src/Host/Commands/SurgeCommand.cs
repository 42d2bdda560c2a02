using PsSymbolic.Numeric;
using static System.FormattableString;
using static PsSymbolic.Host.SurgeOptions;

namespace PsSymbolic.Host;

/// <summary><c>pssym surge</c>: the queue and one job's sojourn time under rates that vary, approximate and exact.</summary>
internal sealed class SurgeCommand : Subcommand
{
    private const int MostStretches = 10, MostProbabilities = 1_000_000;

    private static readonly Flag Quantiles =
        DistributionOptions.Quantiles with { Help = "Levels of that job's sojourn time. Default, without --within: 0.5,0.9,0.99,0.999." };

    public static readonly Flag FluidOnly = Flag.Switch("--fluid-only", "Give only the approximation, which is quick at any size.");

    public override string Name => "surge";

    public override string Summary => "The queue and a job's sojourn time during a spike or overload, with rates that vary in time.";

    public override string Details =>
        "The server is shared (PS), and the other jobs have exponential sizes.\n"
        + "Approximate rows: fluid_sojourn, fluid_slowdown, diffusion_variance, approximate_density, fluid_queue, fluid_empty_time,\n"
        + "overload_start, overload_peak, overload_end, effective_load, regime, slow_change_probability. Their errors are those of\n"
        + "evaluating the approximation, not its distance from the truth.\n"
        + "Exact rows: the job's atom, mean, variance, quantile and tail; queue_mean, queue_variance and probability.";

    public override string[] Examples =>
    [
        "pssym surge --arrival-rate \"if(mod(t,50)<25, 1.2, 0.2)\" --service-rate 1 --size 33",
        "pssym surge --arrival-rate \"0.6+0.3*sin(t/20)\" --service-rate 1 --at 100,150 --count 0,5",
        "pssym surge --arrival-rate 2 --service-rate 1 --initial 10 --size 0.5,1,2 --fluid-only",
        "pssym surge --arrival-file requests.csv --service-rate 0.3 --start 900 --size 1 --within 60",
    ];

    public override Flag[] Flags =>
    [
        ArrivalRate, ArrivalFile, .. FileFlags.Common, .. FileFlags.Times, ServiceRate, Initial,
        Size, Start, Within, Quantiles, At, Count, FluidOnly, ModelOptions.Tolerance,
    ];

    public override void Answer(Request request, Report report)
    {
        bool exact = !request.Has(FluidOnly);
        SurgeModel model = request.ReadSurgeModel(report, exact ? request.Number(ModelOptions.Tolerance) : null);
        (double[] times, double? size, double start) = (request.List(At), request.Positive(Size), request.Number(Start) ?? 0);
        RequireQuestion(request, model, times, size);
        report.Keep(model);

        // The latest time comes first, so that one past a limit is refused before any other work.
        double last = times.Append(start).Max();
        model.FluidQueue(last, request.Cancellation);
        if (size is { } given)
        {
            report.NoteOwnService(model);
            last = Math.Max(last, start + AddJob(request, report.With(("size", given)), model, given, start));
        }

        AddApproximateQueue(request, report, model, times);
        if (exact && times.Length > 0)
        {
            Attempt(report, "queue", () => AddExactQueue(request, report, model.Queue(times, request.Cancellation)));
        }

        if (last > model.ArrivalRate.KnownUntil)
        {
            report.Warn(
                $"The arrival file ends at t = {Digits.Full(model.ArrivalRate.KnownUntil)}, and its last rate is held from then on.");
        }

        AddOverloads(request, report, model, start, size is null && times.Length == 0 ? model.ArrivalRate.KnownUntil : last);
    }

    private static void RequireQuestion(Request request, SurgeModel model, double[] times, double? size)
    {
        if (size is null && Array.Find([Within, Quantiles], request.Has) is { } flag)
        {
            throw new InvalidInputException($"{flag.Name} asks about one job. Give --size X, the time that it would need alone.");
        }

        if (times.Length == 0 && request.Has(Count))
        {
            throw new InvalidInputException("--count asks about the queue at some time. Give --at T.");
        }

        if ((double)times.Length * request.List(Count).Length > MostProbabilities)
        {
            throw new LimitExceededException("--at and --count ask for more than the limit of a million probabilities. Take longer steps.");
        }

        if (size is null && times.Length == 0 && double.IsInfinity(model.ArrivalRate.KnownUntil))
        {
            throw new InvalidInputException("Nothing is asked. Give --size X for a job's sojourn time, or --at T for the queue.");
        }
    }

    /// <summary>Adds the rows of the job of interest, and returns the longest sojourn time that they speak of.</summary>
    private static double AddJob(Request request, Report report, SurgeModel model, double size, double start)
    {
        double[] within = request.List(Within);
        FluidSojourn fluid = model.FluidSojourn(size, start, request.Cancellation);
        report.Add("fluid_sojourn", fluid.Time);
        report.Add("fluid_slowdown", fluid.Slowdown);
        report.Add("diffusion_variance", fluid.Variance);
        foreach (double time in within)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            report.Add("approximate_density", fluid.Density(time), ("t", time));
        }

        report.Add(start == 0 ? "atom" : "approximate_atom", fluid.PointMass, ("t", Tidy(fluid.PointMassTime)));
        if (fluid.MeetsCriticalLoad)
        {
            report.Note("The job meets a load of exactly 1 with no fluid queue, where the diffusion is not normal. "
                + "diffusion_variance is that of the slightest overload.");
        }

        double longest = fluid.Time.Value;
        if (!request.Has(FluidOnly))
        {
            double[] levels = request.Has(Quantiles) || within.Length == 0 ? request.With(At.Name, null).ReadQuantiles() : [];
            Attempt(report, "sojourn time", () =>
            {
                TimeDistribution sojourn = model.Sojourn(size, start, SurgeJob.Real, request.Cancellation);
                longest = Math.Max(longest, AddExactJob(request, report, sojourn, fluid, levels));
                AddTails(request, report, sojourn, within, start > 0 ? size : null);
            });
        }

        return longest;
    }

    private static double AddExactJob(Request request, Report report, TimeDistribution sojourn, FluidSojourn fluid, double[] levels)
    {
        (Estimate mean, Estimate variance) = (sojourn.Mean(request.Cancellation), sojourn.Variance(request.Cancellation));
        report.Keep(sojourn);
        if (sojourn.MayHaveInfiniteMoments)
        {
            (mean, variance) = (mean with { MissesTolerance = false }, variance with { MissesTolerance = false });
            report.Warn("The load rises without bound, and the mean and variance leave out the paths rarer than 1e-13. If a job on "
                + "those never finishes, the true moments are infinite. Go by the quantiles.");
        }

        report.Add("mean", mean);
        report.Add("variance", variance);
        (double spread, double approximate) = (Math.Sqrt(variance.Value), Math.Sqrt(fluid.Variance.Value));
        if (Math.Abs(mean.Value - fluid.Time.Value) > 0.1 * mean.Value || Math.Abs(spread - approximate) > 0.1 * mean.Value)
        {
            report.Note(
                Invariant($"The approximation, {fluid.Time.Value:G3} with a standard deviation of {approximate:G3}, disagrees with the ")
                + Invariant($"exact {mean.Value:G3} and {spread:G3}. ")
                + "It ignores queueing while the fluid is zero, and that the job slows the others. Trust the exact rows.");
        }

        if (mean.Error > mean.Value || variance.Error > mean.Value * mean.Value)
        {
            report.Note("A later overload may hold a few very rare jobs for so long that they decide the moments. Go by the quantiles.");
        }

        double longest = mean.Value;
        for (int i = 0; i < levels.Length && report.Wants("quantile"); i++)
        {
            Estimate quantile = sojourn.Quantile(levels[i], request.Cancellation);
            report.Add("quantile", quantile, ("p", levels[i]));
            request.Progress.Report((i + 1.0) / (levels.Length + 1));
            longest = Math.Max(longest, quantile.Value);
        }

        return longest;
    }

    /// <summary>
    /// A job that arrives after time 0 has an atom at each multiple of its size: the first, and those asked about, are given.
    /// </summary>
    private static void AddTails(Request request, Report report, TimeDistribution sojourn, double[] within, double? firstAtom)
    {
        foreach (double time in within)
        {
            report.Add("tail", sojourn.Tail(time, request.Cancellation), ("t", time));
        }

        foreach (double time in firstAtom is { } first ? within.Prepend(first).Distinct() : [])
        {
            if (sojourn.Atom(time, request.Cancellation) is var atom && (atom.Value > 0 || time == firstAtom))
            {
                report.Add("atom", atom, ("t", time));
            }
        }
    }

    private static void AddApproximateQueue(Request request, Report report, SurgeModel model, double[] times)
    {
        int[] counts = request.Integers(Count);
        foreach (double time in times)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            LoadRegime regime = model.Regime(time, request.Cancellation);
            report.Add("fluid_queue", model.FluidQueue(time, request.Cancellation), ("t", time));
            report.Add("effective_load", model.EffectiveLoad(time, request.Cancellation), ("t", time));
            report.AddText("regime", regime.ToString().ToLowerInvariant(), ("t", time));
            foreach (int count in counts)
            {
                report.Add(
                    "slow_change_probability",
                    model.SlowChangeProbability(time, count, request.Cancellation),
                    ("t", time),
                    ("count", count));
            }

            if (counts.Length > 0 && regime != LoadRegime.Underloaded)
            {
                report.Note("The slow-change law holds only in the underloaded regime. At other times its limit is 0 for every count.");
            }
        }
    }

    private static void AddExactQueue(Request request, Report report, IReadOnlyList<SurgeQueueLength> queues)
    {
        int[] counts = request.Integers(Count);
        foreach (SurgeQueueLength queue in queues)
        {
            report.Add("queue_mean", queue.Mean, ("t", queue.Time));
            report.Add("queue_variance", queue.Variance, ("t", queue.Time));
            foreach (int count in counts)
            {
                request.Cancellation.ThrowIfCancellationRequested();
                report.Add("probability", queue.Probability(count), ("t", queue.Time), ("count", count));
            }
        }
    }

    private static void AddOverloads(Request request, Report report, SurgeModel model, double start, double until)
    {
        if (model.FluidEmptyTime(start, request.Cancellation) is { } empty)
        {
            report.Add("fluid_empty_time", empty);
        }
        else
        {
            report.Note("The fluid queue does not empty within thousands of turns of the rates, so there is no fluid_empty_time.");
        }

        IReadOnlyList<OverloadedStretch> stretches = model.OverloadedStretches(until, request.Cancellation);
        IEnumerable<int> byPeak = Enumerable.Range(0, stretches.Count)
            .OrderByDescending(index => stretches[index].Peak?.Value ?? double.PositiveInfinity);
        foreach (int index in byPeak.Take(MostStretches).Order())
        {
            Report row = report.With(("stretch", index + 1));
            row.Add("overload_start", stretches[index].Start);
            if (stretches[index] is { Peak: { } peak, End: { } end })
            {
                row.Add("overload_peak", peak);
                row.Add("overload_end", end);
            }
        }

        if (stretches.Count > MostStretches)
        {
            report.Note(
                Invariant($"There are {stretches.Count} overloaded stretches by t = {until:G6}. The {MostStretches} highest are shown."));
        }
    }

    private static void Attempt(Report report, string subject, Action addExactRows)
    {
        try
        {
            addExactRows();
        }
        catch (LimitExceededException limit)
        {
            report.Warn($"The approximation to the {subject} stands alone. {limit.Message} pssym simulate can check it.");
        }
    }

    /// <summary>A product such as 11 × 0.1 without the noise of its rounding.</summary>
    private static double Tidy(double value) => double.Parse(Invariant($"{value:G15}"), System.Globalization.CultureInfo.InvariantCulture);
}
