using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>Charts of sojourn times and busy periods.</summary>
internal static class TimeCharts
{
    /// <summary>Curves follow the jobs until only this share is left, unless the user asks about fewer.</summary>
    private const double Rarest = 1e-3;

    /// <summary>If the far tail is this many times the median, time gets a logarithmic axis.</summary>
    private const double WideTimes = 60;

    public static IEnumerable<Chart> Compare(PlotSource source)
    {
        (Request rough, JobOptions job) = (source.Roughly().Request, JobOptions.Read(source.Request));
        var comparison = new DisciplineComparison(rough.ReadModel(new Report(), Discipline.ProcessorSharing));
        List<Labelled> times = CompareCommand.Steady(rough, comparison, [job], new Report())
            .ConvertAll(one => new Labelled(Name(one.Model.Discipline), one.Time));
        string whose = job.Size is { } size ? $"a job of size {Digits.Brief(size)}"
            : job.Band is null ? "a random job"
            : "a job of the band";
        return [Tails(source, $"{job.Measure} of {whose}", times), Slowdown(source, source.Request.ReadDisciplines())];
    }

    /// <summary>The tail of the distribution behind the answer, with the answer's own points marked on it.</summary>
    public static Chart Tails(PlotSource source, string title)
    {
        CurvePoint[] marks = [.. source.Points("tail", "t"), .. Quantiles(source)];

        // A curve that stops short of the far tail needs few digits, and comes much sooner with them.
        PlotSource drawn = marks.All(mark => mark.Y > Rarest / 2)
            ? source.Roughly().Ask("--quantiles", [0.5], "--at", "--moments")
            : source;
        List<object> subjects = drawn.Report.Subjects.Count > 0 ? drawn.Report.Subjects : source.Report.Subjects;
        Chart chart = Tails(source, title, [.. subjects.OfType<TimeDistribution>().Select(time => new Labelled("", time))]);
        chart.Curves.Add(new Curve("", marks, CurveStyle.Marks));
        return chart;
    }

    public static Chart Simulated(PlotSource source)
    {
        double deepest = Math.Min(Rarest, Quantiles(source).Select(point => point.Y).DefaultIfEmpty(1).Min());
        double[] levels = [0.01, .. Sampling.Grid(0.97, deepest, 120, logarithmic: true).Select(tail => 1 - tail)];
        CurvePoint[] points = [.. Quantiles(source.Ask(DistributionOptions.Quantiles.Name, levels))];
        double median = points.FirstOrDefault(point => point.Y <= 0.5).X;
        string measure = source.Request.Has(JobOptions.Slowdown) ? "slowdown" : "sojourn time";
        return Axes(source, source.Value("finite_probability") is null ? $"Simulated {measure}" : "Simulated busy period") with
        {
            LogX = points.Length > 0 && Sampling.IsWide([median, points[^1].X], WideTimes),
            LogY = true,
            Curves = [new Curve("", points), new Curve("", [.. source.Points("tail", "t"), .. Quantiles(source)], CurveStyle.Marks)],
        };
    }

    private static Chart Axes(PlotSource source, string title) =>
        source.Request.Has(JobOptions.Slowdown) ? new(title, "slowdown x", "P(slowdown > x)") : new(title, "time t", "P(time > t)");

    private static string Name(Discipline discipline) => discipline.ShortName().ToUpperInvariant();

    private static IEnumerable<CurvePoint> Quantiles(PlotSource source) =>
        source.Points("quantile", "p").Where(point => double.IsFinite(point.Y)).Select(point => new CurvePoint(point.Y, 1 - point.X));

    private static Chart Tails(PlotSource source, string title, List<Labelled> times)
    {
        CancellationToken cancellation = source.Request.Cancellation;
        double finite = source.Value("finite_probability") ?? 1;
        double[] Reach(TimeDistribution time, params double[] levels) =>
            [
                .. Sampling.Evaluate(levels, level => time.Quantile(level * finite, cancellation).Value, cancellation)
                    .Select(point => point.Y),
            ];

        double[] asked = times.Count > 1 ? [] : [.. source.Points("tail", "t").Concat(Quantiles(source)).Select(point => point.X)];
        double[] ends = [.. times.Select(time => 1.1 * Reach(time.Time, 1 - Rarest).Concat(asked).DefaultIfEmpty(0).Max())];
        double[] medians = [.. times.SelectMany(time => Reach(time.Time, 0.5))];
        var chart = Axes(source, title) with { LogX = Sampling.IsWide([.. medians, .. ends], WideTimes), LogY = true };
        double start = chart.LogX
            ? times.SelectMany(time => Reach(time.Time, 0.1)).Concat(medians).Concat(asked).Where(time => time > 0).Min() / 2
            : 0;
        for (int i = 0; i < times.Count && ends[i] > start; i++)
        {
            TimeDistribution time = times[i].Time;
            double? Tail(double t) => time.Tail(t, cancellation) is var tail && tail.Error < tail.Value / 2 ? tail.Value : null;
            chart.Curves.Add(
                new Curve(times[i].Label, Sampling.Refine(Sampling.Grid(start, ends[i], 48, chart.LogX), chart.LogX, Tail, cancellation)));
        }

        return chart;
    }

    /// <summary>The mean sojourn time over the time needed alone, for all sizes but the rarest.</summary>
    private static Chart Slowdown(PlotSource source, Discipline[] disciplines)
    {
        CancellationToken cancellation = source.Request.Cancellation;
        JobSizes sizes = source.Request.ReadSizes(new Report());
        double least = sizes.Mean / 2, most = 1.5 * sizes.Mean;
        while (sizes.Tail(least) < 0.95 && least > 1e-6 * sizes.Mean)
        {
            least /= 1.5;
        }

        while (sizes.Tail(most) > Rarest)
        {
            most *= 1.5;
        }

        double[] grid = Sampling.Grid(least, most, 48, logarithmic: true);
        var curves = new List<Curve>();
        foreach (Discipline discipline in disciplines)
        {
            QueueModel model = source.Request.ReadModel(new Report(), discipline);
            double? Ratio(double size) => model.Slowdown(size).Mean(cancellation).Value;
            curves.Add(new Curve(Name(discipline), Sampling.Refine(grid, logX: true, Ratio, cancellation)));
        }

        return new Chart("Slowdown by size", "job size", "mean time / time alone")
        {
            LogX = true,
            LogY = Sampling.IsWide(curves.SelectMany(curve => curve.Points).Select(point => point.Y), 30),
            Curves = curves,
        };
    }

    private sealed record Labelled(string Label, TimeDistribution Time);
}
