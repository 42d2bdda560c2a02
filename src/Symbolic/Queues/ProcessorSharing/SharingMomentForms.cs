namespace PsSymbolic.Symbolic;

/// <summary>
/// The moments of the processor-sharing sojourn time for any size law, from the series in s of <see cref="SharingTheorem"/>, in forms
/// where all that cancels has already done so. Transforms are in the service time u. Each form is derived when first needed.
/// </summary>
/// <remarks>
/// The law enters by the transform e = (1 − β)/(b₁q) of a residual size and by ē = 1 − e, and the load by ρ and 1 − ρ, each a symbol
/// of its own. Then ψ = q(1 − ρe) = q(1 − ρ + ρē).
/// </remarks>
internal static class SharingMomentForms
{
    private static readonly Symbol Q = new("q"), S = new("s"), Psi = new("psi"), Residual = new("e1"), Complement = new("e2");
    private static readonly Symbol Load = new("rho"), Idle = new("idle"), Odds = new("r"), U = new("u"), Found = new("n"), G = new("g");
    private static readonly Symbol[] Inverses = [new("g1"), new("g2"), new("g3")];

    /// <summary>What a transform depends on: q, ψ, e, ē, ρ and 1 − ρ.</summary>
    public static Symbol[] Node => [Q, Psi, Residual, Complement, Load, Idle];

    /// <summary>What <see cref="MeanAndVariance"/> depends on: the inverses of the <see cref="Deviations"/>, u, n, ρ, 1 − ρ.</summary>
    public static Symbol[] Job => [.. Inverses, U, Found, Load, Idle];

    /// <summary>The stationary mean over u. The first coefficient of 1/v is this over q².</summary>
    public static Expr Slowdown => field ??= (Coefficient(SharingTheorem.ReciprocalSojourn(Q, S, Psi, Idle), 1) * Q * Q).Simplify();

    private static Expr PsiOfResidual => Q * (1 - (Load * Residual));

    private static Expr PsiOfComplement => Q * (Idle + (Load * Complement));

    /// <summary>The transform of the stationary variance, which is c₁² − 2c₂ for 1/v = 1 + c₁s + c₂s² + ….</summary>
    public static Expr StationaryVariance() => OverPsi(
        2 * ((Slowdown * Slowdown / Expr.Pow(Q, 3)) - Coefficient(SharingTheorem.ReciprocalSojourn(Q, S, Psi, Idle), 2)), PsiOfComplement);

    /// <summary>The transform of the first coefficient of 1/v. Each later one, here and below, is the one before over ψ.</summary>
    public static Expr Stationary() => Slowdown / (Q * Q);

    /// <summary>The same for Z = 1/δ.</summary>
    public static Expr Alone() => Coefficient(SharingTheorem.ReciprocalDelta(Q, S, Psi), 1);

    /// <summary>The same for φZ, or with <paramref name="complement"/> for (1 − φ)Z.</summary>
    public static Expr Shared(bool complement)
    {
        Expr shared = Alone() * SharingTheorem.FoundFactor(Alone(), Coefficient(SharingTheorem.Work(Q, S, Psi, Idle), 1), Load);
        return complement
            ? OverPsi(Alone() - shared, PsiOfComplement.Substitute(Idle, 1 - Load))
            : OverPsi(shared, PsiOfResidual);
    }

    /// <summary>The factor of e/q² in a transform as q grows. It is the roughest term: its curvature jumps at an atom.</summary>
    public static Expr Roughness(Expr transform) => (transform * Q * Q)
        .Substitute(Psi, PsiOfResidual).Substitute(Complement, 1 - Residual).Differentiate(Residual).Substitute(Residual, 0).Simplify();

    /// <summary>
    /// g/q², g/q³ and g²/q³, where q/ψ = c(1 + ρg). The slowdown c is 1 for a short job and the stationary one for a long job, so that
    /// g is only what is random in the job's time.
    /// </summary>
    public static Expr[] Deviations(bool isLong)
    {
        Expr g = OverPsi(((Q / ((isLong ? Slowdown : 1) * Psi)) - 1) / Load, isLong ? PsiOfComplement : PsiOfResidual);
        return [g / Expr.Pow(Q, 2), g / Expr.Pow(Q, 3), g * g / Expr.Pow(Q, 3)];
    }

    /// <summary>The mean and variance for a job that finds n others, from ln δ + n ln φ, and then their slopes in the inverses.</summary>
    public static Expr[] MeanAndVariance(bool isLong)
    {
        Expr psi = Q / ((isLong ? Slowdown : 1) * (1 + (Load * G)));
        Expr Inverted(Expr transform, Expr first) => first + Expr.Add(Enumerable.Range(1, 2).Select(k =>
            Expr.Pow(S, k) * Inverse(Coefficient(transform, k).Substitute(Psi, psi), k + 1).Substitute(Idle, 1 - Load)));

        Expr z = Inverted(SharingTheorem.ReciprocalDelta(Q, S, Psi), 1), w = Inverted(SharingTheorem.Work(Q, S, Psi, Idle), 1 - Load);

        // Each part is written in the one parameter that keeps its digits: the odds ρ/(1 − ρ), ρ itself, or 1 − ρ.
        Expr Cumulant(Expr transform, int order, Expr load) =>
            (Expr.Pow(-1, order) * Expr.Ln(transform).Differentiate(S, order).Substitute(S, 0))
            .Substitute(Load, isLong ? Odds / (1 + Odds) : load).Simplify().Substitute(Odds, Load / Idle);

        Expr Total(int order) => Cumulant(1 / z, order, Load) + (Found * Cumulant(SharingTheorem.FoundFactor(z, w, Load), order, 1 - Idle));
        (Expr mean, Expr variance) = (Total(1), Total(2));
        return [mean, variance, mean.Differentiate(Inverses[0]), .. Inverses.Select(inverse => variance.Differentiate(inverse))];
    }

    private static Expr Coefficient(Expr function, int order, Symbol? variable = null) =>
        (order == 0 ? function : function.Differentiate(variable ?? S, order)).Substitute(variable ?? S, 0)
        / (Rational)Integers.Factorial(order);

    // A fraction over ψ, whose numerator is simplified with ψ written out.
    private static Expr OverPsi(Expr fraction, Expr psi) => (fraction * Psi).Substitute(Psi, psi).Simplify() / Psi;

    // The inverse of a polynomial in g over q² or q³.
    private static Expr Inverse(Expr transform, int power)
    {
        Expr polynomial = (transform * Expr.Pow(Q, power)).Simplify();
        Expr[] inverses = power == 2 ? [U, Inverses[0]] : [U * U / 2, Inverses[1], Inverses[2]];
        return Expr.Add(inverses.Select((inverse, degree) => Coefficient(polynomial, degree, G) * inverse));
    }
}
