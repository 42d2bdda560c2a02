namespace PsSymbolic.Symbolic;

/// <summary>A dense polynomial in one symbol whose coefficients are fractions free of it, lowest power first.</summary>
internal sealed class Univariate
{
    public static readonly Univariate Zero = new([]);
    public static readonly Univariate One = new([Fraction.One]);

    private readonly Fraction[] _coefficients;

    public Univariate(Fraction[] coefficients) =>
        _coefficients = coefficients[..(Array.FindLastIndex(coefficients, c => !c.Vanishes()) + 1)];

    /// <summary>The degree, which is −1 for zero.</summary>
    public int Degree => _coefficients.Length - 1;

    public bool IsZero => Degree < 0;

    public Fraction this[int power] => power >= 0 && power <= Degree ? _coefficients[power] : Fraction.Zero;

    public static Univariate operator +(Univariate a, Univariate b) => Build(Math.Max(a.Degree, b.Degree), k => a[k] + b[k]);

    public static Univariate operator -(Univariate a, Univariate b) => Build(Math.Max(a.Degree, b.Degree), k => a[k] - b[k]);

    public static Univariate operator *(Univariate a, Fraction scale) => Build(a.Degree, k => a[k] * scale);

    public static Univariate operator *(Univariate a, Univariate b) => SumOfProducts([(a, b)]);

    public static Univariate operator %(Univariate a, Univariate b) => a.Divide(b).Remainder;

    /// <summary>The fraction as a polynomial in the symbol, or null if it is none.</summary>
    public static Univariate? From(Fraction fraction, Generator symbol)
    {
        if (fraction.Divisors.DependsOn(symbol) || !IsRational(fraction, symbol))
        {
            return null;
        }

        Dictionary<int, Fraction> parts = fraction.Collect(g => g == symbol).ToDictionary(p => p.Powers[symbol.Index], p => p.Coefficient);
        return Build(parts.Keys.DefaultIfEmpty(-1).Max(), k => parts.GetValueOrDefault(k, Fraction.Zero));
    }

    /// <summary>Whether the symbol occurs inside no function.</summary>
    public static bool IsRational(Fraction fraction, Generator symbol) =>
        Array.TrueForAll(fraction.Generators, generator => generator == symbol || !generator.DependsOn(symbol));

    public static NotComputableException SharedRoot() =>
        new("Two factors of the denominator share a root through a radical. Write that root's factor once, with its power.");

    public static Univariate Build(int degree, Func<int, Fraction> coefficient)
    {
        Budget.Charge(4L * Math.Max(degree, 0));
        return new([.. Enumerable.Range(0, Math.Max(degree + 1, 0)).Select(coefficient)]);
    }

    public static Univariate SumOfProducts(List<(Univariate Left, Univariate Right)> products) =>
        Build(products.Select(pair => pair.Left.Degree + pair.Right.Degree).DefaultIfEmpty(-1).Max(), k =>
        {
            List<(Fraction, Fraction)> terms = [];
            foreach ((Univariate a, Univariate b) in products)
            {
                for (int i = Math.Max(0, k - b.Degree); i <= Math.Min(k, a.Degree); i++)
                {
                    terms.Add((a[i], b[k - i]));
                }
            }

            Budget.Charge(4L * terms.Count);
            return Fraction.SumOfProducts(terms);
        });

    public Fraction At(Fraction point) =>
        Fraction.SumOfProducts([.. _coefficients.Select((c, k) => (c, c.IsZero ? Fraction.Zero : point.Pow(k)))]);

    public Univariate Derivative() => Build(Degree - 1, k => this[k + 1] * (k + 1));

    public (Univariate Quotient, Univariate Remainder) Divide(Univariate divisor)
    {
        Fraction[] rest = [.. _coefficients];
        var quotient = new Fraction[Math.Max(Degree - divisor.Degree + 1, 0)];
        Budget.Charge(4L * quotient.Length * (divisor.Degree + 1));
        for (int k = quotient.Length - 1; k >= 0; k--)
        {
            quotient[k] = rest[k + divisor.Degree] / divisor[divisor.Degree];
            for (int j = 0; j < divisor.Degree; j++)
            {
                rest[k + j] -= quotient[k] * divisor[j];
            }
        }

        return (new(quotient), new(rest[..Math.Min(rest.Length, divisor.Degree)]));
    }

    /// <summary>The inverse modulo a polynomial with which this one has no common root.</summary>
    public Univariate InverseModulo(Univariate modulus)
    {
        (Univariate a, Univariate b, Univariate factorA, Univariate factorB) = (modulus, this % modulus, Zero, One);
        while (b.Degree > 0)
        {
            (Univariate quotient, Univariate remainder) = a.Divide(b);
            (a, b, factorA, factorB) = (b, remainder, factorB, factorA - (quotient * factorB));
        }

        return !b.IsZero ? factorB * b[0].Pow(-1) : throw SharedRoot();
    }

    /// <summary>
    /// The sum of this polynomial's values at the roots of another: Σ g(r) is the top coefficient of g·f′ mod f over f's.
    /// </summary>
    public Fraction SumOverRootsOf(Univariate polynomial) =>
        (this * polynomial.Derivative() % polynomial)[polynomial.Degree - 1] / polynomial[polynomial.Degree];
}
