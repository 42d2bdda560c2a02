using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>The slowdown by band of sizes: a panel for each percentile, and in it a line for each discipline.</summary>
internal static class BucketCharts
{
    public static IEnumerable<Chart> Of(PlotSource source)
    {
        JobSizes sizes = source.Request.ReadSizes(new Report());
        CurvePoint Point(NumberRow row) =>
            new(new SizeBand(row["min_size"]!.Number, row["max_size"]!.Number).Quantile(sizes, 0.5), row.Estimate.Value);
        string quantity = source.Has("quantile", "p") ? "quantile" : "mean";
        foreach (IGrouping<Coordinate?, NumberRow> panel in source.Rows(quantity).GroupBy(row => row["p"]))
        {
            string name = panel.Key is { } level ? $"p{Digits.Brief(100 * level.Number)} slowdown" : "mean slowdown";
            List<Curve> curves =
            [
                .. panel.GroupBy(row => row["discipline"]!.Brief)
                    .Select(rows => new Curve(rows.Key, [.. rows.Select(Point)], CurveStyle.Dotted)),
            ];
            yield return new Chart($"{name} by job size", "job size (median of each band)", name)
            {
                LogX = Sampling.IsWide(curves.SelectMany(curve => curve.Points).Select(point => point.X), 10),
                LogY = Sampling.IsWide(panel.Select(row => row.Estimate.Value), 10),
                Curves = curves,
            };
        }
    }
}
