using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Proves a value zero. It is rewritten in exponentials, logarithms and roots alone, with π as −i·ln(−1), which shows the relations
/// among its functions. What is left are algebraic numbers and sums of their logarithms. By Liouville's inequality, an algebraic number
/// of degree D and logarithmic height h is either zero or at least exp(−D·h) in size, so ball arithmetic decides those.
/// </summary>
/// <param name="source">The workspace of the value.</param>
/// <param name="keepsPi">Whether π stays as it is, so that its sign is still known.</param>
internal sealed class ZeroProof(Workspace source, bool keepsPi)
{
    private const int MostBits = 20_000;

    private readonly Workspace _space = new(source.Assumptions) { MostExpMultiple = 5000 };
    private readonly Dictionary<Generator, Fraction> _images = [];

    private Fraction I => _space.Root(-1, 2);

    public static bool Exists(Polynomial polynomial, Workspace space) =>
        new ZeroProof(space, keepsPi: false).Proves(polynomial) || new ZeroProof(space, keepsPi: true).Proves(polynomial);

    private static bool IsAlgebraic(Generator generator) =>
        generator.Kind == GeneratorKind.Root && Array.TrueForAll(generator.Argument.Generators, IsAlgebraic);

    private static bool IsLogOfAlgebraic(Generator generator) =>
        generator.Kind == GeneratorKind.Log && Array.TrueForAll(generator.Argument.Generators, IsAlgebraic);

    private bool Proves(Polynomial polynomial)
    {
        // Exponentials go first, so that every radicand is factored in the finest of them.
        foreach (Generator generator in polynomial.Variables.SelectMany(variable => source[variable].Value.AllGenerators()))
        {
            if (generator.Kind is GeneratorKind.Exp or GeneratorKind.Sin or GeneratorKind.Cos)
            {
                Image(generator);
            }
        }

        return IsZero(Image(polynomial));
    }

    private Fraction Image(Fraction fraction) => fraction.Factors.Aggregate(
        Image(fraction.Body) * fraction.Scale, (product, power) => product * Image(power.Factor.Polynomial).Pow(power.Exponent));

    private Fraction Image(Polynomial polynomial) => Fraction.Sum(polynomial.Monomials.Select((monomial, i) => monomial.Variables()
        .Aggregate((Fraction)(Rational)polynomial.Coefficients[i], (term, v) => term * Image(source[v]).Pow(monomial[v]))));

    private Fraction Image(Generator generator)
    {
        if (_images.TryGetValue(generator, out Fraction? known))
        {
            return known;
        }

        Fraction x = Image(generator.Argument).OrZero();
        return _images[generator] = (generator.Kind, generator.Formula) switch
        {
            (GeneratorKind.Symbol, var symbol) => _space.Of(symbol!),
            (GeneratorKind.Exp, _) => _space.Exp(x),
            (GeneratorKind.Log, _) => _space.Log(x),
            (GeneratorKind.Root, _) => _space.Root(x, generator.Degree),
            (GeneratorKind.Sin, _) => (_space.Exp(-I * x) - _space.Exp(I * x)) * I / 2,
            (GeneratorKind.Cos, _) => (_space.Exp(-I * x) + _space.Exp(I * x)) / 2,
            (_, Constant) => keepsPi ? _space.Pi : -I * _space.Log(-1),
            (_, FunctionCall(FunctionKind.Atan, _)) => (_space.Log(1 - (I * x)) - _space.Log(1 + (I * x))) * I / 2,
            (_, var formula) => _space.Opaque(formula!).Value,
        };
    }

    private bool IsZero(Fraction image) => image.Collect(g => !IsAlgebraic(g) && !IsLogOfAlgebraic(g)).TrueForAll(part =>
        Array.Exists(part.Coefficient.Factored().Factors, power => power.Exponent > 0 && IsZeroNumber(_space.Of(power.Factor))));

    private bool IsZeroNumber(Fraction number) =>
        number.Collect(IsLogOfAlgebraic).TrueForAll(part => IsBelowBound(part.Coefficient, Height(part.Coefficient))) ||
        number.Collect(IsAlgebraic).TrueForAll(part => IsZeroSumOfLogarithms(part.Coefficient.Numerator()));

    // Λ = Σ n·ln α is small, and the algebraic number exp(Λ) − 1 is below its bound.
    private bool IsZeroSumOfLogarithms(Polynomial sum) => Array.TrueForAll(sum.Monomials, monomial => monomial.TotalDegree == 1) &&
        IsBelowBound(_space.Of(sum), 1 + sum.Monomials
            .Select((log, i) => (double)BigInteger.Abs(sum.Coefficients[i]) * Height(_space[log.Variables()[0]].Argument)).Sum());

    private bool IsBelowBound(Fraction number, double height)
    {
        double degree = number.AllGenerators().Aggregate(1.0, (product, generator) => product * Math.Max(generator.Degree, 1));
        double bits = (degree * height) + 4;
        return bits <= MostBits && new Enclosure(_space, (int)(bits + height) + 128).Of(number) is var value &&
            (value.Size + value.Radius).Log2 < -bits;
    }

    // A bound on Weil's height, in bits. Heights add in a product, and that of an n-th root is one n-th of its radicand's.
    private double Height(Fraction number) =>
        number.Scale.Bits + Height(number.Body) + number.Factors.Sum(power => Math.Abs(power.Exponent) * Height(power.Factor.Polynomial));

    private double Height(Polynomial polynomial) => polynomial.Bits + Math.Log2(polynomial.Count) +
        polynomial.Variables.Sum(v => polynomial.Degree(v) * Height(_space[v].Argument) / _space[v].Degree);
}
