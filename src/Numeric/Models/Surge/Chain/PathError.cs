namespace PsSymbolic.Numeric;

/// <summary>What the errors of the rates can do to the law of the path so far.</summary>
/// <param name="Traffic">The events and their errors. These bound the chance that the path has changed.</param>
/// <param name="Squared">Σ error²/events: the variance of the likelihood ratio, which grows far more slowly.</param>
/// <param name="Stray">The errors of stretches that have next to no events, and so no likelihood ratio.</param>
internal readonly record struct PathError(Traffic Traffic, double Squared, double Stray)
{
    /// <summary>How far out a probability may lie. A path's likelihood ratio grows with that. These pass a tail of 1e-20.</summary>
    private const double MostDeviations = 10, MostArrivals = 40;

    /// <summary>A bound on the change of any probability.</summary>
    public double Absolute => Math.Min(Traffic.Error, Math.Sqrt(Squared) + Stray);

    /// <summary>The relative change of a probability that lies no further out than that.</summary>
    public double Relative => MostDeviations * Absolute
        + (Traffic.ArrivalError > 0 ? MostArrivals * Traffic.ArrivalError / Math.Max(Traffic.Arrivals, Traffic.ArrivalError) : 0);

    public PathError Plus(Traffic step) =>
        (this with { Traffic = Traffic + step }).Plus(step.Arrivals, step.ArrivalError).Plus(step.Services, step.ServiceError);

    /// <summary>
    /// A bound on the change of a function's mean, from its standard deviation (by Cauchy and Schwarz) and from what one more event
    /// adds to it.
    /// </summary>
    public double OfMean(double deviation, double perEvent) =>
        Math.Min(Traffic.Error * perEvent, Math.Sqrt(Squared) * deviation + Stray * perEvent);

    private PathError Plus(double events, double miscount) =>
        miscount < 1e-9 * events ? this with { Squared = Squared + miscount / events * miscount } : this with { Stray = Stray + miscount };
}
