namespace PsSymbolic.Numeric;

/// <summary>The pieces of the arrival and service rates that hold at one time.</summary>
internal readonly record struct RateSpan(RatePiece Arrival, RatePiece Service)
{
    public double End => Math.Min(Arrival.End, Service.End);

    /// <summary>A bound on the events per unit time.</summary>
    public double Upper => Arrival.Upper + Service.Upper;

    public (Chebyshev Arrival, Chebyshev Service) On(double from, double to) => (Arrival.Curve.On(from, to), Service.Curve.On(from, to));

    /// <summary>A bound on the mean number of events that the polynomials add or miss between two times.</summary>
    public double Doubt(double from, double to) => Arrival.Doubt(from, to) + Service.Doubt(from, to);
}
