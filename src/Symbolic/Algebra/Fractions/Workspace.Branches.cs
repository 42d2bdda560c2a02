using System.Numerics;

namespace PsSymbolic.Symbolic;

// Roots and logarithms, on their principal branches. A factor leaves one only if the assumptions prove it not negative.
internal sealed partial class Workspace
{
    private const int MostRootDegree = 64;

    public Fraction Pow(Fraction value, Fraction exponent)
    {
        if (exponent.IsNumber && exponent.Scale.Denominator <= MostRootDegree)
        {
            return exponent.Scale.Abs().Numerator <= FormulaLimits.Exponent
                ? Root(value, (int)exponent.Scale.Denominator).Pow((int)exponent.Scale.Numerator)
                : throw Monomial.TooHigh();
        }

        if (value.Vanishes())
        {
            Sign sign = Signs.Of(exponent);
            return sign == Sign.Positive ? Fraction.Zero
                : sign == Sign.Negative ? throw Rational.DivisionByZero()
                : Opaque(Expr.Pow(Expr.Zero, exponent.ToExpr())).Value;
        }

        return Exp(exponent * Log(value));
    }

    public Fraction Root(Fraction radicand, int degree)
    {
        if (degree == 1 || radicand.OrZero().IsZero)
        {
            return degree == 1 ? radicand : Fraction.Zero;
        }

        (List<(Fraction Base, int Exponent)> parts, Fraction rest) = SplitPositive(radicand);
        Fraction product = rest.SameAs(Fraction.One) ? rest : RootGenerator(rest, degree);
        foreach ((Fraction value, int exponent) in parts)
        {
            var power = new Rational(exponent, degree);
            int order = (int)power.Denominator;
            Fraction root = order == 1 ? value : AsGenerator(value) switch
            {
                { Kind: GeneratorKind.Exp } exp when Signs.Of(exp.Argument).IsWithin(Sign.Real) => Exp(exp.Argument / order),
                { Kind: GeneratorKind.Root } inner => RootGenerator(inner.Argument, inner.Degree * order),
                _ => RootGenerator(value, order),
            };
            product *= root.Pow((int)power.Numerator);
        }

        return product;
    }

    /// <summary>One of the two square roots, for a formula that is the same with either.</summary>
    public Fraction EitherSquareRoot(Fraction radicand)
    {
        FactorPower[] halves = [.. radicand.Factored().Factors.Select(p => p with { Exponent = p.Exponent >> 1 })
            .Where(p => p.Exponent != 0)];
        var outside = new Fraction(this, Rational.One, Polynomial.One, halves);
        return outside * Root(radicand.Factored() / outside / outside, 2);
    }

    public Fraction Log(Fraction argument)
    {
        if (argument.Vanishes())
        {
            throw new InvalidInputException("The formula takes the logarithm of zero.");
        }

        (List<(Fraction Base, int Exponent)> parts, Fraction rest) = SplitPositive(argument);
        Fraction sum = rest.SameAs(Fraction.One) ? Fraction.Zero : LogGenerator(rest);
        foreach ((Fraction value, int exponent) in parts)
        {
            sum += exponent * (AsGenerator(value) switch
            {
                { Kind: GeneratorKind.Exp } exp when Signs.Of(exp.Argument).IsWithin(Sign.Real) => exp.Argument,
                { Kind: GeneratorKind.Root } root => Log(root.Argument) / root.Degree,
                _ => LogGenerator(value),
            });
        }

        return sum;
    }

    public Fraction Abs(Fraction value)
    {
        if (Signs.Of(value).IsWithin(Sign.Real))
        {
            return Signs.Of(value) switch
            {
                var sign when sign.IsWithin(Sign.NotNegative) => value,
                var sign when sign.IsWithin(Sign.NotPositive) => -value,
                _ => value.Scale.Abs() * Root(SquaredFactors(value), 2),
            };
        }

        Fraction unit = value / value.Scale;
        return value.Scale.Abs() * Named(Expr.Abs(unit.ToExpr()), GeneratorKind.Opaque, unit).Value;
    }

    // The squares are not multiplied out, where the relation of a root inside would hide them.
    private Fraction SquaredFactors(Fraction value) =>
        new(this, Rational.One, Polynomial.One, Array.ConvertAll(value.Factored().Factors, p => p with { Exponent = 2 * p.Exponent }));

    private Generator? AsGenerator(Fraction value) =>
        value is { Scale.IsOne: true, Body.IsConstant: true, Factors: [{ Exponent: 1, Factor.Variable: >= 0 and int index }] }
            ? this[index]
            : null;

    // value = Others · Π Baseᴱˣᵖᵒⁿᵉⁿᵗ, where no base is negative.
    private (List<(Fraction Base, int Exponent)> Parts, Fraction Others) SplitPositive(Fraction value)
    {
        List<(Fraction, int)> parts = [];
        void AddPrimes(BigInteger whole, int side) =>
            parts.AddRange(Integers.Factor(whole).Select(prime => ((Fraction)(Rational)prime.Base, side * prime.Exponent)));

        AddPrimes(value.Scale.Abs().Numerator, 1);
        AddPrimes(value.Scale.Denominator, -1);

        List<FactorPower> undecided = [];
        int sign = value.Scale.Sign;
        foreach ((Factor factor, int exponent) in value.Factored().Factors)
        {
            Sign known = Signs.Of(factor);
            if (known.IsWithin(Sign.NotNegative) || known.IsWithin(Sign.NotPositive))
            {
                bool turns = !known.IsWithin(Sign.NotNegative);
                parts.Add((turns ? -Of(factor) : Of(factor), exponent));
                sign = turns && exponent % 2 != 0 ? -sign : sign;
            }
            else if (known.IsWithin(Sign.Real) && exponent % 2 == 0)
            {
                parts.Add((new Fraction(this, Rational.One, Polynomial.One, [new(factor, 2)]), exponent / 2));
            }
            else
            {
                undecided.Add(new(factor, exponent));
            }
        }

        return (parts, new Fraction(this, sign, Polynomial.One, [.. undecided]));
    }

    private Generator? Find(GeneratorKind kind, Fraction argument) =>
        _generators.Find(g => g.Kind == kind && !g.IsRetired && g.Argument.SameAs(argument));

    private Fraction LogGenerator(Fraction argument) => (Find(GeneratorKind.Log, argument) ?? Add(GeneratorKind.Log, argument)).Value;

    private Fraction RootGenerator(Fraction radicand, int degree)
    {
        Generator? known = Find(GeneratorKind.Root, radicand);
        if (known is null || known.Degree % degree != 0)
        {
            int finest = (int)Integers.Lcm(known?.Degree ?? 1, degree);
            Generator root = finest <= Monomial.MostExponent ? Add(GeneratorKind.Root, radicand) : throw Monomial.TooHigh();
            Relate(root, finest, radicand);
            if (known is not null)
            {
                Retire(known, root.Value.Pow(finest / known.Degree));
            }

            known = root;
        }

        return known.Value.Pow(known.Degree / degree);
    }
}
