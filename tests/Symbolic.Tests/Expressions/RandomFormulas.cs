namespace PsSymbolic.Symbolic.Tests;

/// <summary>Seeded formulas in x, y and z over the whole grammar.</summary>
internal sealed class RandomFormulas(int seed, bool realOnly)
{
    public static readonly Symbol[] Symbols = [new("x"), new("y"), new("z")];

    private readonly Random random = new(seed);

    public Expr Next(int depth = 4)
    {
        while (true)
        {
            try
            {
                return Build(depth);
            }
            catch (PsSymbolicException)
            {
                // It divided by zero; draw another.
            }
        }
    }

    private Expr Build(int depth)
    {
        Expr Part() => Build(depth - 1);
        Expr Fraction() => new Rational(random.Next(-9, 10), random.Next(1, 5));

        return random.Next(depth == 0 ? 5 : realOnly ? 24 : 20) switch
        {
            0 => Fraction(),
            1 => random.Next(4) == 0 ? Expr.Pi : random.Next(4) == 0 ? Expr.E : random.Next(1, 5),
            2 or 3 or 4 => Symbols[random.Next(3)],
            5 or 6 => Part() + Part(),
            7 or 8 => Part() - Part(),
            9 or 10 => Part() * Part(),
            11 or 12 => Part() / Part(),
            13 => -Part(),
            14 => Expr.Pow(Part(), Fraction()),
            15 => Expr.Pow(Part(), Build(0)),
            16 => Expr.Sqrt(Part()),
            17 => Expr.Exp(Part()),
            18 or 19 => FunctionCall.Of((FunctionKind)random.Next((int)FunctionKind.Min), Part()),
            20 => Expr.Min(Part(), Part()),
            21 => Expr.Max(Part(), Part()),
            22 => Expr.Mod(Part(), Part()),
            _ => Expr.If(new Comparison(Part(), (Relation)random.Next(6), Part()), Part(), Part()),
        };
    }
}
