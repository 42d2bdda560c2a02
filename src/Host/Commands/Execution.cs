using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>Runs one command line: sweeps it, and prints its rows and remarks as they come.</summary>
internal sealed class Execution
{
    private readonly CommandLine _line;
    private readonly Terminal _terminal;
    private readonly Sweep _sweep;
    private readonly RowWriter _writer;
    private readonly ProgressLine _progress;
    private readonly List<string> _remarks = [];
    private readonly HashSet<string> _shown = [];
    private readonly Unanswered _unanswered = new();
    private readonly bool _embeds;
    private bool _started;

    public Execution(CommandLine line, Terminal terminal)
    {
        (_line, _terminal, _embeds, _sweep) = (line, terminal, Embedding.IsAsked(line), new Sweep(line));
        _progress = new ProgressLine(terminal, _embeds ? 1 : _sweep.Count);
        _writer = line.Read(OutputOptions.Format.Name) switch
        {
            "json" => new JsonRowWriter(terminal.Output, Application.Version, line.Inputs()),
            "csv" => new CsvRowWriter(terminal.Output),
            _ => new TableRowWriter(terminal.Output, _sweep.Columns, line.Command.SideBySide),
        };
    }

    public void Run(CancellationToken cancellation)
    {
        Plot? plot = _line.Read(OutputOptions.Plot.Name) is { } path ? new Plot(_line, path) : null;
        using WorkLog? log = _line.Read(OutputOptions.Explain.Name) is null ? null : WorkLog.Start();
        try
        {
            if (_embeds)
            {
                Print(Embedding.Answer(_line, _sweep, _progress, cancellation));
            }
            else
            {
                _sweep.Run(_progress, point => Take(point, plot), cancellation);
            }

            var closing = new Report();
            _unanswered.Close(closing, _sweep.Count);
            foreach (Flag flag in _line.Unread())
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
            _progress.Interrupt(Finish);
        }

        var drawing = new ProgressLine(_terminal, _sweep.Count, "plot ");
        try
        {
            plot?.Draw(_sweep.Columns, _unanswered.Count, drawing, cancellation);
        }
        finally
        {
            drawing.Interrupt(_terminal.Error.Flush);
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
        if (_started && plot is null && _terminal.HasNoReader?.Invoke() == true)
        {
            throw new NoReaderException();
        }

        if (point.Refusal is null)
        {
            Print(_unanswered.Before(point.Report));
            plot?.Take(point.Request, point.Report);
        }
        else if (_unanswered.Mark(point.Report.Coordinates, point.Refusal) is { } mark)
        {
            Print(mark);
        }
    }

    private void Print(Report report) => _progress.Interrupt(() =>
    {
        _started = true;
        _writer.Write(report.Rows);
        _terminal.Output.Flush();
        _remarks.AddRange(report.Remarks.FindAll(_shown.Add));
    });

    /// <summary>Remarks come after the rows, so that they do not break up a table on a terminal.</summary>
    private void Finish()
    {
        if (_started)
        {
            _writer.Finish(_remarks);
            _terminal.Output.Flush();
            _remarks.ForEach(remark => _terminal.Error.Write(remark + "\n"));
        }
    }
}
