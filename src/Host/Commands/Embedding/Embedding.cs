using System.Diagnostics;
using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>What <c>--as</c> does to a numeric command: fits each of its rows over the spans, and makes them one source file.</summary>
internal static class Embedding
{
    private const int MostSpans = 3, MostFunctions = 200, MostWarnings = 5;
    private const double DefaultSeconds = 30;

    /// <summary>Whether source is asked for. A span without that is refused.</summary>
    public static bool IsAsked(CommandLine line)
    {
        bool asked = line.Command.IsNumeric && line.Peek(EmbedOptions.As.Name) is not null;
        return asked || Array.Find(line.Flags, line.HasSpan) is not { } flag ? asked : throw new InvalidInputException(
            $"{flag.Name} {Spelling.Quote(line.Peek(flag.Name))} is a span, which makes a parameter of a function. "
            + "Give --as csharp, fsharp, python or c, or write a range as FROM:TO:STEP.");
    }

    public static Report Answer(CommandLine line, Sweep sweep, ProgressLine progress, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        Flag[] flags = [.. line.Flags.Where(line.HasSpan).OrderBy(flag => flag.Column, StringComparer.Ordinal)];
        ParameterSpan[] spans = flags.Length <= MostSpans
            ? Array.ConvertAll(flags, line.ReadSpan)
            : throw new LimitExceededException($"There are {flags.Length} spans, past the limit of {MostSpans}. Give fewer.");
        var request = new Request(line, [], progress.ForPoint(), cancellation);
        _ = (request.OneOf(EmbedOptions.As, OutputOptions.Plot), request.OneOf(EmbedOptions.As, Derivatives.By));
        double seconds = Math.Min(request.Positive(EmbedOptions.TimeLimit) ?? DefaultSeconds, 1e9);
        var report = new Report();
        List<(SpannedCommand Command, RowPattern Row)> rows = FindRows(line, sweep, flags, spans, report, cancellation);

        // A command that has no use for a tolerance, such as simulate, is not asked again for more digits.
        bool isFinal = !line.WasRead(ModelOptions.Tolerance.Name);
        var options = new FitOptions { InParallel = line.Command.SweepsInParallel };
        options = request.Number(ModelOptions.Tolerance) is { } tolerance ? options with { Tolerance = tolerance } : options;
        var functions = new List<KeyValuePair<string, FittedFunction>>();
        NotComputableException? first = null;
        foreach ((int index, (SpannedCommand command, RowPattern row)) in rows.Index())
        {
            // What an easy row leaves of its share of the time goes to those after it.
            string name = row.Name(rows.Select(other => other.Row));
            TimeSpan share = (TimeSpan.FromSeconds(seconds) - Stopwatch.GetElapsedTime(start)) / (rows.Count - index);
            try
            {
                Estimate At(double[] point, double goal, CancellationToken stop) => isFinal
                    ? command.At(row, point, tolerance: null, stop) with { MissesTolerance = true }
                    : command.At(row, point, goal, stop);
                functions.Add(new(name, FittedFunction.Fit(At, spans, options with { TimeLimit = share }, cancellation)));
                report.Warn(functions[^1].Value.Caveats, $"{name} misses the tolerance.");
            }
            catch (NotComputableException refusal)
            {
                first ??= refusal;
                report.Warn($"{name} is left out. {refusal.Message}");
            }

            request.Progress.Report((index + 1.0) / rows.Count);
        }

        report.Remarks.AddRange(rows.SelectMany(row => row.Command.Warnings).Distinct().Order(StringComparer.Ordinal).Take(MostWarnings));
        report.AddVerbatim("source", functions.Count > 0
            ? FittedFunction.Source(request.ReadLanguage()!.Value, functions, request.CommandText)
            : throw first ?? new NotComputableException("This answer has no number to make a function of."));
        return report;
    }

    private static void Warn(this Report report, IReadOnlyList<string> caveats, string opening)
    {
        if (caveats.Count > 0)
        {
            report.Warn(string.Join(' ', caveats.Prepend(opening)));
        }
    }

    private static List<(SpannedCommand, RowPattern)> FindRows(
        CommandLine line, Sweep sweep, Flag[] flags, ParameterSpan[] spans, Report report, CancellationToken cancellation)
    {
        var rows = new List<(SpannedCommand, RowPattern)>();
        var unwatched = new ProgressLine(new Terminal(TextWriter.Null, TextWriter.Null, line.OpenInput, ShowsProgress: false), 1);
        for (int point = 0; point < sweep.Count; point++)
        {
            (Request request, Report blank) = sweep.Ask(point, unwatched, cancellation);
            var command = new SpannedCommand(line.Command, request, blank.Coordinates, flags, spans);
            rows.AddRange(command.FindRows(report).Select(row => (command, row)));
            if (rows.Count > MostFunctions)
            {
                throw new LimitExceededException($"There are more rows than the limit of {MostFunctions} functions. Make a list a span.");
            }
        }

        return rows;
    }
}
