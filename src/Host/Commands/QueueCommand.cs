using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary><c>pssym queue</c>: the number of jobs present, in the steady state or over time.</summary>
internal sealed class QueueCommand : Subcommand
{
    public static readonly Flag At = Flag.List("--at", "T", "Times since the start, at any load. Default: the steady state.");
    public static readonly Flag Count = Flag.List("--count", "N", "Numbers of jobs whose probabilities to give.");
    public static readonly Flag Initial = Flag.Number("--initial", "N", "Jobs present at time 0, none of them served yet. Default: 0.");
    public static readonly Flag MaxAge =
        Flag.Number("--max-age", "Y", "Under FB, count only jobs served at most this much, in size units.");

    public override string Name => "queue";

    public override string Summary => "The number of jobs present, in the steady state or at a time after the start.";

    public override string Details =>
        "Rows: mean, variance, probability and, in the steady state, relaxation_time. Under SRPT there is only the stationary mean.\n"
        + "With --arrival-rate 0, the --initial jobs drain.\n"
        + "For exponential sizes from empty, times past the relaxation time also get mean_asymptote, the long-time approximation.";

    public override string[] Examples =>
    [
        "pssym queue --service \"erlang(k=2, mean=1)\" --load 0.8 --discipline fb --count 0:5:1",
        "pssym queue --service \"exp(mean=1)\" --load 1.3 --initial 3 --at 1,10,100",
        "pssym queue --service \"hyperexp(mean=1, cv=3)\" --load 1.2 --discipline fb --max-age 1 --count 0,1",
    ];

    public override Flag[] Flags => [.. ModelOptions.All, At, Count, Initial, MaxAge];

    public override void Answer(Request request, Report report)
    {
        (double[] times, int[] counts, int initial) = (request.List(At), request.Integers(Count), request.Integer(Initial) ?? 0);
        double maxAge = ReadMaxAge(request);
        if (ReadDraining(request, report) is Backlog draining)
        {
            Array.ForEach(times, time => AddLength(report.With(("t", time)), request, draining.QueueLengthAt(time, maxAge), counts));
            return;
        }

        QueueModel model = request.ReadModel(report);
        if (times.Length == 0)
        {
            if (initial > 0)
            {
                throw new InvalidInputException("The steady state does not depend on --initial. Give --at T too, or leave it out.");
            }

            AddLength(report, request, model.QueueLength(maxAge), counts);
            if (double.IsInfinity(maxAge))
            {
                report.Add("relaxation_time", model.RelaxationTime());
            }

            return;
        }

        QueueLengthDistribution[] lengths = Array.ConvertAll(times, time => model.QueueLengthAt(time, initial, maxAge));
        double settling = model.Load < 1 && initial == 0 && double.IsInfinity(maxAge)
            ? model.RelaxationTime().Value
            : double.PositiveInfinity;
        for (int i = 0; i < times.Length; i++)
        {
            Report atTime = report.With(("t", times[i]));
            AddLength(atTime, request, lengths[i], counts);
            if (times[i] > settling && model.QueueMeanAsymptote(times[i]) is Estimate asymptote)
            {
                atTime.Add("mean_asymptote", asymptote);
            }

            request.Progress.Report((i + 1.0) / times.Length);
        }
    }

    public static double ReadMaxAge(Request request) => request.Positive(MaxAge) ?? double.PositiveInfinity;

    /// <summary>The queue if its arrival rate or load is given as 0; else null.</summary>
    public static Backlog? ReadDraining(Request request, Report report)
    {
        if (request.OneOf(ModelOptions.ArrivalRate, ModelOptions.Load) is not Flag traffic || request.Number(traffic) != 0)
        {
            return null;
        }

        if (!request.Has(At) || request.Integer(Initial) is not int initial)
        {
            throw new InvalidInputException(
                $"With {traffic.Name} 0 the queue only drains. Give --initial N and --at T, or a value above 0.");
        }

        return new Backlog(
            request.ReadDiscipline(), initial, request.ReadSizes(report), request.ReadCapacity(), request.Number(ModelOptions.Tolerance));
    }

    private static void AddLength(Report report, Request request, QueueLengthDistribution length, int[] counts)
    {
        // The probabilities go first, so that a count past the limit is refused at once.
        IReadOnlyList<Estimate> probabilities =
            counts.Length > 0 && report.Wants("probability") ? length.Probabilities(counts, request.Cancellation) : [];
        report.Add("mean", () => length.Mean(request.Cancellation));
        if (length.HasOnlyMean)
        {
            string name = request.ReadDiscipline().ShortName().ToUpperInvariant();
            report.Note($"Under {name} only the mean is computed. For more, use pssym simulate.");
            return;
        }

        report.Add("variance", () => length.Variance(request.Cancellation));
        for (int i = 0; i < probabilities.Count; i++)
        {
            report.Add("probability", probabilities[i], ("count", counts[i]));
        }
    }
}
