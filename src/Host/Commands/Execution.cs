using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>Runs one command line: sweeps it, and prints its rows and remarks as they come.</summary>
internal sealed class Execution
{
    private readonly CommandLine line;
    private readonly Terminal terminal;
    private readonly Sweep sweep;
    private readonly RowWriter writer;
    private readonly ProgressLine progress;
    private readonly List<string> remarks = [];
    private readonly HashSet<string> shown = [];
    private readonly Unanswered unanswered = new();
    private readonly bool embeds;
    private bool started;

    public Execution(CommandLine line, Terminal terminal)
    {
        (this.line, this.terminal, embeds, sweep) = (line, terminal, Embedding.IsAsked(line), new Sweep(line));
        progress = new ProgressLine(terminal, embeds ? 1 : sweep.Count);
        writer = line.Read(OutputOptions.Format.Name) switch
        {
            "json" => new JsonRowWriter(terminal.Output, Application.Version, line.Inputs()),
            "csv" => new CsvRowWriter(terminal.Output),
            _ => new TableRowWriter(terminal.Output, sweep.Columns, line.Command.SideBySide),
        };
    }

    public void Run(CancellationToken cancellation)
    {
        Plot? plot = line.Read(OutputOptions.Plot.Name) is { } path ? new Plot(line, path) : null;
        using WorkLog? log = line.Read(OutputOptions.Explain.Name) is null ? null : WorkLog.Start();
        try
        {
            if (embeds)
            {
                Print(Embedding.Answer(line, sweep, progress, cancellation));
            }
            else
            {
                sweep.Run(progress, point => Take(point, plot), cancellation);
            }

            var closing = new Report();
            unanswered.Close(closing, sweep.Count);
            foreach (Flag flag in line.Unread())
            {
                closing.Warn($"{flag.Name} has no effect on this answer.");
            }

            if (log is not null)
            {
                Explain(log, closing);
            }

            Print(closing);
        }
        finally
        {
            progress.Interrupt(Finish);
        }

        var drawing = new ProgressLine(terminal, sweep.Count, "plot ");
        try
        {
            plot?.Draw(sweep.Columns, unanswered.Count, drawing, cancellation);
        }
        finally
        {
            drawing.Interrupt(terminal.Error.Flush);
        }
    }

    // The routes are sorted, since threads reach them in any order.
    private static void Explain(WorkLog log, Report report)
    {
        foreach (WorkEntry entry in log.Entries.OrderBy(entry => entry.Route + entry.Unit, StringComparer.OrdinalIgnoreCase))
        {
            string runs = entry.Runs == 1 ? "1 run" : FormattableString.Invariant($"{entry.Runs:N0} runs");
            report.Note(FormattableString.Invariant($"route: {entry.Route}; {runs}, {entry.Work:N0} {entry.Unit}."));
        }

        if (report.Remarks.TrueForAll(remark => remark.StartsWith(Report.Warning, StringComparison.Ordinal)))
        {
            report.Note("route: each row's method says all; no numeric engine counted any work.");
        }
    }

    private void Take(Sweep.Answered point, Plot? plot)
    {
        // A plot is still wanted when the rows no longer are.
        if (started && plot is null && terminal.HasNoReader?.Invoke() == true)
        {
            throw new NoReaderException();
        }

        if (point.Refusal is null)
        {
            Print(unanswered.Before(point.Report));
            plot?.Take(point.Request, point.Report);
        }
        else if (unanswered.Mark(point.Report.Coordinates, point.Refusal) is { } mark)
        {
            Print(mark);
        }
    }

    private void Print(Report report) => progress.Interrupt(() =>
    {
        started = true;
        writer.Write(report.Rows);
        terminal.Output.Flush();
        remarks.AddRange(report.Remarks.FindAll(shown.Add));
    });

    /// <summary>Remarks come after the rows, so that they do not break up a table on a terminal.</summary>
    private void Finish()
    {
        if (started)
        {
            writer.Finish(remarks);
            terminal.Output.Flush();
            remarks.ForEach(remark => terminal.Error.Write(remark + "\n"));
        }
    }
}
