namespace PsSymbolic.Host;

/// <summary>One panel of a plot.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public List<Curve> Curves { get; init; } = [];
}

/// <summary>A line through points, ascending in x.</summary>
internal sealed record Curve(string Label, IReadOnlyList<CurvePoint> Points, CurveStyle Style = CurveStyle.Line);

/// <summary>A point, and half the height of the band around it.</summary>
internal readonly record struct CurvePoint(double X, double Y, double Band = 0);

internal enum CurveStyle
{
    Line,

    /// <summary>An approximation or a bound.</summary>
    Dashed,

    /// <summary>Values that exist only at their points.</summary>
    Dotted,

    /// <summary>Points to pick out on the curve before.</summary>
    Marks,
}
