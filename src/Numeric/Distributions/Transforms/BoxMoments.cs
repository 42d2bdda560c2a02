using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Work on the moments ∫ t^k dB of a piece of a law, where t = (x − centre)/radius lies in [−1, 1]. They stand in for the piece
/// under any function that is smooth across it.
/// </summary>
internal static class BoxMoments
{
    /// <summary>How many moments a box keeps: enough for exp(zt) with |z| ≤ 2.</summary>
    public const int Count = 24;

    /// <summary>The points of the Gauss rule that laws use on a panel.</summary>
    public const int RulePoints = 16;

    /// <summary>1/k! for each order.</summary>
    public static readonly double[] InverseFactorials = Reciprocals();

    /// <summary>The Gauss-Legendre nodes in (−1, 1), ascending.</summary>
    public static ReadOnlySpan<double> Nodes => GaussRule.Of(RulePoints).Nodes;

    /// <summary>Their weights.</summary>
    public static ReadOnlySpan<double> Weights => GaussRule.Of(RulePoints).Weights;

    /// <summary>Adds a point of the given weight.</summary>
    public static void AddPoint(double t, double weight, Span<double> moments)
    {
        double square = t * t, odd = weight * t;
        int k = 0;
        for (; k + 1 < moments.Length; k += 2, weight *= square, odd *= square)
        {
            moments[k] += weight;
            moments[k + 1] += odd;
        }

        if (k < moments.Length)
        {
            moments[k] += weight;
        }
    }

    /// <summary>Adds a weight spread evenly from <paramref name="start"/> to <paramref name="end"/>.</summary>
    public static void AddSegment(double start, double end, double weight, Span<double> moments)
    {
        // The mean of t^k is Σ start^j end^(k − j)/(k + 1), which does not cancel for a short segment.
        double sum = 0, power = weight;
        for (int k = 0; k < moments.Length; k++, power *= start)
        {
            sum = (sum * end) + power;
            moments[k] += sum / (k + 1);
        }
    }

    /// <summary>Adds the moments of shift + scale·t, given those of t.</summary>
    public static void AddMoved(ReadOnlySpan<double> source, double shift, double scale, Span<double> moments)
    {
        Span<double> work = stackalloc double[Count];
        double power = 1;
        for (int k = 0; k < Count; k++, power *= scale)
        {
            work[k] = source[k] * power;
        }

        for (int k = 0; k < Count; k++)
        {
            moments[k] += work[0];
            for (int j = 0; j < Count - 1 - k; j++)
            {
                work[j] = work[j + 1] + (shift * work[j]);
            }
        }
    }

    /// <summary>Appends the rule on the Gauss nodes that has the first 16 of these moments.</summary>
    public static void ToRule(ReadOnlySpan<double> moments, double centre, double radius, List<WeightedPoint> rule)
    {
        // Legendre's recurrence turns row k, ∫ t^j P(k, t) dB, into row k + 1. Entry 0 of each is the k-th Legendre moment.
        Span<double> legendre = stackalloc double[RulePoints], row = stackalloc double[RulePoints], before = stackalloc double[RulePoints];
        moments[..RulePoints].CopyTo(row);
        for (int k = 0; k < RulePoints; k++)
        {
            legendre[k] = row[0] * (k + 0.5);
            for (int j = 0; j < RulePoints - 1 - k; j++)
            {
                (before[j], row[j]) = (row[j], ((((2 * k) + 1) * row[j + 1]) - (k * before[j])) / (k + 1));
            }
        }

        for (int i = 0; i < RulePoints; i++)
        {
            double t = Nodes[i], last = 0, current = 1, density = 0;
            for (int k = 0; k < RulePoints; k++)
            {
                density += legendre[k] * current;
                (last, current) = (current, ((((2 * k) + 1) * t * current) - (k * last)) / (k + 1));
            }

            rule.Add(new(centre + (radius * t), Weights[i] * density));
        }
    }

    /// <summary>Adds the Legendre coefficients of the polynomial that has these values at the Gauss nodes.</summary>
    public static void ToLegendre(ReadOnlySpan<double> values, Span<double> legendre)
    {
        for (int i = 0; i < RulePoints; i++)
        {
            double t = Nodes[i], last = 0, current = Weights[i] * values[i];
            for (int k = 0; k < RulePoints; k++)
            {
                legendre[k] += (k + 0.5) * current;
                (last, current) = (current, ((((2 * k) + 1) * t * current) - (k * last)) / (k + 1));
            }
        }
    }

    /// <summary>Divides each moment by the factorial of its order, which makes it a coefficient of the piece's transform.</summary>
    public static double[] ToTaylor(double[] moments)
    {
        for (int k = 0; k < Count; k++)
        {
            moments[k] *= InverseFactorials[k];
        }

        return moments;
    }

    /// <summary>The transform of a piece from ∫ (x/<paramref name="reach"/>)^k dB/k!, for |q|·reach ≤ 2.</summary>
    public static TransformValue HeadTransform(double[] taylor, double reach, Complex q)
    {
        // Goertzel's recurrence sums a real polynomial at a complex point in real arithmetic: the value is b₀ − b₁·conj z.
        Complex z = q * -reach;
        double twice = 2 * z.Real, norm = Elementary.Norm(z), b0 = 0, b1 = 0, d0 = 0, d1 = 0;
        for (int k = norm < 1e-4 ? 9 : norm < 0.25 ? 16 : Count - 1; k >= 2; k--)
        {
            (b0, b1) = (double.MultiplyAddEstimate(twice, b0, taylor[k] - (norm * b1)), b0);
            (d0, d1) = (double.MultiplyAddEstimate(twice, d0, (k * taylor[k]) - (norm * d1)), d0);
        }

        Complex remainder = new Complex(b0 - (b1 * z.Real), b1 * z.Imaginary) * (z * z), complement = -((z * taylor[1]) + remainder);
        return new(taylor[0] - complement, complement, remainder, new Complex(d0 - (d1 * z.Real), d1 * z.Imaginary) * (z * -reach));
    }

    private static double[] Reciprocals()
    {
        double[] inverses = new double[Count];
        double factorial = 1;
        for (int k = 0; k < Count; factorial *= ++k)
        {
            inverses[k] = 1 / factorial;
        }

        return inverses;
    }
}
