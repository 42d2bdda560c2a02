using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>A row that an answer has all over the spans: its quantity, and those of its coordinates that do not move with them.</summary>
internal sealed record RowPattern(string Quantity, Coordinate[] Coordinates)
{
    /// <summary>The pattern of a row that was given at this point, which no typed number is likely to equal.</summary>
    public static RowPattern Of(Row row, double[] point) =>
        new(row.Quantity, Array.FindAll(row.Coordinates, coordinate => coordinate.Word is not null || !point.Contains(coordinate.Number)));

    public bool Matches(string quantity, Coordinate[] coordinates) => quantity == Quantity && Coordinates.All(coordinates.Contains);

    public NumberRow? Find(Report report) => report.Rows.OfType<NumberRow>().FirstOrDefault(row => Matches(row.Quantity, row.Coordinates));

    /// <summary>
    /// The name of its function: the quantity, and the coordinates that tell it from the others, as in <c>quantile_p99</c>.
    /// </summary>
    public string Name(IEnumerable<RowPattern> all) => Quantity + string.Concat(Coordinates
        .Where(coordinate => all.Any(other => other.Quantity == Quantity && !other.Coordinates.Contains(coordinate)))
        .OrderBy(coordinate => coordinate.Name != "order")
        .Select(coordinate => coordinate switch
        {
            { Word: { } word } => "_" + word,
            { Name: "order" } => coordinate.Text,
            { Name: "p" } => "_p" + (100 * decimal.Parse(coordinate.Text, NumberStyles.Float, CultureInfo.InvariantCulture))
                .ToString("0." + new string('#', 28), CultureInfo.InvariantCulture),
            _ => $"_{coordinate.Name}{coordinate.Text}",
        })).Replace('.', '_').Replace('-', 'm');
}
