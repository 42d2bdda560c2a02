using System.Numerics;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>A formula's value at a point in ball arithmetic, as it is written, and its condition number by differences there.</summary>
internal sealed record Reference(BigComplex Exact, double Condition, bool IsReal)
{
    public Complex Value => Exact.ToComplex();

    /// <summary>Null where the formula has no value that so many bits can settle, or is on a jump.</summary>
    public static Reference? Of(Expr formula, Symbol[] inputs, Complex[] point, int bits = 768)
    {
        var graph = new FormulaGraph([formula], inputs, []);
        Ball[] exact = [.. point.Select(x => Ball.Exactly(BigComplex.From(x, bits)))];
        Ball At(int moved) => new BallArithmetic(bits, default).Evaluate(
            graph, [.. exact.Select((x, i) => i == moved ? x + (x * Math.ScaleB(1, -80)) : x)]);

        Ball value = At(-1);
        if (!(value.Radius.Log2 < value.Size.Log2 - 120) && !value.IsZero)
        {
            return null;
        }

        Ball[] changes = [.. inputs.Select((_, i) => At(i) - value)];
        double condition = changes.Sum(change => change.Middle.IsZero ? 0 : Math.Pow(2, change.Size.Log2 - value.Size.Log2 + 80));
        return changes.Any(change => change.IsUnknown) || !(condition < 1e20)
            ? null
            : new Reference(value.Middle, condition, IsReal: !value.ImaginaryPart().IsClearOfZero);
    }

    public double Distance(Complex value) => !Complex.IsFinite(Value) ? Complex.IsFinite(value) ? double.PositiveInfinity : 0
        : Complex.IsFinite(value) ? (Exact - BigComplex.From(value, 64)).Log2 is var gap && gap > Exact.Log2 - 110 ? Math.Pow(2, gap) : 0
        : double.NaN;

    /// <summary>The error of a result, as a share of the 10⁻¹³·(1 + κ) that is promised.</summary>
    public double Share(Complex value) => Distance(value) is var distance and not 0
        ? distance / ((1e-13 * (1 + Condition) * Value.Magnitude) + 2e-305)
        : 0;

    /// <summary>Whether a real result is right: NaN if the value is plainly not real, and otherwise within the promise.</summary>
    public bool Accepts(double value) => IsReal ? Share(value) <= 1 : double.IsNaN(value) || Share(value) <= 1;
}
