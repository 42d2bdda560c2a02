namespace PsSymbolic.Host;

/// <summary>A sweep's rows against the swept option that has the most values. Quantities of one unit share a panel.</summary>
internal static class SweepCharts
{
    private const string Discipline = "discipline";
    private const int MostCurves = 14;
    private const int MostPanels = 5;

    public static IEnumerable<Chart> Of(List<PlotSource> sources, List<string> swept)
    {
        string across = swept.Where(column => column != Discipline)
            .MaxBy(column => sources.Select(source => source.Swept(column)).Distinct().Count())!;
        List<string> others = swept.FindAll(column => column != across && column != Discipline);
        var cells = sources.SelectMany(source => source.Numbers.Select(row => new
        {
            Unit = UnitOf(source, row.Quantity) is { } unit ? IsCompared(row) ? Name(row, swept) : unit : null,
            Label = Join(IsCompared(row) ? row[Discipline]!.Text.ToUpperInvariant() : Name(row, swept), source.Place(others)),
            Point = new CurvePoint(
                source.Swept(across).Number, row.Estimate.Value, source.Command.Name == "simulate" ? row.Estimate.Error : 0),
        }));
        var panels = cells.Where(cell => cell.Unit is not null).GroupBy(cell => cell.Unit!).ToList();
        var varying = panels.FindAll(panel => panel.DistinctBy(cell => cell.Point.Y).Skip(1).Any());
        panels = varying.Count > 0 ? varying : panels;
        foreach (var panel in panels.Take(MostPanels))
        {
            int count = panel.DistinctBy(cell => cell.Label).Count();
            string omitted = (count > MostCurves ? $" ({MostCurves} of {count} curves)" : "")
                + (panels.Count > MostPanels && panel == panels[0] ? $" ({MostPanels} of {panels.Count} panels)" : "");
            List<Curve> curves =
            [
                .. panel.GroupBy(cell => cell.Label).Take(MostCurves).Select(curve => new Curve(
                    curve.Key,
                    [.. curve.Select(cell => cell.Point).OrderBy(point => point.X)],
                    curve.Count() > 25 ? CurveStyle.Line : CurveStyle.Dotted)),
            ];
            double[] places = [.. curves[0].Points.Select(point => point.X)];
            string name = across.Replace('_', ' ');
            yield return new Chart($"{char.ToUpperInvariant(panel.Key[0])}{panel.Key[1..]} by {name}{omitted}", name, panel.Key)
            {
                LogX = Sampling.IsWide(places, 30) && places[places.Length / 2] < places[^1] / 5,
                LogY = Sampling.IsWide(curves.SelectMany(curve => curve.Points).Select(point => point.Y), 200),
                Curves = curves,
            };
        }
    }

    /// <summary>What a quantity measures, or null for one that is not drawn.</summary>
    private static string? UnitOf(PlotSource source, string quantity) => quantity switch
    {
        "mean" when source.Command.Name == "queue" => "jobs present",
        "mean" or "quantile" when source.Request.Has(JobOptions.Slowdown) => "slowdown",
        "mean" or "quantile" or "fluid_sojourn" or "poisson_mean" => "time",
        "queue_mean" or "fluid_queue" => "jobs present",
        "tail" or "probability" or "finite_probability" or "rate_tail" or "rate_tail_interpolated" => "probability",
        "time_average" or "job_average" or "weighted_average" => "rate",
        "capacity" or "capacity_interpolated" => "capacity",
        "marginal" => "marginal capacity",
        "arrival_rate" => "arrival rate",
        "value" => "value",
        _ => null,
    };

    /// <summary>Where disciplines are compared, each quantity has a panel and each discipline a curve.</summary>
    private static bool IsCompared(NumberRow row) => row[Discipline] is not null;

    private static string Join(params IEnumerable<string> parts) => string.Join(", ", parts.Where(part => part.Length > 0));

    private static string Name(NumberRow row, List<string> swept)
    {
        IEnumerable<string> coordinates = row.Coordinates
            .Where(at => !swept.Contains(at.Name) && at.Name is not ("p" or "size" or "found" or Discipline))
            .Select(at => $"{at.Name.Replace('_', ' ')} {at.Brief}");
        string name = row["p"] is { } level ? $"p{Digits.Brief(100 * level.Number)}" : row.Quantity.Replace('_', ' ');
        return Join(coordinates.Prepend(name));
    }
}
