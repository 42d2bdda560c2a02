using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Writes fractions as a paper would: denominators factored, numerators collected by exponentials with their coefficients factored,
/// and exponentials that decay. Of a short formula it tries several forms and keeps the shortest.
/// </summary>
internal sealed partial class Typesetter(Workspace space)
{
    // Past this many terms only the one likeliest form is made.
    private const int MostCompared = 40;

    // A form whose exponentials all decay cannot overflow, and is worth this many characters more.
    private const int CostOfGrowth = 40;

    private readonly HashSet<Expr> _growing = [];

    public Expr Write(Fraction fraction)
    {
        if (fraction.IsNumber)
        {
            return fraction.Scale;
        }

        fraction = JoinLogarithms(fraction);
        Expr best = Whole(fraction);
        if (fraction.Body.Count > MostCompared)
        {
            return best;
        }

        if (fraction.Body.Count > 1 && IsWorthFactoring(fraction.Body) &&
            fraction.Factored().Factors.Sum(power => Math.Max(power.Exponent, 0)) > fraction.Factors.Sum(p => Math.Max(p.Exponent, 0)) + 1)
        {
            best = Shorter(Whole(fraction.Factored()), best);
        }

        // Factors may also be longer than their product, as those of 1 + x² + x⁴ are.
        FactorPower[] sums = Array.FindAll(fraction.Factors, power => power is { Exponent: > 0, Factor.Variable: < 0 });
        double mostTerms = fraction.Body.Count * Math.Exp(sums.Sum(power => power.Exponent * Math.Log(power.Factor.Polynomial.Count)));
        if (sums.Length + (fraction.Body.IsConstant ? 0 : 1) > 1 && mostTerms < MostCompared + 0.5 &&
            new Fraction(space, Rational.One, fraction.Body, sums).Numerator() is var product && product.Count <= fraction.Body.Count + 2)
        {
            best = Shorter(best, Whole(new Fraction(space, fraction.Scale, product, [.. fraction.Factors.Except(sums)]), splits: false));
        }

        if (Array.Exists(fraction.Generators, generator => generator.Kind != GeneratorKind.Symbol) && Apart(fraction) is { } apart)
        {
            best = Shorter(apart, best);
        }

        return best;
    }

    /// <summary>The shorter formula, or the first if they tie.</summary>
    public Expr Shorter(Expr first, Expr second) => Cost(second) < Cost(first) ? second : first;

    private static bool IsWorthFactoring(Polynomial polynomial) =>
        polynomial.Count <= MostCompared && polynomial.Bits <= 256 &&
            Array.TrueForAll(polynomial.Variables, v => polynomial.Degree(v) <= 12);

    private static Expr SumOf(List<Expr> terms)
    {
        int first = terms.FindIndex(term => !Ink.IsNegative(term));
        if (first > 0 && !Ink.IsNegative(terms[^1]))
        {
            terms.Reverse();
        }
        else if (first > 0)
        {
            terms.Insert(0, terms[first]);
            terms.RemoveAt(first + 1);
        }

        return Expr.Add(terms);
    }

    /// <summary>The length of a formula, with a surcharge if an exponential in it grows.</summary>
    public int Cost(Expr formula) => Ink.Of(formula) + (_growing.Count > 0 && Grows(formula) ? CostOfGrowth : 0);

    private bool Grows(Expr formula) => formula is FunctionCall ? _growing.Contains(formula) : formula.Operands.Any(Grows);

    // A sum over the exponentials and other function values of the numerator, each with a fraction of its own.
    private Expr? Apart(Fraction fraction)
    {
        Generator[] below = Array.FindAll(fraction.Divisors.Generators, generator => generator.Kind != GeneratorKind.Symbol);
        bool hasCircular = Array.Exists(fraction.Generators, Harmonics.IsCircular) && !Array.Exists(below, Harmonics.IsCircular);
        if (Array.Exists(below, generator => generator.Kind == GeneratorKind.Exp && IsInSum(generator, fraction)) ||
            fraction.Factors.Any(power => power is { Exponent: > 12, Factor.Variable: < 0 }) ||
            (hasCircular && fraction.Uses.TotalDegree > 40))
        {
            return null;
        }

        List<Expr> terms = [];
        foreach ((Fraction angle, Fraction cos, Fraction sin) in hasCircular ? Harmonics.Of(fraction, _ => true) : [new(0, fraction, 0)])
        {
            Expr turn = Write(angle);
            foreach ((Fraction part, Expr wave) in (ReadOnlySpan<(Fraction, Expr)>)[(cos, Expr.Cos(turn)), (sin, Expr.Sin(turn))])
            {
                var groups = part.Collect(generator => generator.Kind != GeneratorKind.Symbol && !generator.Symbols.IsOne);
                groups = groups.Count > 1
                    ? groups
                    : part.Collect(generator => generator.Kind is not (GeneratorKind.Symbol or GeneratorKind.Root));
                foreach ((Monomial powers, Fraction coefficient) in groups)
                {
                    Fraction term = coefficient * space.Of(powers);
                    terms.Add(Shorter(Whole(term), Whole(IsWorthFactoring(term.Body) ? term.Factored() : term)) * wave);
                }
            }
        }

        return terms.Count > 1 || hasCircular ? SumOf(terms) : null;
    }

    private static bool IsInSum(Generator generator, Fraction fraction) =>
        Array.Exists(fraction.Divisors.Factors, power => power.Factor.Variable < 0 && power.Factor.Polynomial.Degree(generator.Index) > 0);

    // One product over one denominator.
    private Expr Whole(Fraction fraction, bool splits = true)
    {
        var product = new ProductParts(fraction.Scale);
        List<(Polynomial Polynomial, int Exponent)> sums = [];
        foreach ((Factor factor, int exponent) in fraction.Factors)
        {
            if (factor.Variable >= 0)
            {
                product.Multiply(factor.Variable, exponent);
            }
            else
            {
                Join(sums, factor.Polynomial, exponent);
            }
        }

        Polynomial body = fraction.Body;
        foreach ((Polynomial polynomial, int exponent) in splits ? TakeKnownFactors(ref body) : [])
        {
            Join(sums, polynomial, exponent);
        }

        if (!body.IsConstant)
        {
            sums.Add((body, 1));
        }

        static long Rank((Polynomial Polynomial, int Exponent) sum) =>
            (sum.Exponent > 0 ? 1L << 60 : 0) + ((long)sum.Polynomial.Count << 40) + ((long)sum.Polynomial.Degrees.TotalDegree << 20) +
            (long)BigInteger.Min(BigInteger.Abs(sum.Polynomial.Coefficients[^1] * sum.Polynomial.Leading), 1 << 19);

        sums.Sort((a, b) => Rank(a).CompareTo(Rank(b)));
        Orient(sums, product);
        for (int i = 0; i < sums.Count; i++)
        {
            product.Sums.Add((WithExponentials(sums[i].Polynomial, sums[i].Exponent, product, i == sums.Count - 1), sums[i].Exponent));
        }

        return Assemble(product);
    }

    // Factors to one power whose product is no longer than either, as 1 − x and 1 + x, are shown multiplied out.
    private static void Join(List<(Polynomial Polynomial, int Exponent)> sums, Polynomial polynomial, int exponent)
    {
        for (int i = 0; i < sums.Count; i++)
        {
            Polynomial other = sums[i].Polynomial;
            if (sums[i].Exponent == exponent && other.Count + polynomial.Count <= MostCompared &&
                other.Variables.AsSpan().SequenceEqual(polynomial.Variables) && other * polynomial is { Count: 2 } joined)
            {
                sums.RemoveAt(i);
                Join(sums, joined, exponent);
                return;
            }
        }

        int same = sums.FindIndex(sum => sum.Polynomial.Equals(polynomial));
        if (same >= 0)
        {
            sums[same] = (polynomial, sums[same].Exponent + exponent);
        }
        else
        {
            sums.Add((polynomial, exponent));
        }
    }

    // Turns each sum so that it is positive, or else starts with a plus; then lets one of unknown sign take up a leading minus.
    private void Orient(List<(Polynomial Polynomial, int Exponent)> sums, ProductParts product)
    {
        int free = -1;
        for (int i = 0; i < sums.Count; i++)
        {
            Polynomial polynomial = sums[i].Polynomial;
            bool isMixed = Array.Exists(polynomial.Coefficients, coefficient => coefficient.Sign < 0);
            Sign sign = !isMixed ? Sign.Positive : polynomial.Count <= 6 ? space.Signs.Of(polynomial) : Sign.Any;
            free = !sign.IsStrict() && sums[i].Exponent % 2 != 0 ? i : free;
            if (sign == Sign.Negative || (!sign.IsStrict() && polynomial.Coefficients[ReadingOrder(polynomial)[0]].Sign < 0))
            {
                Turn(i);
            }
        }

        if (free >= 0 && product.Scale.Sign < 0)
        {
            Turn(free);
        }

        void Turn(int i)
        {
            sums[i] = (-sums[i].Polynomial, sums[i].Exponent);
            product.Scale = sums[i].Exponent % 2 == 0 ? product.Scale : -product.Scale;
        }
    }

    // Moves exponentials between a sum and the product around it, to whichever place reads best.
    private Expr WithExponentials(Polynomial polynomial, int exponent, ProductParts product, bool isLast)
    {
        int[] exponentials = Array.FindAll(polynomial.Variables, IsExponential);
        if (exponentials.Length == 0)
        {
            return Collected(polynomial);
        }

        List<(Monomial Powers, Polynomial Coefficient)> groups = polynomial.Collect(exponentials);
        List<Expr> coefficients = groups.ConvertAll(group => Coefficient(group.Coefficient));
        List<Powers> shifts = isLast && exponent == 1 ? [product.Powers.Only(IsExponential), default] : [default];
        shifts.AddRange(groups.Count <= 4 ? groups.Select(group => new Powers(default, group.Powers)) : [new(default, groups[^1].Powers)]);
        (Expr Sum, Powers Left, int Cost) best = (Expr.Zero, default, int.MaxValue);
        foreach (Powers shift in shifts.Distinct())
        {
            Powers left = product.Powers.Times(shift, -exponent);
            List<Expr> waves = groups.ConvertAll(group => Exponential(shift.Times(new(group.Powers, default), 1)));
            int cost = Cost(Expr.Add([.. waves, Exponential(left)]));
            if (cost < best.Cost)
            {
                List<Expr> terms = [.. waves.Select((wave, i) => (wave, Term: coefficients[i] * wave))
                    .OrderBy(pair => pair.wave != Expr.One).Select(pair => pair.Term)];
                best = (SumOf([.. terms.SelectMany(term => term is Sum ? term.Operands : [term])]), left, cost);
            }
        }

        product.Powers = best.Left;
        return best.Sum;
    }

    private bool IsExponential(int variable) => space[variable].Kind == GeneratorKind.Exp;
}
