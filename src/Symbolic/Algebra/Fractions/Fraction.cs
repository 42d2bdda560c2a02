using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A rational function in the generators of a workspace: Scale · Body · Π factorᵉ. The denominator is always in irreducible factors,
/// none of which divides the body, so that cancelling is trial division. The body is primitive and has no common monomial.
/// </summary>
internal sealed partial class Fraction(Workspace? space, Rational scale, Polynomial body, FactorPower[] factors)
{
    public static readonly Fraction Zero = Rational.Zero;
    public static readonly Fraction One = Rational.One;

    private Fraction? _factored;

    /// <summary>The workspace, which a plain number may lack.</summary>
    public Workspace? Space { get; } = space;

    public Rational Scale { get; } = scale;

    public Polynomial Body { get; } = body;

    /// <summary>The known factors, in the order of their numbers.</summary>
    public FactorPower[] Factors { get; } = factors;

    /// <summary>Whether it is zero as written. A decision needs <see cref="Vanishes"/>.</summary>
    public bool IsZero => Scale.IsZero;

    /// <summary>Whether it is a rational number, which is then <see cref="Scale"/>.</summary>
    public bool IsNumber => Factors.Length == 0 && Body.IsConstant;

    /// <summary>A monomial in just the generators that occur.</summary>
    public Monomial Uses
    {
        get
        {
            Monomial uses = Body.Degrees;
            foreach (FactorPower power in Factors)
            {
                uses = Monomial.Max(uses, power.Factor.Polynomial.Degrees);
            }

            Budget.Charge((1L + Factors.Length) * uses.Width / 2);
            return uses;
        }
    }

    public Generator[] Generators => Array.ConvertAll(Uses.Variables(), variable => Space![variable]);

    /// <summary>The product of the factors with negative exponents, which is 1 over the denominator.</summary>
    public Fraction Divisors => new(Space, Rational.One, Polynomial.One, Array.FindAll(Factors, power => power.Exponent < 0));

    public static implicit operator Fraction(Rational value) => new(null, value, Polynomial.One, []);

    public static implicit operator Fraction(int value) => (Rational)value;

    public static Fraction operator -(Fraction a) => new(a.Space, -a.Scale, a.Body, a.Factors);

    public static Fraction operator +(Fraction a, Fraction b) => a.IsZero ? b : b.IsZero ? a : SumOfProducts([(a, One), (b, One)]);

    public static Fraction operator -(Fraction a, Fraction b) => a + -b;

    public static Fraction operator *(Fraction a, Fraction b) => Multiply(a, b);

    public static Fraction operator /(Fraction a, Fraction b) => Multiply(a, b.Pow(-1));

    public static Fraction Sum(IEnumerable<Fraction> terms)
    {
        List<(Fraction, Fraction)> products = [];
        foreach (Fraction term in terms)
        {
            products.Add((term, One));
        }

        return SumOfProducts(products);
    }

    /// <summary>Whether it is zero, though its form may not show it.</summary>
    /// <exception cref="NotComputableException">That cannot be decided.</exception>
    public bool Vanishes() => IsZero || (!IsNumber && Space!.Zeros.Vanishes(this));

    /// <summary>The same value, written as 0 if it is proved to be that.</summary>
    public Fraction OrZero() => !IsNumber && Space!.Zeros.IsProvedZero(this) ? Zero : this;

    /// <summary>The generators with those of their arguments, inner ones first.</summary>
    public IEnumerable<Generator> AllGenerators() => Generators.SelectMany(g => g.Argument.AllGenerators().Append(g)).Distinct();

    public bool SameAs(Fraction other) => (this - other).IsZero;

    public bool DependsOn(Generator symbol) => Array.Exists(Generators, generator => generator.DependsOn(symbol));

    /// <summary>The numerator multiplied out, without <see cref="Scale"/>.</summary>
    public Polynomial Numerator()
    {
        Polynomial product = Body;
        foreach ((Factor factor, int exponent) in Factors)
        {
            product = exponent > 0 ? product * factor.Pow(exponent) : product;
        }

        return product;
    }

    /// <summary>This fraction with another polynomial for its body.</summary>
    public Fraction WithBody(Polynomial body) => Normalize(Space, Scale, body, Factors);

    /// <summary>The same value with the body split into irreducible factors.</summary>
    public Fraction Factored()
    {
        if (Body.IsConstant)
        {
            return this;
        }

        return _factored ??= new(Space, Scale, Polynomial.One, Combine(Factors, Space!.Factorize(Body), 1));
    }

    public Fraction Pow(int exponent)
    {
        if (exponent is 0 or 1)
        {
            return exponent == 0 ? One : this;
        }

        Budget.CheckBits((Scale.Bits - 1.0) * Math.Abs(exponent));
        Fraction fresh = exponent < 0 && Vanishes() ? Zero : Refreshed();
        Rational scale = exponent < 0 ? fresh.Scale.Reciprocal().Pow(-exponent) : fresh.Scale.Pow(exponent);
        if (exponent == 2 && fresh.Body.Count > Workspace.ShortPolynomial)
        {
            return fresh * fresh;
        }

        return new Fraction(Space, scale, Polynomial.One, Combine([], fresh.Factored().Factors, exponent)).Settled();
    }

    /// <summary>The terms of the numerator by powers of some generators, each over the whole denominator.</summary>
    public List<(Monomial Powers, Fraction Coefficient)> Collect(Predicate<Generator> isChosen)
    {
        int[] chosen = Array.ConvertAll(Array.FindAll(Generators, isChosen), generator => generator.Index);
        Polynomial spread = Body;
        List<FactorPower> kept = [];
        foreach (FactorPower power in Factors)
        {
            if (power.Exponent > 0 && !power.Factor.Polynomial.Degrees.Only(chosen).IsOne)
            {
                spread *= power.Factor.Pow(power.Exponent);
            }
            else
            {
                kept.Add(power);
            }
        }

        return IsZero ? [] : spread.Collect(chosen).ConvertAll(part => (part.Powers, Normalize(Space, Scale, part.Coefficient, [.. kept])));
    }

    public override string ToString() => ToExpr().ToString();

    /// <summary>The formula in the shortest of the forms that a paper would print.</summary>
    public Expr ToExpr() => IsNumber ? Scale : Space!.Typesetter.Write(this);

    // a · bᵗⁱᵐᵉˢ
    private static FactorPower[] Combine(FactorPower[] a, FactorPower[] b, int times)
    {
        if (b.Length == 0 || (a.Length == 0 && times == 1))
        {
            return b.Length == 0 ? a : b;
        }

        Budget.Charge(a.Length + b.Length);
        var product = new FactorPower[a.Length + b.Length];
        int count = 0;
        for (int i = 0, j = 0; i < a.Length || j < b.Length;)
        {
            int side = j == b.Length ? -1 : i == a.Length ? 1 : a[i].Factor.Id - b[j].Factor.Id;
            Factor factor = side <= 0 ? a[i].Factor : b[j].Factor;
            long exponent = (side <= 0 ? a[i++].Exponent : 0) + (side >= 0 ? (long)b[j++].Exponent * times : 0);
            if (exponent != 0)
            {
                product[count++] = new(factor, Math.Abs(exponent) <= FormulaLimits.Exponent ? (int)exponent : throw Monomial.TooHigh());
            }
        }

        Array.Resize(ref product, count);
        return product;
    }

    private static Rational CommonScale(Rational a, Rational b) =>
        new(BigInteger.GreatestCommonDivisor(a.Numerator, b.Numerator), Integers.Lcm(a.Denominator, b.Denominator));
}
