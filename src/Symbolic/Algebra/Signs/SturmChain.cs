namespace PsSymbolic.Symbolic;

/// <summary>
/// The sign of a polynomial in one real generator whose coefficients or bounds are constants such as π, by Sturm's count of its zeros.
/// </summary>
internal static class SturmChain
{
    private const int MostDegree = 8;
    private const int MostConstants = 4;

    public static Sign SignOf(Polynomial polynomial, List<Fact> facts, Workspace space)
    {
        int[] Varying(Polynomial p) => Array.FindAll(p.Variables, variable => !space[variable].Symbols.IsOne);
        if (Varying(polynomial) is not [var x] || polynomial.Degree(x) > MostDegree)
        {
            return Sign.Any;
        }

        facts = facts.FindAll(fact => fact.Polynomial.Degree(x) == 1 && Varying(fact.Polynomial).Length == 1);
        Monomial degrees = polynomial.Degrees;
        facts.ForEach(fact => degrees = Monomial.Max(degrees, fact.Polynomial.Degrees));
        int[] used = degrees.Variables();
        if (used.Length - 1 is 0 or > MostConstants || !Array.TrueForAll(used, v => space.Signs.Of(space[v].Value).IsWithin(Sign.Real)))
        {
            return Sign.Any;
        }

        Univariate Dense(Polynomial p) => new(Array.ConvertAll(p.CoefficientsIn(x), space.Of));
        List<Univariate> chain = [Dense(polynomial), Dense(polynomial).Derivative()];
        while (!chain[^1].IsZero)
        {
            chain.Add(chain[^2] % chain[^1] * -1);
        }

        // An end is a point, or null for infinity, and the side of it that the interval lies on.
        (Fraction? Point, bool IsStrict) End(Sign inward) => facts.Select(fact => (Line: Dense(fact.Polynomial), fact.IsStrict))
            .Where(bound => space.Signs.Of(bound.Line[1]) == inward)
            .Select(bound => (Point: (Fraction?)(-bound.Line[0] / bound.Line[1]), bound.IsStrict)).DefaultIfEmpty((null, true))
            .Aggregate((best, next) => space.Signs.Of(next.Point! - best.Point!) == inward ? next : best);

        ((Fraction? Point, bool IsStrict) lower, (Fraction? Point, bool IsStrict) upper) = (End(Sign.Positive), End(Sign.Negative));
        Sign[] left = [.. chain[..^1].Select(p => Beside(p, lower.Point, Sign.Positive, space))];
        Sign[] right = [.. chain[..^1].Select(p => Beside(p, upper.Point, Sign.Negative, space))];
        bool MayVanishAt((Fraction? Point, bool IsStrict) end) => !end.IsStrict && !space.Signs.Of(chain[0].At(end.Point!)).IsStrict();
        return left.Length == 0 || !left.Concat(right).All(sign => sign.IsStrict()) || Changes(left) != Changes(right) ? Sign.Any
            : MayVanishAt(lower) || MayVanishAt(upper) ? left[0] | Sign.Zero
            : left[0];
    }

    private static int Changes(Sign[] signs) => signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second);

    private static Sign Beside(Univariate polynomial, Fraction? point, Sign side, Workspace space) =>
        point is null ? space.Signs.Of(polynomial[polynomial.Degree]).Times(side.Negated().Pow(polynomial.Degree))
        : space.Signs.Of(polynomial.At(point)) is var sign && sign != Sign.Zero ? sign
        : Beside(polynomial.Derivative(), point, side, space).Times(side);
}
