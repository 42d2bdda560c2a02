using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A component at one s and u, as Weight · exp((s + Lag) u) + Rest, where s + Lag is the rightmost root of ψ(q) = s.</summary>
/// <param name="Lag">The root less s.</param>
/// <param name="Weight">The residue at that root.</param>
/// <param name="Rest">All the rest, which stays bounded as s grows.</param>
/// <param name="Head">exp(−Lag · u)/Weight: the first term of the reciprocal, without its delay.</param>
/// <param name="Delay">exp(−su).</param>
/// <param name="Drift">The relative error of the first part.</param>
/// <param name="Noise">The round-off of the rest.</param>
internal readonly record struct Split(Complex Lag, Complex Weight, Complex Rest, Complex Head, Complex Delay, double Drift, double Noise)
{
    public static Split Of(Complex s, Complex lag, Complex weight, Complex rest, double service, double drift, double noise) =>
        new(lag, weight, rest, Complex.Exp(-lag * service) / weight, Complex.Exp(-s * service), drift, noise);
}

/// <summary>
/// The truncation error of a <see cref="Split.Rest"/> found by inversion, as two functions of s that are smooth like it.
/// Carried through the outer inversion they keep their size, where a bound on their modulus would be magnified.
/// </summary>
internal readonly record struct RestChange(Complex InPhase, Complex InQuadrature)
{
    public double Size => InPhase.Size + InQuadrature.Size;

    /// <summary>From the windowed sums above and below the real axis.</summary>
    public static RestChange Of(Complex upper, Complex lower) => new(upper + lower, Complex.ImaginaryOne * (upper - lower));
}

/// <summary>Gives the splits of one component for one service time.</summary>
internal interface ISplitSource
{
    /// <summary>Fills <paramref name="splits"/>, and <paramref name="changes"/> if it has any.</summary>
    void Evaluate(ReadOnlySpan<Complex> s, Span<Split> splits, Span<RestChange> changes);
}
