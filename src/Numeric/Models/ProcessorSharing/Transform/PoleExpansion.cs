using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A component at one s and u, as Residue · exp(qu) + Remainder, where q is the rightmost root of ψ(q) = s.</summary>
/// <param name="RootOffset">The root less s.</param>
/// <param name="Residue">The residue at that root.</param>
/// <param name="Remainder">All the rest, which stays bounded as s grows.</param>
/// <param name="Head">exp(−RootOffset · u)/Residue: the first term of the reciprocal, without its delay.</param>
/// <param name="Delay">exp(−su).</param>
/// <param name="Precision">The relative error of the first part.</param>
/// <param name="RoundOff">The round-off of the remainder.</param>
internal readonly record struct PoleExpansion(
    Complex RootOffset, Complex Residue, Complex Remainder, Complex Head, Complex Delay, double Precision, double RoundOff)
{
    public static PoleExpansion Of(
        Complex s, Complex offset, Complex residue, Complex remainder, double service, double precision, double roundOff) =>
        new(offset, residue, remainder, Complex.Exp(-offset * service) / residue, Complex.Exp(-s * service), precision, roundOff);
}

/// <summary>
/// The truncation error of a <see cref="PoleExpansion.Remainder"/> found by inversion, as two functions of s that are smooth like it.
/// Carried through the outer inversion they keep their size, where a bound on their modulus would be magnified.
/// </summary>
internal readonly record struct RemainderChange(Complex InPhase, Complex InQuadrature)
{
    public double Size => InPhase.Size + InQuadrature.Size;

    /// <summary>From the windowed sums above and below the real axis.</summary>
    public static RemainderChange Of(Complex upper, Complex lower) => new(upper + lower, Complex.ImaginaryOne * (upper - lower));
}

/// <summary>Gives the expansions of one component for one service time.</summary>
internal interface IPoleExpander
{
    /// <summary>Fills <paramref name="expansions"/>, and <paramref name="changes"/> if it has any.</summary>
    void Evaluate(ReadOnlySpan<Complex> s, Span<PoleExpansion> expansions, Span<RemainderChange> changes);
}
