using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>A transform as a quotient of polynomials in q with rational coefficients. It is in lowest terms.</summary>
internal sealed record ExactTransform(Univariate Numerator, Univariate Denominator)
{
    /// <summary>1/(1 + scale·q)^order.</summary>
    public static ExactTransform Erlang(int order, double scale) =>
        new(Univariate.One, Enumerable.Repeat(new Univariate([1, Rational.FromDouble(scale)]), order).Aggregate((a, b) => a * b));

    /// <summary>The transform of a mixture, or null if a part has none or the degree grows too high.</summary>
    public static ExactTransform? Mixture((double Weight, JobSizes Law)[] parts)
    {
        (Univariate above, Univariate below) = (Univariate.Zero, Univariate.One);
        foreach ((double weight, JobSizes law) in parts)
        {
            if (law.Exact is not { } part || below.Degree > RationalTransform.GreatestDegree)
            {
                return null;
            }

            Univariate common = Gcd(below, part.Denominator), own = part.Denominator.Divide(common).Quotient;
            above = (above * own) + (part.Numerator * Rational.FromDouble(weight) * below.Divide(common).Quotient);
            Univariate cancelled = Gcd(above, common);
            (above, below) = (above.Divide(cancelled).Quotient, (below * own).Divide(cancelled).Quotient);
        }

        return new(above, below);
    }

    /// <summary>The transform of a phase-type law, by Berlekamp and Massey's search for the shortest recurrence of α T^k t.</summary>
    public static ExactTransform PhaseType(double[] start, double[][] rates, double[] exits)
    {
        int phases = start.Length;
        Rational[] row = Array.ConvertAll(start, Rational.FromDouble), exit = Array.ConvertAll(exits, Rational.FromDouble);
        Rational[][] generator = Array.ConvertAll(rates, line => Array.ConvertAll(line, Rational.FromDouble));
        for (int i = 0; i < phases; i++)
        {
            generator[i][i] = -generator[i].Aggregate(exit[i], (sum, rate) => sum + rate);
        }

        // β(q) = Σ α T^k t/q^(k + 1).
        var terms = new Rational[2 * phases];
        for (int k = 0; k < terms.Length; k++)
        {
            Rational[] current = row;
            terms[k] = Dot(current, i => exit[i]);
            row = [.. Enumerable.Range(0, phases).Select(j => Dot(current, i => generator[i][j]))];
        }

        (Univariate recurrence, Univariate former, Rational formerMiss, int degree) = (Univariate.One, Univariate.One, 1, 0);
        Rational Miss(int k) => Dot(terms[..(k + 1)], i => recurrence[k - i].Scale);
        for (int k = 0; k < terms.Length; k++)
        {
            former *= new Univariate([0, 1]);
            if (Miss(k) is { IsZero: false } miss)
            {
                Univariate mended = recurrence - (former * (miss / formerMiss));
                (former, formerMiss, degree) = 2 * degree <= k ? (recurrence, miss, k + 1 - degree) : (former, formerMiss, degree);
                recurrence = mended;
            }
        }

        return new(Univariate.Build(degree - 1, k => Miss(degree - 1 - k)), Univariate.Build(degree, k => recurrence[degree - k]));
    }

    /// <summary>The rounded quotient in x = q E S, or null past the greatest degree or the range of doubles.</summary>
    public RationalTransform? Rounded()
    {
        if (Denominator.Degree > RationalTransform.GreatestDegree)
        {
            return null;
        }

        Rational mean = ((Denominator[1] / Denominator[0]) - (Numerator[1] / Numerator[0])).Scale;
        double[] Scaled(Univariate terms) =>
            [.. Enumerable.Range(0, terms.Degree + 1).Select(k => (terms[k].Scale / (terms[0].Scale * mean.Pow(k))).ToDouble())];
        RationalTransform rounded = new(Scaled(Numerator), Scaled(Denominator));
        return rounded.Denominator.All(term => Math.Abs(term) is > 1e-150 and < 1e150) ? rounded : null;
    }

    private static Rational Dot(Rational[] left, Func<int, Rational> right)
    {
        Rational sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i].IsZero ? 0 : left[i] * right(i);
        }

        return sum;
    }

    private static Univariate Gcd(Univariate left, Univariate right) =>
        right.IsZero ? left : Gcd(right * right[right.Degree].Pow(-1), left % right);
}
