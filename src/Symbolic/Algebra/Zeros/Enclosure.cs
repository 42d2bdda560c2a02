namespace PsSymbolic.Symbolic;

/// <summary>The values of a workspace's fractions in ball arithmetic, at one of a fixed sequence of real points.</summary>
/// <param name="space">The workspace.</param>
/// <param name="precision">The bits to work with.</param>
/// <param name="point">The point's number. Every symbol is positive at an even one, and negative at the first odd one.</param>
internal sealed class Enclosure(Workspace space, int precision, int point = 0)
{
    private readonly BallArithmetic _arithmetic = new(precision, CancellationToken.None);
    private readonly long _productCost = 100 + (long)Math.Pow(precision / 32.0, 1.6);
    private readonly Dictionary<int, Ball> _values = [];

    public Ball Of(Fraction fraction)
    {
        Ball product = Ball.From(fraction.Scale, precision) * Of(fraction.Body);
        foreach ((Factor factor, int exponent) in fraction.Factors)
        {
            Ball power = Pow(Of(factor.Polynomial), Math.Abs(exponent));
            product = exponent > 0 ? product * power : product / power;
        }

        return product;
    }

    public Ball Of(Polynomial polynomial)
    {
        Ball sum = 0;
        for (int i = 0; i < polynomial.Count; i++)
        {
            Ball term = Ball.From(polynomial.Coefficients[i], precision);
            foreach (int variable in polynomial.Monomials[i].Variables())
            {
                term *= Pow(Of(space[variable]), polynomial.Monomials[i][variable]);
            }

            sum += term;
        }

        return sum;
    }

    private Ball Pow(Ball value, int exponent)
    {
        Budget.Charge(_productCost);
        if (exponent == 1)
        {
            return value;
        }

        Ball half = Pow(value, exponent / 2);
        return exponent % 2 == 0 ? half * half : half * half * value;
    }

    private Ball Of(Generator generator)
    {
        if (_values.TryGetValue(generator.Index, out Ball known))
        {
            return known;
        }

        return _values[generator.Index] = generator.Kind switch
        {
            GeneratorKind.Symbol => Ball.From(Coordinate(generator.Index), precision),
            GeneratorKind.Exp => Apply(Operation.Exp, Of(generator.Argument)),
            GeneratorKind.Log => Apply(Operation.Ln, Of(generator.Argument)),
            GeneratorKind.Root when generator.Degree == 2 => Apply(Operation.Sqrt, Of(generator.Argument)),
            GeneratorKind.Root => Apply(Operation.Exp, Apply(Operation.Ln, Of(generator.Argument)) / generator.Degree),
            GeneratorKind.Sin => Apply(Operation.Sin, Of(generator.Argument)),
            GeneratorKind.Cos => Apply(Operation.Cos, Of(generator.Argument)),
            _ => generator.Formula is Constant ? Ball.Pi(precision) : OfFormula(generator.Formula!),
        };
    }

    private Ball Apply(Operation function, Ball argument)
    {
        Budget.Charge(4 * (long)Math.Cbrt(precision) * _productCost);
        return _arithmetic.Apply(function, argument, argument);
    }

    private Ball OfFormula(Expr formula)
    {
        Symbol[] symbols = [.. formula.FreeSymbols()];
        var graph = new FormulaGraph([formula], symbols, []);
        Budget.Charge((long)_arithmetic.Cost(graph));
        return _arithmetic.Evaluate(graph, Array.ConvertAll(symbols, symbol => Of(space.Of(symbol))));
    }

    // SplitMix64's scrambling gives a size from 1/16 to 16, with too many digits to be special for any formula.
    private Rational Coordinate(int variable)
    {
        ulong bits = (((ulong)point << 32) + (ulong)variable + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        bool isNegative = point == 1 || (point % 2 == 1 && bits >> 63 == 1);
        long mantissa = (1L << 40) + (long)((bits >> 16) & ((1UL << 40) - 1));
        return new(isNegative ? -mantissa : mantissa, 1L << (37 + (int)((bits >> 56) & 7)));
    }
}
