using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>A transform as a quotient of polynomials in q with exact coefficients, which ascend. It is in lowest terms.</summary>
internal sealed record ExactTransform(Rational[] Numerator, Rational[] Denominator)
{
    /// <summary>1/(1 + scale·q)^order.</summary>
    public static ExactTransform Erlang(int order, double scale)
    {
        Rational[] denominator = [1];
        for (int k = 0; k < order; k++)
        {
            denominator = Times(denominator, [1, Rational.FromDouble(scale)]);
        }

        return new([1], denominator);
    }

    /// <summary>The transform of a mixture, or null if a part has none or the degree grows too high.</summary>
    public static ExactTransform? Mixture((double Weight, JobSizes Law)[] parts)
    {
        ExactTransform total = new([], [1]);
        foreach ((double weight, JobSizes law) in parts)
        {
            if (law.Exact is not { } part || total.Denominator.Length > RationalTransform.GreatestDegree + 1)
            {
                return null;
            }

            Rational[] common = Gcd(total.Denominator, part.Denominator), own = Divide(part.Denominator, common).Quotient;
            Rational[] scaled = Times(Times(part.Numerator, [Rational.FromDouble(weight)]), Divide(total.Denominator, common).Quotient);
            Rational[] numerator = Plus(Times(total.Numerator, own), scaled), cancelled = Gcd(numerator, common);
            total = new(Divide(numerator, cancelled).Quotient, Divide(Times(total.Denominator, own), cancelled).Quotient);
        }

        return total;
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

        Rational[] recurrence = [1], former = [1];
        Rational formerMiss = 1;
        int degree = 0;
        for (int k = 0, gap = 1; k < terms.Length; k++, gap++)
        {
            int at = k;
            if (Dot(recurrence, i => terms[at - i]) is { IsZero: false } miss)
            {
                Rational[] mended = Plus(recurrence, [.. new Rational[gap], .. Times(former, [-miss / formerMiss])]);
                if (2 * degree <= k)
                {
                    (former, formerMiss, degree, gap) = (recurrence, miss, k + 1 - degree, 0);
                }

                recurrence = mended;
            }
        }

        Rational[] numerator = [.. Times(recurrence, terms).Take(degree).Reverse()];
        return new(Trimmed(numerator), [.. Enumerable.Reverse(recurrence)]);
    }

    /// <summary>The rounded quotient in x = q E S, or null past the greatest degree or the range of doubles.</summary>
    public RationalTransform? Rounded()
    {
        if (Denominator.Length > RationalTransform.GreatestDegree + 1)
        {
            return null;
        }

        Rational mean = (Denominator[1] / Denominator[0]) - (Numerator.Length > 1 ? Numerator[1] / Numerator[0] : 0);
        double[] Scaled(Rational[] terms) => [.. terms.Select((term, k) => (term / (terms[0] * mean.Pow(k))).ToDouble())];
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

    private static Rational[] Trimmed(Rational[] terms) => terms[..(Array.FindLastIndex(terms, term => !term.IsZero) + 1)];

    private static Rational[] Plus(Rational[] left, Rational[] right)
    {
        var sum = new Rational[Math.Max(left.Length, right.Length)];
        for (int k = 0; k < sum.Length; k++)
        {
            sum[k] = (k < left.Length ? left[k] : 0) + (k < right.Length ? right[k] : 0);
        }

        return Trimmed(sum);
    }

    private static Rational[] Times(Rational[] left, Rational[] right)
    {
        var product = new Rational[left.Length + right.Length];
        for (int i = 0; i < left.Length; i++)
        {
            for (int j = 0; j < right.Length; j++)
            {
                product[i + j] += left[i] * right[j];
            }
        }

        return Trimmed(product);
    }

    private static (Rational[] Quotient, Rational[] Remainder) Divide(Rational[] dividend, Rational[] divisor)
    {
        Rational[] rest = [.. dividend], quotient = new Rational[Math.Max(0, dividend.Length - divisor.Length + 1)];
        for (int k = quotient.Length - 1; k >= 0; k--)
        {
            quotient[k] = rest[k + divisor.Length - 1] / divisor[^1];
            for (int j = 0; j < divisor.Length; j++)
            {
                rest[k + j] -= quotient[k] * divisor[j];
            }
        }

        return (quotient, Trimmed(rest));
    }

    private static Rational[] Gcd(Rational[] left, Rational[] right)
    {
        while (right.Length > 0)
        {
            right = Times(right, [right[^1].Reciprocal()]);
            (left, right) = (right, Divide(left, right).Remainder);
        }

        return left;
    }
}
