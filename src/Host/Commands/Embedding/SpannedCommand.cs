using System.Collections.Concurrent;
using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>
/// A command at one point of its sweep, as a function of the options that were given as spans. It is safe across threads.
/// </summary>
internal sealed class SpannedCommand(Subcommand command, Request request, Coordinate[] coordinates, Flag[] flags, ParameterSpan[] spans)
{
    // Shares of each span, none of them round, at which the rows are found out.
    private static readonly double[][] Probes =
    [
        [0.3819660113, 0.4142135624, 0.3678794412], [0.6180339887, 0.5772156649, 0.6931471806], [0.0141421356, 0.9817477042, 0.0271828183],
        [0.9817477042, 0.0141421356, 0.9742786579], [0.0013591409, 0.0017320508, 0.0022360680], [0.9986408591, 0.9982679492, 0.9977639320],
    ];

    private readonly ConcurrentDictionary<string, Report> _answers = new();
    private readonly ConcurrentDictionary<string, bool> _warnings = new();

    /// <summary>The warnings that any point has brought, but for those of a tolerance, since the fit states its own.</summary>
    public IEnumerable<string> Warnings => _warnings.Keys.Where(text => !text.Contains(Report.OutOfReach, StringComparison.Ordinal));

    /// <summary>The numeric rows that two points have in common. The notes that they have in common go to the report.</summary>
    public List<RowPattern> FindRows(Report report)
    {
        var found = new List<(double[] Point, Report Answer)>();
        PsSymbolicException? first = null;
        foreach (double[] shares in Probes.TakeWhile(_ => found.Count < Math.Min(2, spans.Length + 1)))
        {
            double[] point = [.. spans.Select((span, axis) => span.From + (shares[axis] * (span.To - span.From)))];
            try
            {
                found.Add((point, Answer(point, tolerance: null, only: null, request.Cancellation)));
            }
            catch (PsSymbolicException refusal)
            {
                first ??= spans.Length == 0 ? refusal : new InvalidInputException($"At {Place(point)}: {refusal.Message}", refusal);
            }
        }

        if (found.Count == 0)
        {
            throw first!;
        }

        report.Remarks.AddRange(found[0].Answer.Remarks.Intersect(found[^1].Answer.Remarks).Except(_warnings.Keys));
        List<RowPattern> rows = [.. found[0].Answer.Rows.OfType<NumberRow>().Select(row => RowPattern.Of(row, found[0].Point))
            .Where(row => row.Find(found[^1].Answer) is not null)
            .DistinctBy(row => string.Join<object>(' ', [row.Quantity, .. row.Coordinates]))];
        string[] others = [.. found.SelectMany(probe => probe.Answer.Rows)
            .Where(row => !rows.Exists(kept => kept.Matches(row.Quantity, row.Coordinates))).Select(row => row.Quantity).Distinct()];
        if (others.Length > 0)
        {
            report.Note($"Rows that are words, or that move or vanish within the spans, get no function: {string.Join(", ", others)}.");
        }

        return rows;
    }

    /// <summary>One row at a point. The rows that come with it are kept, for their own fits.</summary>
    public Estimate At(RowPattern row, double[] point, double? tolerance, CancellationToken cancellation)
    {
        string key = $"{Place(point)} {Digits.Full(tolerance ?? 0)}";
        if (!_answers.TryGetValue(key, out Report? answer) || row.Find(answer) is null)
        {
            _answers[key] = answer = Answer(point, tolerance, row, cancellation);
        }

        return row.Find(answer)?.Estimate ?? throw new NotComputableException($"At {Place(point)} there is no {row.Quantity}.");
    }

    private string Place(double[] point) => string.Join(' ', flags.Select((flag, axis) => $"{flag.Name} {Digits.Full(point[axis])}"));

    private Report Answer(double[] point, double? tolerance, RowPattern? only, CancellationToken cancellation)
    {
        Request asked = flags.Index().Aggregate(
            request.Under(request.Progress, cancellation), (changed, flag) => changed.With(flag.Item.Name, Digits.Full(point[flag.Index])));
        var answer = new Report(coordinates) { Only = only };
        command.Answer(asked.With(ModelOptions.Tolerance.Name, tolerance is { } given ? Digits.Full(given) : null), answer);
        answer.Subjects.Clear();
        answer.Remarks.FindAll(text => text.StartsWith(Report.Warning, StringComparison.Ordinal)).ForEach(text => _warnings[text] = true);
        return answer;
    }
}
