using System.Numerics;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>Seeded formulas in x, y and z that tend to cancel, and points that are biased to where they do.</summary>
internal sealed class HardFormulas(int seed, bool isReal)
{
    private static readonly Symbol X = RandomFormulas.Symbols[0], Y = RandomFormulas.Symbols[1];

    private readonly RandomFormulas formulas = new(seed, isReal);
    private readonly Random random = new(seed + 1);

    public static int Rounds => int.TryParse(Environment.GetEnvironmentVariable("PSSYM_ROUNDS"), out int rounds) ? rounds : 1;

    public Expr Next()
    {
        while (true)
        {
            Expr f = formulas.Next(random.Next(2, 5));
            try
            {
                Expr formula = random.Next(5) switch
                {
                    0 => (f - f.Substitute(X, Y)) / (X - Y),
                    1 => (f.Substitute(X, X + Y) - f) * formulas.Next(1),
                    2 => (f - f.Substitute(X, 0)) / X,
                    _ => f,
                };
                if (!formula.FreeSymbols().IsEmpty)
                {
                    return formula;
                }
            }
            catch (PsSymbolicException)
            {
                // It divided by zero; draw another.
            }
        }
    }

    public Complex[] Point()
    {
        double decades = random.Next(8) switch { < 3 => 0.5, < 5 => 3, < 7 => 12, _ => 160 };
        double Draw() => (random.Next(4) == 0 ? -1 : 1) * Math.Pow(10, decades * ((2 * random.NextDouble()) - 1));
        Complex[] point = [.. Enumerable.Range(0, 3).Select(_ => new Complex(Draw(), isReal || random.Next(5) == 0 ? 0 : Draw()))];
        point[1] = random.Next(4) == 0 ? point[0] * (1 + Math.Pow(10, -15 * random.NextDouble())) : point[1];
        return point;
    }
}
