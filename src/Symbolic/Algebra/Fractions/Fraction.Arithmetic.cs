using System.Numerics;

namespace PsSymbolic.Symbolic;

internal sealed partial class Fraction
{
    /// <summary>Σ aᵢ·bᵢ, put over one denominator and cancelled once. Series arithmetic spends its time here.</summary>
    public static Fraction SumOfProducts(List<(Fraction Left, Fraction Right)> products)
    {
        var terms = new List<(Fraction Left, Fraction Right)>(products.Count);
        Workspace? space = null;
        foreach ((Fraction left, Fraction right) in products)
        {
            if (!left.IsZero && !right.IsZero)
            {
                terms.Add((left.Refreshed(), right.Refreshed()));
                space ??= left.Space ?? right.Space;
            }
        }

        if (terms.Count <= 1)
        {
            return terms.Count == 0 ? Zero : terms[0].Left * terms[0].Right;
        }

        (Rational scale, FactorPower[] common, Polynomial[] multipliers) = TakeOutCommon(terms);
        int longest = 0;
        foreach ((Fraction left, Fraction right) in terms)
        {
            longest = Math.Max(longest, left.Body.Count + right.Body.Count);
        }

        var sum = new TermAccumulator(longest + terms.Count);
        for (int i = 0; i < terms.Count; i++)
        {
            (Polynomial a, Polynomial b) = (terms[i].Left.Body, terms[i].Right.Body);
            sum.AddProduct(multipliers[i] * (a.Count < b.Count ? a : b), a.Count < b.Count ? b : a);
        }

        return Normalize(space, scale, sum.ToPolynomial(), common);
    }

    /// <summary>Polynomials in the same ratios as the fractions, which are not zero.</summary>
    public static Polynomial[] InProportion(List<Fraction> fractions)
    {
        List<(Fraction Left, Fraction Right)> terms = fractions.ConvertAll(fraction => (fraction.Refreshed(), One));
        Polynomial[] polynomials = TakeOutCommon(terms).Multipliers;
        for (int i = 0; i < polynomials.Length; i++)
        {
            polynomials[i] *= terms[i].Left.Body;
        }

        return polynomials;
    }

    /// <summary>scale · polynomial · factors, in canonical form.</summary>
    public static Fraction Normalize(Workspace? space, Rational scale, Polynomial polynomial, FactorPower[] factors)
    {
        if (polynomial.IsZero || space is null)
        {
            return scale * polynomial.Leading;
        }

        if (space.Reduce(polynomial) is { } reduced)
        {
            return reduced * new Fraction(space, scale, Polynomial.One, factors);
        }

        (Monomial common, BigInteger content) = (polynomial.CommonMonomial(), polynomial.Content());
        polynomial = polynomial.DivideTerms(common, content);
        factors = Cancel(space, ref polynomial, Combine(factors, space.FactorsOf(common), 1));
        return new Fraction(space, scale * content, polynomial, factors).WithRootsReduced();
    }

    private static Fraction Multiply(Fraction a, Fraction b)
    {
        if (a.IsZero || b.IsZero)
        {
            return Zero;
        }

        Rational scale = a.Scale * b.Scale;
        Budget.CheckBits(scale.Bits);
        Budget.Charge(20 + Budget.ProductCost(a.Scale.Bits, b.Scale.Bits));
        if (a.IsNumber || b.IsNumber)
        {
            Fraction other = a.IsNumber ? b : a;
            return new(other.Space, scale, other.Body, other.Factors);
        }

        if (a.Space!.HasRelations && (a.Refreshed() != a || b.Refreshed() != b))
        {
            return a.Refreshed() * b.Refreshed();
        }

        (Polynomial left, Polynomial right) = (a.Body, b.Body);
        FactorPower[] factors = Combine(a.Factors, b.Factors, 1);
        factors = b.Factors.Length == 0 ? factors : Cancel(a.Space, ref left, factors);
        factors = a.Factors.Length == 0 ? factors : Cancel(a.Space, ref right, factors);
        Polynomial body = left * right;
        return a.Space.Reduce(body) is { } reduced
            ? reduced * new Fraction(a.Space, scale, Polynomial.One, factors)
            : new Fraction(a.Space, scale, body, factors).Settled();
    }

    // The greatest scale and factor powers common to the products, and what is left of each beside its two bodies.
    private static (Rational Scale, FactorPower[] Common, Polynomial[] Multipliers) TakeOutCommon(
        List<(Fraction Left, Fraction Right)> terms)
    {
        var scales = new Rational[terms.Count];
        var factors = new FactorPower[terms.Count][];
        Rational scale = Rational.Zero;
        FactorPower[] common = [];
        for (int i = 0; i < terms.Count; i++)
        {
            scales[i] = terms[i].Left.Scale * terms[i].Right.Scale;
            factors[i] = Combine(terms[i].Left.Factors, terms[i].Right.Factors, 1);
            scale = CommonScale(scale, scales[i]);
            common = i == 0 ? factors[0] : Combine(common, Array.FindAll(Combine(factors[i], common, -1), p => p.Exponent < 0), 1);
            Budget.Charge(20 + (4L * common.Length) + (scale.Bits / 8) + (4 * Budget.ProductCost(scale.Bits, scales[i].Bits)));
        }

        var multipliers = new Polynomial[terms.Count];
        for (int i = 0; i < terms.Count; i++)
        {
            (Polynomial product, Monomial monomial) = (Polynomial.One, default);
            foreach ((Factor factor, int exponent) in Combine(factors[i], common, -1))
            {
                monomial = factor.Variable >= 0 ? monomial * Monomial.Of(factor.Variable, exponent) : monomial;
                product = factor.Variable >= 0 ? product : product * factor.Pow(exponent);
            }

            BigInteger whole = scales[i].Numerator / scale.Numerator * (scale.Denominator / scales[i].Denominator);
            multipliers[i] = product.MultiplyTerms(monomial, whole);
        }

        return (scale, common, multipliers);
    }

    private static FactorPower[] Cancel(Workspace space, ref Polynomial polynomial, FactorPower[] factors)
    {
        foreach ((Factor factor, int exponent) in factors)
        {
            if (exponent > 0 || factor.Variable >= 0 || polynomial.IsConstant)
            {
                continue;
            }

            int times = factor.DivideOut(ref polynomial, -exponent);
            factors = times == 0 ? factors : Combine(factors, [new(factor, times)], 1);
            if (times < -exponent && !factor.IsIrreducible && PolynomialGcd.Of(polynomial, factor.Polynomial) is { IsConstant: false } part)
            {
                FactorPower[] pieces = Combine(space.Factorize(part), space.Factorize(factor.Polynomial / part), 1);
                return Cancel(space, ref polynomial, Combine(factors, Combine(pieces, [new(factor, -1)], 1), exponent + times));
            }
        }

        return factors;
    }

    private Fraction Refreshed() =>
        Space is { HasRetired: true } && Array.Exists(Generators, generator => generator.IsRetired)
            ? Space.Evaluate(this, generator => generator.IsRetired ? generator.Reduction.Refreshed() : null)
            : this;

    // Multiplies out the parts of the numerator that share a root, so that its relation can act.
    private Fraction Settled()
    {
        if (Space is not { HasRelations: true })
        {
            return this;
        }

        foreach (Generator root in Generators)
        {
            FactorPower[] sharing = root.Kind == GeneratorKind.Root
                ? Array.FindAll(Factors, power => power.Exponent > 0 && power.Factor.Polynomial.Degree(root.Index) > 0)
                : [];
            int degree = Body.Degree(root.Index) + sharing.Sum(power => power.Exponent * power.Factor.Polynomial.Degree(root.Index));
            bool isBare = sharing is [{ Factor.Variable: >= 0 }] && Body.Degree(root.Index) == 0;
            if (sharing.Length > 0 && degree >= root.Degree && !isBare)
            {
                Polynomial product = new Fraction(Space, Rational.One, Body, sharing).Numerator();
                return Normalize(Space, Scale, product, Combine(Factors, sharing, -1));
            }
        }

        return WithRootsReduced();
    }

    // A bare root keeps an exponent from 1 to its degree less 1: 1/√x is √x/x.
    private Fraction WithRootsReduced()
    {
        for (int i = 0; i < Factors.Length && Space!.HasRelations; i++)
        {
            (Factor factor, int exponent) = Factors[i];
            if (factor.Variable >= 0 && Space[factor.Variable] is { Kind: GeneratorKind.Root } root &&
                (exponent < 0 || exponent >= root.Degree))
            {
                int whole = (int)new Rational(exponent, root.Degree).Floor();
                var rest = new Fraction(Space, Scale, Body, Combine(Factors, [new(factor, root.Degree)], -whole));
                return root.Argument.IsNumber ? rest.WithRootsReduced() * root.Argument.Pow(whole) : rest * root.Argument.Pow(whole);
            }
        }

        return this;
    }
}
