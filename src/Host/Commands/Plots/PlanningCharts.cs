namespace PsSymbolic.Host;

/// <summary>Charts of rates and capacities, and of a numeric inverse.</summary>
internal static class PlanningCharts
{
    public static Chart RateTail(PlotSource source)
    {
        // The true tail steps at the capacity over each number of jobs.
        double capacity = source.Request.ReadCapacity();
        IEnumerable<double> steps =
            Enumerable.Range(1, 60).SelectMany(jobs => new[] { capacity / jobs * (1 - 1e-6), capacity / jobs * (1 + 1e-6) });
        PlotSource dense = source.Ask("--rate", Sampling.Grid(capacity / 200, capacity, 200).Concat(steps).Order());
        return new Chart("The rate that a job gets", "rate x", "P(rate ≥ x)")
        {
            Curves =
            [
                new Curve("true", dense.Points("rate_tail", "rate")),
                new Curve("", source.Points("rate_tail", "rate"), CurveStyle.Marks),
                new Curve("interpolated", dense.Points("rate_tail_interpolated", "rate"), CurveStyle.Dashed),
            ],
        };
    }

    /// <summary>The answer as the traffic goes from a tenth to twice what was given; or, for a given capacity, as that does.</summary>
    public static Chart Capacity(PlotSource source)
    {
        bool findsCapacity = source.Value("capacity") is not null;
        Flag varied = findsCapacity ? ModelOptions.ArrivalRate : ModelOptions.Capacity;
        string[] quantities = findsCapacity ? ["capacity", "capacity_interpolated"] : ["arrival_rate"];
        var chart = findsCapacity
            ? new Chart("Least capacity that meets the target", "arrival rate", "capacity")
            : new Chart("Highest arrival rate that meets the target", "capacity", "arrival rate");
        if (source.Request.Number(varied) is not { } given || source.Value(quantities[0]) is not { } answer)
        {
            return chart;
        }

        // A percentile target takes a search at each point, and its curve is smooth.
        double[] places = Sampling.Grid(given / 10, 2 * given, source.Request.Text(Flag.Text("--quantile", "", "")) is null ? 95 : 9);
        PlotSource[] answers = [.. places.AsParallel().AsOrdered().Select(place => source.Roughly().Ask(varied.Name, [place]))];
        foreach (string quantity in quantities.Where(quantity => source.Value(quantity) is not null))
        {
            CurvePoint[] points = [.. places.Zip(answers, (place, there) => new CurvePoint(place, there.Value(quantity) ?? double.NaN))];
            chart.Curves.AddRange(quantity == quantities[0]
                ? [new Curve(quantity.Replace('_', ' '), points), new Curve("", [new CurvePoint(given, answer)], CurveStyle.Marks)]
                : [new Curve("interpolated", points, CurveStyle.Dashed)]);
        }

        double mean = source.Request.ReadSizes(new Report()).Mean;
        chart.Curves.Add(
            new Curve("load 1", [.. places.Select(x => new CurvePoint(x, findsCapacity ? x * mean : x / mean))], CurveStyle.Dashed));
        return chart;
    }

    public static Chart Inverse(PlotSource source)
    {
        CurvePoint[] asked = source.Points("value", "t");
        CurvePoint[] dense = asked;

        // An oscillation gets more points until its peaks are round.
        for (int count = 151; count < 5000 && (dense.Length < 100 || IsJagged(dense)); count = (3 * count) - 2)
        {
            CurvePoint[] more = source.Ask("--at", Sampling.Grid(asked[^1].X / count, asked[^1].X, count - 1)).Points("value", "t");
            if (more.Length == 0)
            {
                break;
            }

            dense = [.. dense.Concat(more).DistinctBy(point => point.X).OrderBy(point => point.X)];
        }

        return new Chart("Inverse Laplace transform", "t", "value")
        {
            Curves = [new Curve("", Peaks.Keep(dense)), new Curve("", asked.Length <= 20 ? asked : [], CurveStyle.Marks)],
        };
    }

    /// <summary>Whether some peak or trough stands out from both its neighbours by more than a hundredth of the picture.</summary>
    private static bool IsJagged(CurvePoint[] points)
    {
        double least = (points.Max(point => point.Y) - points.Min(point => point.Y)) / 100;
        return points.Zip(points[1..], points[2..])
            .Select(three => (Rise: three.Second.Y - three.First.Y, Fall: three.Second.Y - three.Third.Y))
            .Any(turn => turn.Rise * turn.Fall > 0 && Math.Min(Math.Abs(turn.Rise), Math.Abs(turn.Fall)) > least);
    }
}
