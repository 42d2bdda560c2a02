namespace PsSymbolic.Host;

/// <summary>Chooses where to evaluate a curve.</summary>
internal static class Sampling
{
    private const int Halvings = 5;
    private const int MostPoints = 400;

    /// <summary>A chord may stray from the curve by this share of the picture's height.</summary>
    private const double Straying = 0.002;

    public static double[] Grid(double from, double to, int steps, bool logarithmic = false) =>
    [
        .. Enumerable.Range(0, steps + 1)
            .Select(i => i == steps ? to : logarithmic ? from * Math.Pow(to / from, (double)i / steps) : from + ((to - from) * i / steps)),
    ];

    /// <summary>The function at each place, in parallel. A place where it is refused is left out.</summary>
    public static List<CurvePoint> Evaluate(IEnumerable<double> places, Func<double, double?> function, CancellationToken cancellation) =>
    [
        .. places.AsParallel().AsOrdered().WithCancellation(cancellation)
            .Select(x => new CurvePoint(x, Attempt(function, x) ?? double.NaN))
            .Where(point => double.IsFinite(point.Y)),
    ];

    /// <summary>A positive function for a logarithmic axis, with more points where it bends, so that a jump comes out upright.</summary>
    public static List<CurvePoint> Refine(double[] grid, bool logX, Func<double, double?> function, CancellationToken cancellation)
    {
        List<CurvePoint> points = Evaluate(grid, function, cancellation);
        double height = points.Count > 0 ? Math.Log(points.Max(point => point.Y) / points.Min(point => point.Y)) : 0;
        for (int round = 0; round < Halvings && points.Count < MostPoints; round++)
        {
            var places = new SortedSet<double>();
            for (int i = 1; i + 1 < points.Count; i++)
            {
                (CurvePoint left, CurvePoint middle, CurvePoint right) = (points[i - 1], points[i], points[i + 1]);
                double share = logX ? Math.Log(middle.X / left.X) / Math.Log(right.X / left.X) : (middle.X - left.X) / (right.X - left.X);
                if (Math.Abs(Math.Log(middle.Y / left.Y) - (share * Math.Log(right.Y / left.Y))) > Straying * height)
                {
                    places.UnionWith([(left.X + middle.X) / 2, (middle.X + right.X) / 2]);
                }
            }

            points = [.. points.Concat(Evaluate(places, function, cancellation)).OrderBy(point => point.X)];
        }

        return points;
    }

    /// <summary>Whether positive values span so much that a logarithmic axis shows them better.</summary>
    public static bool IsWide(IEnumerable<double> values, double ratio) =>
        values.Where(double.IsFinite).ToArray() is { Length: > 0 } finite && finite.Min() > 0 && finite.Max() > ratio * finite.Min();

    private static double? Attempt(Func<double, double?> function, double x)
    {
        try
        {
            return function(x);
        }
        catch (PsSymbolicException)
        {
            return null;
        }
    }
}
