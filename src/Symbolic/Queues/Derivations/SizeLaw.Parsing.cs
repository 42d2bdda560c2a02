namespace PsSymbolic.Symbolic;

public sealed partial class SizeLaw
{
    private static readonly string[] Forms =
    [
        "exp(mean=) or exp(rate=)", "det(SIZE)", "erlang(k=, mean=) or erlang(k=, rate=)", "gamma(shape=, mean=) or gamma(shape=, rate=)",
        "hyperexp(mean=, cv=)", "uniform(min=, max=)", "pareto(shape=, min=) or pareto(shape=, min=, max=)", "lomax(shape=, scale=)",
        "lognormal(mu=, sigma=) or lognormal(mean=, cv=)", "weibull(shape=, scale=)", "ph(alpha=[..], T=[[..]])", "mix(p: LAW, 1-p: LAW)",
        "lst(FORMULA in s)", "general",
    ];

    /// <summary>
    /// Reads a law such as <c>exp(rate=mu)</c>, <c>det(u)</c>, <c>mix(p: exp(rate=a), 1-p: det(d))</c> or <c>general</c>.
    /// </summary>
    /// <exception cref="InvalidInputException">The text names no law, or not its parameters.</exception>
    public static SizeLaw Parse(string text)
    {
        // The parts of a mixture share one budget.
        using var budget = Budget.Begin(CancellationToken.None);
        return From(LawSyntax.Parse(text));
    }

    private static string NameOf(string form) => form.Split('(')[0];

    private static SizeLaw From(LawSyntax law)
    {
        Expr Rate(Expr shape) => law["rate"] is not null ? law.Value("rate")
            : law.Value("mean") == Expr.Zero ? throw new InvalidInputException("In the size law, the mean must be positive.")
            : shape / law.Value("mean");

        Expr Of(string? name) => law.Value(name);
        bool HasScale(params string[] others) => law.Has([.. others, "mean"]) || law.Has([.. others, "rate"]);
        return law.Name switch
        {
            "general" when law.Has() => General,
            "exp" when HasScale() => Exponential(Rate(1)),
            "det" when law.Has([null]) => Deterministic(Of(null)),
            "erlang" when HasScale("k") => Of("k") is Number { Value.IsInteger: false }
                ? throw new InvalidInputException("An Erlang law has a whole number k of phases. Use gamma(shape=, ...) for another shape.")
                : Gamma($"erlang(k={Of("k")}, rate={Rate(Of("k"))})", Of("k"), Rate(Of("k"))),
            "gamma" when HasScale("shape") => Gamma(Of("shape"), Rate(Of("shape"))),
            "hyperexp" when law.Has("mean", "cv") => HyperExponential(Of("mean"), Of("cv")),
            "uniform" when law.Has("min", "max") => Uniform(Of("min"), Of("max")),
            "pareto" when law.Has("shape", "min") || law.Has("shape", "min", "max") => Pareto(Of("shape"), Of("min"), law["max"]?.Value),
            "lomax" when law.Has("shape", "scale") => Lomax(Of("shape"), Of("scale")),
            "weibull" when law.Has("shape", "scale") => Weibull(Of("shape"), Of("scale")),
            "lognormal" when law.Has("mean", "cv") =>
                Lognormal($"lognormal(mean={Of("mean")}, cv={Of("cv")})", Of("mean"), 1 + Expr.Pow(Of("cv"), 2), Of("cv")),
            "lognormal" when law.Has("mu", "sigma") => Lognormal(
                $"lognormal(mu={Of("mu")}, sigma={Of("sigma")})",
                Expr.Exp(Of("mu") + (Expr.Pow(Of("sigma"), 2) / 2)),
                Expr.Exp(Expr.Pow(Of("sigma"), 2)),
                Of("sigma")),
            "ph" when law.Has("alpha", "T") => PhaseType(law.Vector("alpha"), law.Matrix("T")),
            "mix" when !law.Parts.IsEmpty => Mixture(law.Parts.Select(part => (part.Weight, From(part.Law)))),
            "lst" when law.Has([null]) => FromTransform(Of(null), new Symbol("s")),
            _ => throw new InvalidInputException(Array.Find(Forms, form => NameOf(form) == law.Name) is { } usage
                ? $"Write the law '{law.Name}' as {usage}."
                : $"There is no law {FormulaReader.Quote(law.Name)}. The laws are {string.Join(", ", Forms.Select(NameOf))}."),
        };
    }
}
