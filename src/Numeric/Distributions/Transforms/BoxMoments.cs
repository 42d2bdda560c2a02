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

    /// <summary>The transform of a piece from its moments about 0, ∫ (x/<paramref name="reach"/>)^k dB, for |q|·reach ≤ 2.</summary>
    public static TransformValue HeadTransform(ReadOnlySpan<double> moments, double reach, Complex q)
    {
        Complex z = -q * reach, remainder = 0, slope = 0;
        double norm = Elementary.Norm(z);
        for (int k = norm < 1e-4 ? 9 : norm < 0.25 ? 16 : Count - 1; k >= 2; k--)
        {
            remainder = (remainder + moments[k]) * (z * (1.0 / k));
            slope = (slope + moments[k]) * (z * (1.0 / (k - 1)));
        }

        remainder *= z;
        Complex complement = -((z * moments[1]) + remainder);
        return new(moments[0] - complement, complement, remainder, -reach * slope);
    }
}
