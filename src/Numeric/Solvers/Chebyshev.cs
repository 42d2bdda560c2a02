using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A polynomial Σ cₖ Tₖ(u) on a stretch of time, u running from −1 to 1. Only a constant may have an infinite end.</summary>
internal sealed class Chebyshev(double start, double end, double[] coefficients)
{
    private const int MostNodes = 25;

    private static readonly double[]?[] CosineTables = new double[MostNodes + 1][];

    public double Start => start;

    public double End => end;

    public int Degree => coefficients.Length - 1;

    /// <summary>The constant term: the polynomial stays within <see cref="Spread"/> of it.</summary>
    public double Level => coefficients[0];

    public double Spread => SumFrom(1);

    /// <summary>A bound on the modulus.</summary>
    public double Bound => SumFrom(0);

    /// <summary>The size of the last two terms, which shows whether a fit has resolved its function.</summary>
    public double Residual => SumFrom(Math.Max(1, Degree - 1));

    public double Last => AtUnit(1);

    /// <summary>The mean over the stretch. That of Tₖ is 1/(1 − k²) for an even k.</summary>
    public double Mean
    {
        get
        {
            double sum = 0;
            for (int k = 2; k <= Degree; k += 2)
            {
                sum += coefficients[k] / (1 - k * k);
            }

            return Level + sum;
        }
    }

    public ReadOnlySpan<double> Coefficients => coefficients;

    private bool KeepsSign => Degree == 0 || Math.Abs(Level) > Spread;

    /// <summary>The u of one of so many nodes. They run from near 1 down to near −1.</summary>
    public static double Node(int index, int count) => Cosines(count)[count + index];

    public static Chebyshev Constant(double start, double end, double value) => new(start, end, [value]);

    /// <summary>Interpolates a function of u at so many nodes: the roots of a Chebyshev polynomial, none of them an end.</summary>
    public static Chebyshev Fit(double start, double end, int count, Func<double, double> function)
    {
        Span<double> values = stackalloc double[count];
        double[] cosines = Cosines(count);
        for (int j = 0; j < count; j++)
        {
            values[j] = function(cosines[count + j]);
        }

        return Through(start, end, values);
    }

    /// <summary>The polynomial with these values at the nodes.</summary>
    public static Chebyshev Through(double start, double end, ReadOnlySpan<double> values)
    {
        // Transforming the offsets from one value keeps a constant exact.
        int count = values.Length;
        double reference = values[count / 2];
        (double[] cosines, double[] result) = (Cosines(count), new double[count]);
        Span<double> offsets = stackalloc double[count];
        for (int j = 0; j < count; j++)
        {
            offsets[j] = values[j] - reference;
        }

        for (int k = 0; k < count; k++)
        {
            Vector<double> sums = default;
            int j = 0;
            for (; j + Vector<double>.Count <= count; j += Vector<double>.Count)
            {
                sums += new Vector<double>(offsets[j..]) * new Vector<double>(cosines, k * count + j);
            }

            double sum = Vector.Sum(sums);
            for (; j < count; j++)
            {
                sum += offsets[j] * cosines[k * count + j];
            }

            result[k] = k == 0 ? reference + sum / count : 2 * sum / count;
        }

        return new(start, end, result);
    }

    /// <summary>The values at as many nodes as there are places, which must be a multiple of 8.</summary>
    public void AtNodes(Span<double> values)
    {
        double[] cosines = Cosines(values.Length);
        for (int j = 0; j < values.Length; j += Vector<double>.Count)
        {
            Vector<double> sum = default;
            for (int k = Degree; k >= 0; k--)
            {
                sum += coefficients[k] * new Vector<double>(cosines, k * values.Length + j);
            }

            sum.CopyTo(values[j..]);
        }
    }

    public double At(double time) => Degree == 0 ? Level : AtUnit(Unit(time));

    /// <summary>The value at u, by Clenshaw's recurrence.</summary>
    public double AtUnit(double u)
    {
        double next = 0, afterNext = 0;
        for (int k = Degree; k > 0; k--)
        {
            (next, afterNext) = (coefficients[k] + 2 * u * next - afterNext, next);
        }

        return Level + (u * next - afterNext);
    }

    /// <summary>The same polynomial, expanded on a part of its stretch.</summary>
    public Chebyshev On(double from, double to)
    {
        if (Degree == 0 || (from == start && to == end))
        {
            return new(from, to, coefficients);
        }

        // Clenshaw's recurrence on polynomials in the new u, where the old one is centre + half · u, and 2u Tⱼ = Tⱼ₊₁ + T|ⱼ₋₁|.
        double half = (to - from) / (end - start), centre = Unit(from) + half;
        Span<double> next = stackalloc double[Degree + 2], afterNext = stackalloc double[Degree + 2];
        for (int k = Degree; k >= 0; k--)
        {
            (double level, double slope) = k > 0 ? (2 * centre, half) : (centre, half / 2);
            afterNext[0] = coefficients[k] + (level * next[0] + slope * next[1] - afterNext[0]);
            double below = 2 * next[0];
            for (int j = 1; j <= Degree - k; j++)
            {
                afterNext[j] = level * next[j] + slope * (below + next[j + 1]) - afterNext[j];
                below = next[j];
            }

            Span<double> made = afterNext;
            afterNext = next;
            next = made;
        }

        return new(from, to, next[..(LastAbove(next[..^1], Estimate.Epsilon / 2 * Bound) + 1)].ToArray());
    }

    /// <summary>Drops the last terms while each is at most <paramref name="noise"/>.</summary>
    public Chebyshev Chopped(double noise)
    {
        int degree = LastAbove(coefficients, noise);
        return degree == Degree ? this : new(start, end, coefficients[..(degree + 1)]);
    }

    /// <summary>This plus <paramref name="factor"/> times another polynomial on the same stretch.</summary>
    public Chebyshev Plus(double factor, Chebyshev other)
    {
        var sum = new double[Math.Max(Degree, other.Degree) + 1];
        coefficients.CopyTo(sum, 0);
        for (int k = 0; k <= other.Degree; k++)
        {
            sum[k] += factor * other.Coefficients[k];
        }

        return new(start, end, sum);
    }

    /// <summary>The antiderivative in time that starts at <paramref name="initial"/>.</summary>
    public Chebyshev Integral(double initial = 0)
    {
        var result = new double[Degree + 2];
        double half = (end - start) / 2, atStart = 0;
        for (int k = Degree + 1; k > 0; k--)
        {
            double before = k == 1 ? 2 * Level : coefficients[k - 1], after = k < Degree ? coefficients[k + 1] : 0;
            result[k] = half * (before - after) / (2 * k);
            atStart += k % 2 == 0 ? result[k] : -result[k];
        }

        result[0] = initial - atStart;
        return new(start, end, result);
    }

    /// <summary>The derivative in time.</summary>
    public Chebyshev Derivative() => Degree == 0 ? Constant(start, end, 0) : Derivative(2 / (end - start));

    /// <summary>The times where the sign changes, ascending.</summary>
    public List<double> Roots()
    {
        var roots = new List<double>();
        double left = start;
        foreach (double right in KeepsSign ? [] : Turns(splits: 1))
        {
            if (At(left) < 0 != At(right) < 0)
            {
                roots.Add(Crossing(0, left, right));
            }

            left = right;
        }

        return roots;
    }

    /// <summary>Where the polynomial passes a level that lies between its values at two times.</summary>
    public double Crossing(double level, double left, double right)
    {
        // The Illinois variant of false position: an end that stays put has its weight halved.
        double atLeft = At(left) - level, atRight = At(right) - level, noise = Estimate.Epsilon / 2 * Bound;
        for (int i = 0, moved = 0; i < 200 && Math.BitIncrement(left) < right; i++)
        {
            double time = left + (right - left) * (atLeft / (atLeft - atRight));
            time = time > left && time < right ? time : left + (right - left) / 2;
            double miss = At(time) - level;
            if (Math.Abs(miss) <= noise)
            {
                return time;
            }

            if (miss < 0 == atRight < 0)
            {
                (right, atRight, atLeft, moved) = (time, miss, moved > 0 ? atLeft / 2 : atLeft, 1);
            }
            else
            {
                (left, atLeft, atRight, moved) = (time, miss, moved < 0 ? atRight / 2 : atRight, -1);
            }
        }

        return right;
    }

    /// <summary>The coefficients in powers of the share of the stretch that has passed, (u + 1)/2.</summary>
    public double[] Monomials()
    {
        var result = new double[Degree + 1];
        for (int k = 0; k <= Degree; k++)
        {
            // The shifted Tₖ has the terms (−1)^(k−j) k (k+j−1)! 4^j / ((k−j)! (2j)!).
            double term = k % 2 == 0 ? coefficients[k] : -coefficients[k];
            for (int j = 0; j <= k; j++)
            {
                result[j] += term;
                term *= -4.0 * (k + j) * (k - j) / ((2 * j + 1) * (2 * j + 2));
            }
        }

        return result;
    }

    /// <summary>The coefficients in powers of u.</summary>
    public double[] Powers()
    {
        var result = new double[Degree + 1];
        result[0] = Level;
        for (int k = 1; k <= Degree; k++)
        {
            // Tₖ starts with 2^(k−1) uᵏ, and has every other power below.
            double term = Math.ScaleB(coefficients[k], k - 1);
            for (int j = k; j >= 0; j -= 2)
            {
                result[j] += term;
                term *= -(double)j * (j - 1) / ((k - j + 2) * Math.Max(1, k + j - 2));
            }
        }

        return result;
    }

    private static int LastAbove(ReadOnlySpan<double> terms, double noise)
    {
        int degree = terms.Length - 1;
        while (degree > 0 && Math.Abs(terms[degree]) <= noise)
        {
            degree--;
        }

        return degree;
    }

    /// <summary>Row k holds Tₖ at each of so many nodes.</summary>
    private static double[] Cosines(int count)
    {
        if (CosineTables[count] is not { } table)
        {
            table = new double[(MostNodes + 1) * count];
            for (int i = 0; i < table.Length; i++)
            {
                table[i] = double.CosPi((i / count * (2 * (i % count) + 1) % (4 * count)) / (2.0 * count));
            }

            Volatile.Write(ref CosineTables[count], table);
        }

        return table;
    }

    /// <summary>Ascending times, the last of them the end, between which there is at most one root.</summary>
    private List<double> Turns(int splits)
    {
        if (KeepsSign || Derivative(1 / Bound) is not { KeepsSign: false } slope)
        {
            return [end];
        }

        // Between the roots of the derivative the polynomial is monotone. Halving is quicker than going through all derivatives.
        double middle = start + (end - start) / 2;
        return splits > 0 && middle > start && middle < end
            ? [.. On(start, middle).Turns(splits - 1), .. On(middle, end).Turns(splits - 1)]
            : [.. slope.Roots(), end];
    }

    private Chebyshev Derivative(double scale)
    {
        var result = new double[Degree];
        for (int k = Degree; k > 0; k--)
        {
            result[k - 1] = 2 * k * scale * coefficients[k] + (k + 1 < Degree ? result[k + 1] : 0);
        }

        result[0] /= 2;
        return new(start, end, result);
    }

    private double Unit(double time) => 2 * ((time - start) / (end - start)) - 1;

    private double SumFrom(int first)
    {
        double sum = 0;
        for (int k = first; k <= Degree; k++)
        {
            sum += Math.Abs(coefficients[k]);
        }

        return sum;
    }
}
