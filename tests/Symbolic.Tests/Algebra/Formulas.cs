using System.Numerics;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>Shorthand for tests that read <c>input, "result"</c>.</summary>
internal static class Formulas
{
    public static readonly Symbol X = new("x"), S = new("s"), T = new("t");

    public static Assumptions Given(string conditions) => conditions == "" ? Assumptions.None : Assumptions.Parse(conditions);

    /// <summary>A formula in which i is √−1.</summary>
    public static Expr Read(string text) => Expr.Parse(text).Substitute(new Symbol("i"), Expr.Sqrt(-1));

    public static string Text(Expr formula) => formula.ToString().Replace(" ", "", StringComparison.Ordinal);

    /// <summary>The value at a point written as <c>a=1,b=2</c>.</summary>
    public static Complex At(Expr formula, string point = "")
    {
        string[][] pairs = [.. point.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('='))];
        Complex[] values = [.. pairs.Select(pair => new Evaluator([Expr.Parse(pair[1])], []).At(Array.Empty<Complex>()))];
        return new Evaluator([formula], [.. pairs.Select(pair => new Symbol(pair[0]))]).At(values);
    }

    public static void AssertClose(Complex expected, Complex actual, double tolerance = 1e-10, object? subject = null) =>
        Assert.True((expected - actual).Magnitude <= tolerance * Math.Max(1, expected.Magnitude), $"{subject}: {actual} is not {expected}");
}
