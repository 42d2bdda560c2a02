using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A short search for a proof of a polynomial's sign. A variable between bounds L and U is written (L + Uδ)/(1 + δ) with δ ≥ 0; if
/// all the coefficients of the powers of δ then share a sign, so does the polynomial. They are examined in the same way.
/// </summary>
internal sealed class SignSearch(SignProver prover)
{
    private const int MostTerms = 400;
    private const int MostDegree = 60;
    private const int MostFacts = 60;
    private const int MostHalvings = 24;

    private int _triesLeft = 1500;

    public Sign Of(Polynomial polynomial, List<Fact> facts)
    {
        Sign sign = prover.TermByTerm(polynomial);
        if (sign.IsStrict() || polynomial.IsConstant)
        {
            return sign;
        }

        foreach (Fact fact in facts)
        {
            if (fact.Polynomial.Count == polynomial.Count && fact.Polynomial.Primitive().Equals(polynomial.Primitive()))
            {
                Sign stated = fact.IsStrict ? Sign.Positive : Sign.NotNegative;
                sign &= fact.Polynomial.Leading.Sign == polynomial.Leading.Sign ? stated : stated.Negated();
            }
        }

        bool isReal = Array.TrueForAll(polynomial.Variables, v => prover.Of(Polynomial.Variable(v)).IsWithin(Sign.Real));
        foreach (int variable in isReal && polynomial.Count <= MostTerms ? polynomial.Variables : [])
        {
            if (!sign.IsStrict() && polynomial.Degree(variable) <= MostDegree && _triesLeft-- > 0)
            {
                sign &= Eliminate(polynomial.CoefficientsIn(variable), variable, facts);
            }
        }

        return sign;
    }

    private Sign Eliminate(Polynomial[] coefficients, int variable, List<Fact> facts)
    {
        List<Fact> rest = facts.FindAll(fact => fact.Polynomial.Degree(variable) == 0);
        List<Bound?> lowers = [], uppers = [];
        foreach (Fact fact in facts)
        {
            if (fact.Polynomial.Degree(variable) == 1 && fact.Polynomial.CoefficientsIn(variable) is [var offset, var slope] &&
                Of(slope, rest) is (Sign.Positive or Sign.Negative) and var side)
            {
                (side == Sign.Positive ? lowers : uppers).Add(
                    side == Sign.Positive ? new(-offset, slope, fact.IsStrict) : new(offset, -slope, fact.IsStrict));
            }
        }

        // Fourier and Motzkin: each lower bound lies below each upper one.
        rest.AddRange(
            lowers.SelectMany(_ => uppers, (l, u) => new Fact((u!.Top * l!.Bottom) - (l.Top * u.Bottom), l.IsStrict || u.IsStrict))
            .Take(Math.Max(MostFacts - rest.Count, 0)).ToList());
        if (lowers.Count + uppers.Count == 0)
        {
            var zero = new Bound(Polynomial.Zero, Polynomial.One, false);
            Sign above = Between(coefficients, variable, zero, null, rest);
            return above == Sign.Real ? above : above | Between(coefficients, variable, null, zero, rest);
        }

        Sign sign = Sign.Real;
        foreach (Bound? lower in lowers.DefaultIfEmpty())
        {
            foreach (Bound? upper in uppers.DefaultIfEmpty())
            {
                sign = sign.IsStrict() || _triesLeft-- <= 0 ? sign : sign & Between(coefficients, variable, lower, upper, rest);
            }
        }

        return sign;
    }

    private Sign Between(Polynomial[] coefficients, int variable, Bound? lower, Bound? upper, List<Fact> facts)
    {
        Polynomial delta = Polynomial.Variable(variable);
        (Polynomial top, Polynomial bottom) = (lower, upper) switch
        {
            ({ } l, { } u) => ((l.Top * u.Bottom) + (u.Top * l.Bottom * delta), l.Bottom * u.Bottom * (Polynomial.One + delta)),
            ({ } l, null) => (l.Top + delta, l.Bottom),
            _ => (upper!.Top - delta, upper.Bottom),
        };
        Polynomial mapped = coefficients[^1], power = Polynomial.One;
        for (int k = coefficients.Length - 2; k >= 0; k--)
        {
            power *= bottom;
            mapped = (mapped * top) + (coefficients[k] * power);
            if (mapped.Count > 8 * MostTerms)
            {
                return Sign.Real;
            }
        }

        Polynomial[] parts = mapped.CoefficientsIn(variable);
        Sign sum = Sign.Zero;
        for (int k = 0; k < parts.Length && sum != Sign.Real; k++)
        {
            sum = sum.Plus(Of(parts[k], facts) & Sign.Real);
        }

        if (sum == Sign.Real && mapped.Variables.Length == 1 && mapped.Degree(variable) > 0)
        {
            sum = OnHalfLine(mapped.ToDense(variable), MostHalvings);
        }

        // A bound that can be reached is δ = 0 or δ = ∞, where only the end coefficient counts.
        bool mayVanish = ((lower ?? upper)!.IsStrict is false && !Of(parts[0], facts).IsStrict()) ||
            (lower is not null && upper is { IsStrict: false } && (parts.Length < coefficients.Length || !Of(parts[^1], facts).IsStrict()));
        return mayVanish ? sum | Sign.Zero : sum;
    }

    // Descartes's rule of signs on 0 < δ < ∞, split at 1 until it is conclusive.
    private Sign OnHalfLine(BigInteger[] coefficients, int halvings)
    {
        Sign sign = coefficients.Aggregate(Sign.Zero, (sum, c) => sum.Plus(SignArithmetic.Of(c.Sign)));
        Sign atOne = SignArithmetic.Of(coefficients.Aggregate(BigInteger.Add).Sign);
        if (sign != Sign.Real || halvings == 0 || _triesLeft-- <= 0)
        {
            return sign;
        }

        BigInteger[] Shifted(IEnumerable<BigInteger> dense) =>
            Polynomial.FromDense(0, [.. dense]).Substitute(0, Polynomial.Variable(0) + Polynomial.One).ToDense(0);

        sign = atOne | OnHalfLine(Shifted(coefficients), halvings - 1);
        return sign.MayBe(Sign.Positive) && sign.MayBe(Sign.Negative)
            ? Sign.Real
            : sign | OnHalfLine(Shifted(Enumerable.Reverse(coefficients)), halvings - 1);
    }

    /// <summary>The bound Top/Bottom, where Bottom is positive.</summary>
    private sealed record Bound(Polynomial Top, Polynomial Bottom, bool IsStrict);
}
