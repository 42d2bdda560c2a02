namespace PsSymbolic.Numeric;

/// <summary>The pieces of the arrival and service rates that hold at one time.</summary>
internal readonly record struct RateSpan(RatePiece Arrival, RatePiece Service)
{
    public double End => Math.Min(Arrival.End, Service.End);

    /// <summary>A bound on the events per unit time.</summary>
    public double Upper => Arrival.Upper + Service.Upper;

    public (Chebyshev Arrival, Chebyshev Service) On(double from, double to) => (Arrival.Curve.On(from, to), Service.Curve.On(from, to));

    /// <summary>A bound on the mean number of events that the polynomials add or miss between two times.</summary>
    public double Miscount(double from, double to) => Arrival.Miscount(from, to) + Service.Miscount(from, to);

    public Traffic Between(double from, double to) =>
        new(Arrival.Events(from, to), Service.Events(from, to), Arrival.Miscount(from, to), Service.Miscount(from, to));
}

/// <summary>The mean numbers of arrivals and of possible services in a stretch of time, and bounds on their errors.</summary>
internal readonly record struct Traffic(double Arrivals, double Services, double ArrivalError, double ServiceError)
{
    public double Events => Arrivals + Services;

    public double Error => ArrivalError + ServiceError;

    public static Traffic operator +(Traffic a, Traffic b) =>
        new(a.Arrivals + b.Arrivals, a.Services + b.Services, a.ArrivalError + b.ArrivalError, a.ServiceError + b.ServiceError);
}
