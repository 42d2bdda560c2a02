using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>All roots of a complex polynomial by Aberth's iteration, which can start from the roots of a nearby one.</summary>
internal static class PolynomialRoots
{
    /// <summary>Starting points on circles whose radii follow the ascending coefficients, so stiff polynomials start well.</summary>
    public static void Guess(ReadOnlySpan<Complex> coefficients, Span<Complex> roots)
    {
        // Each edge of the upper hull of the points (k, ln |c_k|) gives the modulus of as many roots as it spans.
        for (int from = 0; from < roots.Length;)
        {
            int to = from;
            double radius = double.PositiveInfinity;
            for (int k = from + 1; k <= roots.Length; k++)
            {
                double candidate = Math.Pow(coefficients[from].Magnitude / coefficients[k].Magnitude, 1.0 / (k - from));
                (radius, to) = candidate <= radius ? (candidate, k) : (radius, to);
            }

            for (int k = from; k < to; k++)
            {
                roots[k] = Complex.FromPolarCoordinates(radius, 0.7 + from + 2 * Math.PI * k / (to - from));
            }

            from = Math.Max(to, from + 1);
        }
    }

    /// <summary>Moves <paramref name="roots"/> until the polynomial is round-off at each, and says whether they got there.</summary>
    public static bool Refine(ReadOnlySpan<Complex> coefficients, Span<Complex> roots)
    {
        for (int sweep = 0; sweep < 100; sweep++)
        {
            bool settled = true;
            for (int i = 0; i < roots.Length; i++)
            {
                (Complex value, Complex slope, double size) = Evaluate(coefficients, roots[i]);
                settled &= value.Size <= 4 * roots.Length * Estimate.Epsilon * size;
                Complex repulsion = 0;
                for (int j = 0; j < roots.Length; j++)
                {
                    repulsion += j == i ? 0 : 1 / (roots[i] - roots[j]);
                }

                roots[i] -= value / (slope - value * repulsion);
            }

            if (settled)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The value and slope at <paramref name="x"/>, and the sum of the terms' sizes, which scales the round-off.</summary>
    public static (Complex Value, Complex Slope, double Size) Evaluate(ReadOnlySpan<Complex> coefficients, Complex x)
    {
        Complex value = 0, slope = 0;
        double size = 0, radius = Math.Sqrt(x.Real * x.Real + x.Imaginary * x.Imaginary);
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            slope = slope * x + value;
            value = value * x + coefficients[k];
            size = size * radius + coefficients[k].Size;
        }

        return (value, slope, size);
    }
}
