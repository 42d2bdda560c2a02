namespace PsSymbolic.Symbolic;

/// <summary>The poles at the roots r of one irreducible factor of a denominator.</summary>
/// <param name="Factor">The factor.</param>
/// <param name="Root">The symbol for r.</param>
/// <param name="Coefficients">Those of 1/(x − r), 1/(x − r)², …: free of r for a linear factor, and linear in r for a quadratic.</param>
internal sealed record Pole(Univariate Factor, Generator Root, Fraction[] Coefficients)
{
    /// <summary>The mean of the roots, which is the root of a linear factor.</summary>
    public Fraction Center => -Factor[Factor.Degree - 1] / Factor[Factor.Degree] / Factor.Degree;

    /// <summary>The residue of the fraction times exp(x·t), without its factor exp(r·t): Σ cⱼ(r) tʲ/j!.</summary>
    public Fraction Amplitude(Fraction root, Fraction time) => Fraction.SumOfProducts(
        [.. Coefficients.Select((c, j) =>
            c.IsZero ? (c, c) : (Root.Value.Space!.Substitute(c, Root, root), time.Pow(j) / (Rational)Integers.Factorial(j)))]);
}

/// <summary>Principal parts of a rational function in one symbol, from its Laurent series at each root of the denominator.</summary>
internal static class Poles
{
    public static List<Pole> Of(Fraction fraction, Generator variable)
    {
        List<(Univariate Polynomial, int Exponent)> parts = Parts(fraction, variable, out Fraction constant);
        List<Pole> poles = [];
        foreach ((Univariate factor, int exponent) in parts.Where(part => part.Exponent < 0))
        {
            // Past degree 2 the coefficients stay ratios in r, which need no inverse, unless their remainders are the shorter.
            Fraction root = factor.Degree == 1 ? -factor[0] / factor[1] : variable.Value;
            Fraction[] coefficients = factor.Degree == 2 || RemaindersAreShorter(factor, -exponent, variable)
                ? Array.ConvertAll(PrincipalPart(new RootField(factor), parts, -exponent, p => p % factor), c => c.At(root))
                : PrincipalPart(FractionField.Instance, parts, -exponent, p => p == factor ? Fraction.Zero : p.At(root));
            poles.Add(new(factor, variable, Array.ConvertAll(coefficients, c => c * constant)));
        }

        return poles;
    }

    /// <summary>
    /// Whether the coefficients at a pole are shorter modulo its factor than as ratios. Ratios grow as the cube of the pole's order;
    /// remainders start longer, and grow as its square if the factor has few parameters.
    /// </summary>
    public static bool RemaindersAreShorter(Univariate factor, int order, Generator variable) =>
        order > 3 && factor.Degree is > 1 and <= 6 && factor.At(variable.Value).Generators.Length <= 3;

    /// <summary>The degree of the numerator less that of the denominator.</summary>
    public static int Degree(Fraction fraction, Generator variable) =>
        fraction.Body.Degree(variable.Index) + fraction.Factors.Sum(
            power => power.Exponent * power.Factor.Polynomial.Degree(variable.Index));

    /// <summary>The fraction as a constant times powers of polynomials in the variable.</summary>
    public static List<(Univariate Polynomial, int Exponent)> Parts(Fraction fraction, Generator variable, out Fraction constant)
    {
        Workspace space = variable.Value.Space!;
        FactorPower[] varying = Array.FindAll(fraction.Factors, power => power.Factor.Polynomial.Degree(variable.Index) > 0);
        constant = new Fraction(space, fraction.Scale, Polynomial.One, [.. fraction.Factors.Except(varying)]);
        if (Array.Exists(varying, power => power.Exponent < 0 && !power.Factor.IsIrreducible))
        {
            throw new LimitExceededException($"A factor of the denominator is past the limit of degree {Factoring.MostDegree}.");
        }

        List<(Univariate, int)> parts = [(Univariate.From(space.Of(fraction.Body), variable)!, 1)];
        foreach ((Factor factor, int exponent) in varying)
        {
            // A quadratic that does not split over the integers may still be a square, as x² − 2√2·x + 2 is.
            Univariate f = Univariate.From(space.Of(factor), variable)!;
            bool isSquare = f.Degree == 2 && Array.Exists(factor.Polynomial.Variables, v => space[v].Kind != GeneratorKind.Symbol) &&
                ((f[1] * f[1]) - (4 * f[0] * f[2])).Vanishes();
            constant *= isSquare ? (4 * f[2]).Pow(-exponent) : f.Degree == 0 ? f[0].Pow(exponent) : 1;
            parts.AddRange(isSquare ? [(f.Derivative(), 2 * exponent)] : f.Degree == 0 ? [] : [(f, exponent)]);
        }

        return parts;
    }

    /// <summary>
    /// A square root of a quadratic's discriminant, or of its negative if the roots are complex. Where the assumptions leave that open,
    /// it goes by the case of positive symbols. Callers use formulas that hold for either root and either case.
    /// </summary>
    public static (Fraction Root, bool IsComplex) Discriminant(Univariate quadratic, Workspace space)
    {
        Fraction discriminant = (quadratic[1] * quadratic[1]) - (4 * quadratic[0] * quadratic[2]);
        Sign sign = space.Signs.Of(discriminant);
        if (!sign.IsWithin(Sign.NotNegative) && !sign.IsWithin(Sign.NotPositive))
        {
            Expr formula = discriminant.ToExpr();
            var typical = new Workspace(
                formula.FreeSymbols().Aggregate(Assumptions.None, (all, symbol) => all.WithLess(Expr.Zero, symbol)));
            sign = typical.Signs.Of(typical.Of(formula));
        }

        bool isComplex = sign != Sign.Zero && sign.IsWithin(Sign.NotPositive);
        return (space.EitherSquareRoot(isComplex ? -discriminant : discriminant), isComplex);
    }

    private static T[] PrincipalPart<T>(
        IField<T> field, List<(Univariate Polynomial, int Exponent)> parts, int order, Func<Univariate, T> atRoot)
    {
        var product = new Series<T>(field, 0, field.Of(Rational.One));
        foreach ((Univariate polynomial, int exponent) in parts)
        {
            List<Univariate> derivatives = [polynomial];
            var taylor = new Series<T>(field, 0, (_, k) =>
            {
                derivatives.Add(derivatives[k].Derivative() * new Rational(1, k + 1));
                return atRoot(derivatives[k]);
            }, polynomial.Degree);
            product *= taylor.Pow(exponent);
        }

        return product.FirstOrder(-order - 1) is null
            ? [.. Enumerable.Range(1, order).Select(j => product[-j])]
            : throw Univariate.SharedRoot();
    }
}
