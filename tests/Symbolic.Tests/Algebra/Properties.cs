using System.Numerics;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>What the seeded properties of the engine share.</summary>
internal static class Properties
{
    /// <summary>The number of cases, which the variable PSSYM_ROUNDS multiplies for a long run.</summary>
    public static int Rounds(int usual) =>
        usual * (int.TryParse(Environment.GetEnvironmentVariable("PSSYM_ROUNDS"), out int times) ? times : 1);

    /// <summary>A result, or null for a refusal.</summary>
    public static Expr? Try(Func<Expr> work)
    {
        try
        {
            return work();
        }
        catch (PsSymbolicException)
        {
            return null;
        }
    }

    /// <summary>
    /// The value in x, y and z from 200-bit balls, or null where they cannot settle it, as at a pole or astride a branch cut.
    /// </summary>
    public static Complex? Value(Expr formula, Complex[] point)
    {
        Dictionary<Symbol, Expr> values = RandomFormulas.Symbols.Zip(point)
            .ToDictionary(pair => pair.First, pair => (Expr)pair.Second.Real + ((Expr)pair.Second.Imaginary * Expr.Sqrt(-1)));
        try
        {
            Ball ball = new BallArithmetic(200, CancellationToken.None).Evaluate(new FormulaGraph([formula.Substitute(values)], [], []));
            var value = new Complex(ball.Middle.Real.ToDouble(), ball.Middle.Imaginary.ToDouble());
            return !ball.IsUnknown && ball.Radius.Log2 < -60 && Complex.IsFinite(value) ? value : null;
        }
        catch (PsSymbolicException)
        {
            return null;
        }
    }

    /// <summary>Asserts a value where it can be settled, and returns how many were compared: 1 or 0.</summary>
    public static int Agree(Complex expected, Expr formula, Complex[] point, object subject, double tolerance = 1e-10)
    {
        if (Value(formula, point) is not { } actual)
        {
            return 0;
        }

        Formulas.AssertClose(expected, actual, tolerance, $"{subject} gave {formula}, which at {string.Join(", ", point)}");
        return 1;
    }
}
