namespace PsSymbolic.Host;

/// <summary>Thins a curve to what a picture can show, without losing a peak or a trough.</summary>
internal static class Peaks
{
    /// <summary>About one for each pixel across.</summary>
    public const int Columns = 600;

    /// <summary>The first, last, lowest and highest point of each column, and the top of its band. The points ascend in x.</summary>
    public static CurvePoint[] Keep(IReadOnlyList<CurvePoint> points, int columns = Columns) =>
    [
        .. points.GroupBy(point => Math.Floor(columns * (point.X - points[0].X) / (points[^1].X - points[0].X))).SelectMany(column => new[]
        {
            column.First(), column.MinBy(point => point.Y), column.MaxBy(point => point.Y), column.MaxBy(point => point.Y + point.Band),
            column.Last(),
        }.Distinct().OrderBy(point => point.X)),
    ];
}
