namespace PsSymbolic.Symbolic;

/// <summary>
/// The theorem from which every processor-sharing sojourn formula here is derived (Yashkov, 1983; 2006, (2.3) to (2.9)). With
/// ψ(q) = q − λ + λβ(q), the function Z(s, u) = 1/δ has the transform ψ/(q(ψ − s)) in the service time u, and
/// 1/v = 1 + s/(1 − ρ) ∫₀ᵘ Z. A job that finds n others has the transform δφⁿ, where v = (1 − ρ)δ/(1 − ρφ).
/// </summary>
internal static class SharingTheorem
{
    public static Expr Exponent(Expr q, Expr arrivalRate, Expr sizeTransform) => q - arrivalRate + (arrivalRate * sizeTransform);

    /// <summary>The transform of Z in u.</summary>
    public static Expr ReciprocalDelta(Expr q, Expr s, Expr psi) => psi / (q * (psi - s));

    /// <summary>The transform of W = (1 − ρ)/v in u, where idle is 1 − ρ.</summary>
    public static Expr Work(Expr q, Expr s, Expr psi, Expr idle) => (idle + (s * ReciprocalDelta(q, s, psi))) / q;

    /// <summary>The transform of 1/v in u.</summary>
    public static Expr ReciprocalSojourn(Expr q, Expr s, Expr psi, Expr idle) => Work(q, s, psi, idle) / idle;

    /// <summary>φ, the factor for each job found, from Z and W.</summary>
    public static Expr FoundFactor(Expr reciprocalDelta, Expr work, Expr load) => (1 - (work / reciprocalDelta)) / load;

    /// <summary>∂δ/∂u while no job can be as short as u: a Bernoulli equation, from δ = 1 (Yashkov, 2006, (3.4)).</summary>
    public static Expr DeltaSlope(Expr delta, Expr s, Expr arrivalRate) => (arrivalRate * Expr.Pow(delta, 2)) - ((s + arrivalRate) * delta);
}
