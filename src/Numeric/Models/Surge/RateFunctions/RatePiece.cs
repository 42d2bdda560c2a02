namespace PsSymbolic.Numeric;

/// <summary>A stretch of time on which a rate is a polynomial, up to a known error.</summary>
/// <param name="Curve">The polynomial, which holds from its start up to, but not at, its end.</param>
/// <param name="Error">How far the rate may lie from the polynomial.</param>
/// <param name="Slack">The events that may be miscounted because a jump at the end is placed only to round-off.</param>
internal sealed record RatePiece(Chebyshev Curve, double Error, double Slack = 0) : IStretch
{
    public double Start => Curve.Start;

    public double End => Curve.End;

    public bool IsConstant => Curve.Degree == 0;

    /// <summary>The rate is at most this on the whole piece.</summary>
    public double Upper { get; } = Curve.Level + Curve.Spread + Error;

    public double At(double time) => Math.Max(0, Curve.At(time));

    /// <summary>The mean number of events between two times of the piece.</summary>
    public double Events(double from, double to) =>
        (to - from) * (IsConstant || (from == Start && to == End) ? Curve : Curve.On(from, to)).Mean;

    /// <summary>A bound on ∫ |rate − polynomial| between two times of the piece, with the round-off of expanding it again.</summary>
    public double Miscount(double from, double to) =>
        (Error + 4 * Curve.Degree * Estimate.Epsilon * Upper) * (to - from) + (to == End ? Slack : 0);
}
