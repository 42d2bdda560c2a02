using System.Globalization;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>Turns the text of a law, once taken apart, into the law.</summary>
internal static class LawReader
{
    public static JobSizes Read(LawSyntax law)
    {
        double Get(string? name) => Number(law.Value(name));
        double MeanOf(double stages) => law["mean"] is null ? stages / Require.Positive(Get("rate"), "rate") : Get("mean");
        bool HasMeanOrRate(string shape) => law.Has(shape, "mean") || law.Has(shape, "rate");

        return law.Name switch
        {
            "exp" when law.Has("mean") || law.Has("rate") => JobSizes.Exponential(MeanOf(1)),
            "exp" when law.Has([null]) && law[null]!.Value is { } bare => throw new InvalidInputException(
                $"The number in exp(…) could be a mean or a rate. Write exp(mean={Short(bare)}) or exp(rate={Short(bare)})."),
            "det" when law.Has([null]) => JobSizes.Deterministic(Get(null)),
            "erlang" when HasMeanOrRate("k") => JobSizes.Gamma(Order(Get("k")), MeanOf(Get("k"))),
            "gamma" when HasMeanOrRate("shape") => JobSizes.Gamma(Require.Positive(Get("shape"), "gamma shape"), MeanOf(Get("shape"))),
            "hyperexp" when law.Has("mean", "cv") => JobSizes.Hyperexponential(Get("mean"), Get("cv")),
            "uniform" when law.Has("min", "max") => JobSizes.Uniform(Get("min"), Get("max")),
            "pareto" when law.Has("shape", "min") => JobSizes.Pareto(Get("shape"), Get("min")),
            "pareto" when law.Has("shape", "min", "max") => JobSizes.Pareto(Get("shape"), Get("min"), Get("max")),
            "lomax" when law.Has("shape", "scale") => JobSizes.Lomax(Get("shape"), Get("scale")),
            "lognormal" when law.Has("mu", "sigma") => JobSizes.Lognormal(Get("mu"), Get("sigma")),
            "lognormal" when law.Has("mean", "cv") => JobSizes.LognormalWithMean(Get("mean"), Get("cv")),
            "weibull" when law.Has("shape", "scale") => JobSizes.Weibull(Get("shape"), Get("scale")),
            "ph" when law.Has("alpha", "T") => JobSizes.PhaseType(
                Array.ConvertAll(law.Vector("alpha"), Number), Array.ConvertAll(law.Matrix("T"), row => Array.ConvertAll(row, Number))),
            "mix" when law.Parts.Length > 0 => JobSizes.Mixture(law.Parts.Select(part => (Number(part.Weight), Read(part.Law)))),
            "lst" when law.Has([null]) => JobSizes.FromTransform(law.Value(null)),
            "general" => throw new InvalidInputException(
                "The law 'general' has symbolic moments, so it serves only to derive formulas. For numbers name a law, such as "
                    + "exp(mean=1)."),
            _ => throw new InvalidInputException(Form(law.Name) is { } form
                ? $"The law '{law.Name}' is written {form}."
                : $"There is no law {FormulaReader.Quote(law.Name)}. The laws are exp, det, erlang, gamma, hyperexp, uniform, pareto, "
                    + "lomax, lognormal, weibull, ph, mix and lst."),
        };
    }

    /// <summary>The exact mean of a law that has been read, or null if the engine has no formula for it.</summary>
    public static Expr? Mean(string text)
    {
        try
        {
            return SizeLaw.Parse(text).Mean;
        }
        catch (PsSymbolicException)
        {
            return null;
        }
    }

    /// <summary>The decimal that a number was written as. One of more than 13 digits has been rounded on its way here.</summary>
    public static Expr? Written(double value) =>
        double.Parse(value.ToString("G13", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) == value
            ? (Expr)Rational.FromDouble(value)
            : null;

    private static string? Form(string name) => name switch
    {
        "exp" or "exponential" => "exp(mean=1) or exp(rate=1)",
        "det" or "deterministic" or "constant" => "det(2), with the size alone",
        "erlang" => "erlang(k=2, mean=1) or erlang(k=2, rate=2)",
        "gamma" => "gamma(shape=0.5, mean=1) or gamma(shape=0.5, rate=0.5)",
        "hyperexp" or "hyperexponential" => "hyperexp(mean=1, cv=2)",
        "uniform" => "uniform(min=0.5, max=1.5)",
        "pareto" => "pareto(shape=2.5, min=1) or pareto(shape=1.1, min=1, max=1e6)",
        "lomax" => "lomax(shape=2.5, scale=1)",
        "lognormal" => "lognormal(mu=0, sigma=1) or lognormal(mean=1, cv=2)",
        "weibull" => "weibull(shape=0.5, scale=1)",
        "ph" => "ph(alpha=[1, 0], T=[[-2, 2], [0, -2]])",
        "mix" => "mix(0.6: exp(rate=3), 0.4: det(2)), with a weight before each law",
        "lst" => "lst(4/(2+s)^2), with the transform as a formula in s",
        _ => null,
    };

    private static string Short(Expr value) => value.ToString() is { Length: <= 30 } text ? text : "…";

    private static double Order(double order) => order >= 1 && double.IsInteger(order)
        ? order
        : throw new InvalidInputException(
            $"The Erlang order k must be a whole number from 1 on, not {Require.Show(order)}. For others use gamma.");

    private static double Number(Expr formula) => formula switch
    {
        Number(var value) => value.ToDouble(),
        _ when formula.FreeSymbols() is [var symbol, ..] => throw new InvalidInputException(
            $"The law has the symbol {FormulaReader.Quote(symbol.Name)} where a number is needed. Symbols serve only to derive formulas."),
        _ => TransformReader.Value(formula),
    };
}
