namespace PsSymbolic.Symbolic;

/// <summary>
/// The rate per job under processor sharing (Chen and Jordan), derived from the balance equations of the number of jobs. Their
/// solution is the same for every size law. Each form is derived when first needed.
/// </summary>
internal static class RateForms
{
    /// <summary>The capacity R, and the offered work A: the size that arrives per unit time.</summary>
    public static readonly Symbol Capacity = new("R"), Work = new("A");

    /// <summary>A number of jobs k, a rate x, the load, and the variable of a generating function.</summary>
    public static readonly Symbol Jobs = new("k"), Rate = new("x"), Load = new("rho"), Z = new("z");

    /// <summary>The generating function G of the jobs at a busy server, and the chance that there is one.</summary>
    public static readonly Symbol Unknown = new("G"), First = new("p1");

    /// <summary>The balance μ p(n+1) = λ p(n) for n ≥ 1, summed against zⁿ⁺¹, says that G equals this.</summary>
    public static Expr Balance => First * Z + Load * Z * Unknown;

    /// <summary>G, scaled so that G(1) = 1.</summary>
    public static Expr Busy => field ??= Normalized((Unknown - Balance).Solve(Unknown, Stable)[0]);

    /// <summary>R Σ p(n)/n = R ∫ G(z)/z dz over [0, 1].</summary>
    public static Expr TimeAverage => field ??= InWork(Capacity * (Busy / Z).Integrate(Z, 0, 1, Stable));

    /// <summary>The same mean under the weights n p(n), which is R G(1)/G′(1).</summary>
    public static Expr WeightedAverage => field ??= InWork(Capacity / Busy.Differentiate(Z, 1, Stable).Substitute(Z, 1));

    /// <summary>The chance of more than k jobs at a busy server: the coefficient of zᵏ in (1 − G)/(1 − z).</summary>
    public static Expr Miss => field ??= Coefficient((1 - Busy) / (1 - Z), Jobs).Substitute(Load, Work / Capacity);

    /// <summary>The chance of the rate x or more, with R/x jobs in place of its whole part.</summary>
    public static Expr InterpolatedTail => 1 - Miss.Substitute(Jobs, Capacity / Rate);

    /// <summary>∂R/∂m where the time average is m.</summary>
    public static Expr TimeMarginal => field ??= Marginal(TimeAverage);

    /// <summary>∂R/∂m where the weighted average is m.</summary>
    public static Expr WeightedMarginal => field ??= Marginal(WeightedAverage);

    /// <summary>∂R/∂p where the interpolated tail is p.</summary>
    public static Expr ProbabilityMarginal => field ??= Marginal(InterpolatedTail);

    /// <summary>∂R/∂x where the interpolated tail is fixed.</summary>
    public static Expr RateMarginal => field ??= (-InterpolatedTail.Differentiate(Rate, 1, Stable) * ProbabilityMarginal).Simplify(Stable);

    private static Assumptions Stable => field ??= Assumptions.Parse("0<rho<1, 0<A<R, x>0, k>0");

    /// <summary>
    /// The coefficient of zⁿ in a proper rational function whose only pole is at 1/ρ: minus the residue there of it over zⁿ⁺¹.
    /// </summary>
    public static Expr Coefficient(Expr function, Symbol power)
    {
        // With z = exp(w)/ρ, the power of ρ comes out whole.
        var w = Symbol.Unchecked("#w");
        Expr about = function.Simplify(Stable).Substitute(Z, Expr.Exp(w) / Load) * Expr.Exp(-power * w);
        return (-about).Residue(w, 0, Stable) * Expr.Pow(Load, power);
    }

    private static Expr Normalized(Expr function) => (function / function.Substitute(Z, 1)).Simplify(Stable);

    private static Expr InWork(Expr formula) => formula.Substitute(Load, Work / Capacity).Simplify(Stable);

    /// <summary>Differentiating f(R) = target gives f′(R) dR = d target.</summary>
    private static Expr Marginal(Expr measure) => (1 / measure.Differentiate(Capacity, 1, Stable)).Simplify(Stable);
}
