namespace PsSymbolic.Numeric;

/// <summary>What is known of a random time besides its transform. Each fact is optional, and widens what can be computed.</summary>
public sealed record TransformFacts
{
    /// <summary>
    /// A fixed time that is added to the one whose transform is given. Keep a factor exp(−ds) out of the transform, and give d here.
    /// </summary>
    public double Delay { get; init; }

    /// <summary>
    /// A length whose multiples, counted from the delay, hold all later atoms and kinks, or with which the density oscillates. Without it,
    /// the distribution is taken to have no such pattern finer than a hundredth of the time asked for.
    /// </summary>
    public double? Period { get; init; }

    /// <summary>
    /// A rate r above 0 such that the transform is analytic, and may be called, for Re s &gt; −r. Moments need it, and so do the digits of
    /// a far tail. Default: 0, for a tail that may be heavy.
    /// </summary>
    public double DecayRate { get; init; }

    /// <summary>The error of the transform's values, relative to them or to 1. Default: 1e-14.</summary>
    public double Precision { get; init; } = 1e-14;

    /// <summary>The error to stay under: absolute for probabilities, relative for moments. Default: 1e-8.</summary>
    public double Tolerance { get; init; } = 1e-8;
}
