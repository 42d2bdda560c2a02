using System.Numerics;

namespace PsSymbolic.Symbolic;

// Products of generators: exponentials merge into one, and so do roots and logarithms where no branch is crossed.
internal sealed partial class Typesetter
{
    private readonly Dictionary<Powers, Expr> _exponentials = [];
    private readonly Dictionary<(int Variable, int Exponent), Expr> _powers = [];

    private Expr Term(BigInteger coefficient, Monomial monomial)
    {
        int[] variables = monomial.Variables();
        Budget.Charge(150L * (1 + variables.Length));
        if (Array.TrueForAll(variables, variable => space[variable].Kind == GeneratorKind.Symbol))
        {
            var factors = new Expr[variables.Length + 1];
            factors[0] = (Rational)coefficient;
            variables = variables.Length > 1 ? ByName(variables) : variables;
            for (int i = 0; i < variables.Length; i++)
            {
                factors[i + 1] = PowerOf(variables[i], monomial[variables[i]]);
            }

            return Expr.Multiply(factors);
        }

        var product = new ProductParts(coefficient);
        Array.ForEach(variables, variable => product.Multiply(variable, monomial[variable]));
        return Assemble(product);
    }

    private Expr PowerOf(int variable, int exponent)
    {
        if (!_powers.TryGetValue((variable, exponent), out Expr? power))
        {
            Generator generator = space[variable];
            _powers[(variable, exponent)] = power = exponent != 1 ? Expr.Pow(PowerOf(variable, 1), exponent) : generator.Kind switch
            {
                GeneratorKind.Log => Expr.Ln(Write(generator.Argument)),
                GeneratorKind.Sin => Expr.Sin(Write(generator.Argument)),
                GeneratorKind.Cos => Expr.Cos(Write(generator.Argument)),
                GeneratorKind.Root => RootOf(generator),
                _ => generator.Formula!,
            };
        }

        return power;
    }

    private Expr RootOf(Generator root) =>
        root is { Degree: 2, Argument: { Scale.IsOne: true, Factors: [{ Exponent: 2 } square] } } &&
            space.Signs.Of(square.Factor).IsWithin(Sign.Real)
            ? Expr.Abs(Write(space.Of(square.Factor)))
            : Expr.Pow(Write(root.Argument), new Rational(1, root.Degree));

    private Expr Assemble(ProductParts product)
    {
        Budget.Charge(200);
        List<Expr> front = [], back = [];
        List<Generator> squareRoots = [];
        Powers exponentials = product.Powers;
        foreach (int variable in ByName(Monomial.Max(exponentials.Above, exponentials.Below).Variables()))
        {
            (Generator generator, int exponent) = (space[variable], exponentials.Above[variable] - exponentials.Below[variable]);
            if (generator is { Kind: GeneratorKind.Root, Degree: 2 } && exponent == 1 &&
                space.Signs.Of(generator.Argument) == Sign.Positive)
            {
                squareRoots.Add(generator);
            }
            else if (generator.Kind == GeneratorKind.Sin &&
                exponentials.Above[variable + 1] - exponentials.Below[variable + 1] == -exponent)
            {
                back.Add(Expr.Pow(Expr.Tan(PowerOf(variable, 1).Operands[0]), exponent));
                exponentials = exponentials.Times(variable + 1, exponent);
            }
            else if (generator.Kind != GeneratorKind.Exp && exponent != 0)
            {
                (Place(generator.Formula) < 2 ? front : back).Add(PowerOf(variable, exponent));
            }
        }

        front.AddRange(product.Sums.Select(sum => Expr.Pow(sum.Sum, sum.Exponent)));
        Expr wave = Exponential(exponentials);
        if (squareRoots.Count == 0 && back.Count == 0 && wave is Number or FunctionCall)
        {
            return Expr.Multiply([product.Scale, .. front, wave]);
        }

        Expr apart = Merged([product.Scale, .. front, .. squareRoots.Select(root => PowerOf(root.Index, 1)), .. back, wave]);
        if (squareRoots.Count < 2)
        {
            return apart;
        }

        Expr together = Expr.Sqrt(Write(squareRoots.Aggregate(Fraction.One, (radicand, root) => radicand * root.Argument)));
        return Shorter(Merged([product.Scale, .. front, together, .. back, wave]), apart);
    }

    // Powers of one base add their exponents, on every branch: √x/x is 1/√x. The same goes for a base turned round under a whole power.
    private Expr Merged(List<Expr> parts)
    {
        List<Expr> factors = [.. parts.SelectMany(part => part is Product ? part.Operands : [part])];
        for (int i = 1; i < factors.Count; i++)
        {
            if (factors[i] is not Power(var value, var exponent) || exponent is Number { Value.IsInteger: true } || value is Number)
            {
                continue;
            }

            for (int j = 1; j < factors.Count; j++)
            {
                (Expr other, Expr times) = factors[j] is Power power ? (power.Base, power.Exponent) : (factors[j], Expr.One);
                bool isTurned = other is Sum && value is Sum && times is Number { Value.IsInteger: true } && space.Of(other + value).IsZero;
                if (j != i && (other == value || isTurned))
                {
                    factors[0] *= isTurned ? Expr.Pow(Expr.MinusOne, times) : Expr.One;
                    (factors[i], factors[j]) = (Expr.Pow(value, Write(space.Of(exponent + times))), Expr.One);
                    break;
                }
            }
        }

        return Expr.Multiply(factors);
    }

    // The exponentials among some powers, as exp(a) · Π xᵇ.
    private Expr Exponential(Powers powers)
    {
        powers = powers.Only(IsExponential);
        if (powers.IsOne || _exponentials.TryGetValue(powers, out Expr? known))
        {
            return powers.IsOne ? Expr.One : _exponentials[powers];
        }

        Fraction argument = JoinLogarithms(Fraction.Sum(Monomial.Max(powers.Above, powers.Below).Variables()
            .Select(variable => space[variable].Argument * (powers.Above[variable] - powers.Below[variable]))));
        List<Expr> factors = [];
        foreach (Generator log in Array.FindAll(argument.Generators, IsLogarithm))
        {
            if (LinearCoefficient(argument, log) is { } exponent)
            {
                factors.Add(Expr.Pow(PowerOf(log.Index, 1).Operands[0], Write(exponent)));
                argument -= exponent * log.Value;
            }
        }

        known = Expr.Exp(Write(argument));
        if (space.Signs.Of(argument) == Sign.Positive && Array.Exists(argument.Generators, generator => !generator.Symbols.IsOne))
        {
            _growing.Add(known);
        }

        return _exponentials[powers] = Expr.Multiply([.. factors, known]);
    }

    private static bool IsLogarithm(Generator generator) =>
        generator.Kind == GeneratorKind.Log || generator.Formula is FunctionCall(FunctionKind.Ln, _);

    private static Fraction? LinearCoefficient(Fraction fraction, Generator generator) =>
        fraction.Divisors.Uses[generator.Index] == 0 && fraction.Collect(g => g == generator) is [.., var (powers, coefficient)] &&
        powers[generator.Index] == 1 && !Array.Exists(coefficient.Generators, IsLogarithm)
            ? coefficient
            : null;

    // ln a − ln b becomes ln(a/b) where a and b are positive. The result is carried along as it is written.
    private Fraction JoinLogarithms(Fraction fraction)
    {
        List<Generator> logs =
            [.. fraction.Generators.Where(g => g.Kind == GeneratorKind.Log && space.Signs.Of(g.Argument) == Sign.Positive)];
        if (logs.Count < 2 || logs.Count > MostFactorsTried || fraction.Body.Count > 4 * MostCompared)
        {
            return fraction;
        }

        // If the formula depends on two logarithms only through a combination, its slopes in them are in proportion.
        Fraction Slope(Generator log) => Slopes.Partial(fraction, log);
        foreach (Generator first in logs)
        {
            Fraction unit = Slope(first);
            List<(Generator Log, Fraction Ratio)> alike = [];
            foreach (Generator log in logs)
            {
                if (LinearDependence.Find(Slope(log), [unit]) is [var ratio] && ratio.Bits <= 3)
                {
                    alike.Add((log, ratio));
                }
            }

            if (alike.Count > 1)
            {
                Rational whole = alike.Aggregate(BigInteger.One, (lcm, part) => Integers.Lcm(lcm, part.Ratio.Scale.Denominator));
                whole *= space.Signs.Of(Fraction.Sum(alike.Select(part => part.Log.Value * part.Ratio))) == Sign.Negative ? -1 : 1;
                Fraction inside = alike.Aggregate(
                    Fraction.One, (p, part) => p * part.Log.Argument.Pow((int)(part.Ratio.Scale * whole).Numerator));
                Fraction joined = space.Opaque(Expr.Ln(Write(inside))).Value / whole;
                return JoinLogarithms(
                    space.Evaluate(fraction, g => g == first ? joined : alike.Exists(p => p.Log == g) ? Fraction.Zero : null));
            }
        }

        return fraction;
    }

    /// <summary>Powers of generators, some above the line and some below it.</summary>
    private readonly record struct Powers(Monomial Above, Monomial Below)
    {
        public bool IsOne => Above.IsOne && Below.IsOne;

        public Powers Only(Predicate<int> isKept) =>
            new(Above.Only(Array.FindAll(Above.Variables(), isKept)), Below.Only(Array.FindAll(Below.Variables(), isKept)));

        public Powers Times(Powers other, int times)
        {
            Powers product = this;
            foreach (int variable in Monomial.Max(other.Above, other.Below).Variables())
            {
                product = product.Times(variable, (long)times * (other.Above[variable] - other.Below[variable]));
            }

            return product;
        }

        public Powers Times(int variable, long exponent)
        {
            long total = Above[variable] - Below[variable] + exponent;
            return new(
                Above.Without(variable) * Monomial.Of(variable, Math.Max(total, 0)),
                Below.Without(variable) * Monomial.Of(variable, Math.Max(-total, 0)));
        }
    }

    private sealed class ProductParts(Rational scale)
    {
        public Rational Scale { get; set; } = scale;

        public Powers Powers { get; set; }

        public List<(Expr Sum, int Exponent)> Sums { get; } = [];

        public void Multiply(int variable, int exponent) => Powers = Powers.Times(variable, exponent);
    }
}
