namespace PsSymbolic.Numeric;

/// <summary>The job of interest, and the queue that it finds.</summary>
internal sealed record FollowedJob(SurgeModel Model, SurgeQueueLength Found, SurgeJob Kind, double Size)
{
    /// <summary>When it arrives.</summary>
    public double Start => Found.Time;

    /// <summary>The most others that it may find.</summary>
    public int MostFound => Found.Lowest + Found.Probabilities.Length - 1;

    /// <summary>The share of the server that goes to <paramref name="others"/> other jobs.</summary>
    public double OthersShare(int others) => Kind == SurgeJob.Real ? others / (others + 1.0) : Math.Min(others, 1);

    /// <summary>
    /// The relative error of a mean over the paths, from the queue found and from the rates during the stay. The rarity is 1 for a far
    /// tail or a high moment.
    /// </summary>
    public double Distortion(PathError stay, double rarity = 1) => Found.Rounding + rarity * (Found.RateError.Relative + stay.Relative);

    /// <summary>The error that the same leave in a probability.</summary>
    public double ErrorIn(PathError stay, double probability) =>
        Math.Min(Found.Distance + stay.Absolute, Found.Lost + Distortion(stay) * Math.Abs(probability));
}

/// <summary>
/// The function g(t) = ((t − Origin)/Unit)^Order between two times, in which nearly all of a time V lies. Its mean is g(From) plus the
/// integral of P(V &gt; t) dg(t).
/// </summary>
internal readonly record struct MomentWeight(int Order, double Origin, double From, double To)
{
    /// <summary>A scale that keeps high orders from overflowing.</summary>
    public double Unit => Math.Max(To - Origin, Origin - From);

    public double At(double time) => Math.Pow((time - Origin) / Unit, Order);

    /// <summary>The integral of |dg| over the part of a stretch that lies in the range.</summary>
    public double Variation(double from, double to)
    {
        (from, to) = (Math.Clamp(from, From, To), Math.Clamp(to, From, To));
        double turn = At(Math.Clamp(Origin, from, to));
        return Math.Abs(At(to) - turn) + Math.Abs(turn - At(from));
    }
}
