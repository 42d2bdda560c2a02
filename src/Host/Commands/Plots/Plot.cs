namespace PsSymbolic.Host;

/// <summary>
/// What <c>--plot</c> draws. A single answer, or a few, become whole curves; a longer sweep is drawn against its swept option.
/// </summary>
internal sealed class Plot
{
    private const int MostOverlaid = 4;
    private readonly List<PlotSource> _sources = [];
    private readonly CommandLine _line;
    private readonly string _path;

    public Plot(CommandLine line, string path)
    {
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidInputException($"--plot draws SVG, so its file must end in .svg, which {Spelling.Quote(path)} does not.");
        }

        SafeFile.Check(path);
        (_line, _path) = (line, path);
    }

    public void Take(Request request, Report report) => _sources.Add(new PlotSource(_line.Command, request, report));

    /// <summary>Computes the curves and writes the file.</summary>
    public void Draw(List<string> swept, int unanswered, ProgressLine progress, CancellationToken cancellation)
    {
        bool overlaid = _sources.Count == 1 || swept is ["discipline"]
            || (_sources.Count <= MostOverlaid && _line.Command.Name is "sojourn" or "busy-period" or "queue");
        List<Chart> charts = overlaid ? Overlay(swept, progress, cancellation) : [.. SweepCharts.Of(_sources, swept)];
        charts.RemoveAll(chart => !SvgFigure.CanDraw(chart));
        if (charts.Count == 0)
        {
            throw new InvalidInputException(
                "This answer has no curve for --plot to draw. Give a numeric option a list or range, or leave --plot out.");
        }

        string gaps = unanswered == 0 ? "" : $" (no answer at {unanswered} of {unanswered + _sources.Count} points)";
        charts[0] = charts[0] with { Title = charts[0].Title + gaps };
        byte[] figure = SvgFigure.Draw(charts, Caption());
        cancellation.ThrowIfCancellationRequested();
        SafeFile.Write(_path, figure);
    }

    private static IEnumerable<Chart> ChartsOf(PlotSource source) => source.Command.Name switch
    {
        "sojourn" => [TimeCharts.Tails(source, JobOptions.Read(source.Request).Measure)],
        "busy-period" => [TimeCharts.Tails(source, "Busy period")],
        "compare" => source.Request.Has(Buckets.Option) ? BucketCharts.Of(source) : TimeCharts.Compare(source),
        "queue" => [QueueCharts.Length(source, "mean", "variance")],
        "simulate" =>
            source.Has("queue_mean", "t") ? [QueueCharts.Length(source, "queue_mean", "queue_variance")] : [TimeCharts.Simulated(source)],
        "surge" => SurgeCharts.Of(source),
        "throughput" => [PlanningCharts.RateTail(source)],
        "capacity" => [PlanningCharts.Capacity(source)],
        _ => source.Has("value", "t") ? [PlanningCharts.Inverse(source)] : [],
    };

    private static Curve LabelWith(string place, Curve curve) => place.Length == 0 || curve.Style == CurveStyle.Marks
        ? curve
        : curve with { Label = curve.Label.Length > 0 ? $"{place}: {curve.Label}" : place };

    private List<Chart> Overlay(List<string> swept, ProgressLine progress, CancellationToken cancellation)
    {
        var charts = new List<Chart>();
        foreach (PlotSource taken in _sources)
        {
            PlotSource source = taken with { Request = taken.Request.Under(progress.ForPoint(), cancellation) };
            string place = source.Place(swept);
            foreach (Chart chart in ChartsOf(source))
            {
                IEnumerable<Curve> curves = chart.Curves.Select(curve => LabelWith(place, curve));
                int known = charts.FindIndex(other => other.Title == chart.Title);
                Chart merged = chart with { Curves = [.. known < 0 ? [] : charts[known].Curves, .. curves] };
                charts.RemoveAll(other => other.Title == chart.Title);
                charts.Insert(known < 0 ? charts.Count : known, merged);
            }
        }

        return charts;
    }

    /// <summary>The command line, with files by their bare names.</summary>
    private string Caption() => $"pssym {_line.Command.Name} " + string.Join(' ', _line.Command.Flags
        .Where(flag => _line.Peek(flag.Name) is not null)
        .Select(flag => (Flag: flag, Value: flag.Placeholder == "FILE" ? Path.GetFileName(_line.Peek(flag.Name)) : _line.Peek(flag.Name)))
        .Select(given => given.Flag.Kind == FlagKind.Argument ? given.Value : $"{given.Flag.Name} {given.Value}".TrimEnd()));
}
