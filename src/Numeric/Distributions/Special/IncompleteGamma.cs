using MathNet.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The regularised incomplete gamma functions, each to relative accuracy. Those of MathNet.Numerics give 0 for a small argument,
/// and lose digits as the shape grows.
/// </summary>
internal static class IncompleteGamma
{
    private const double SmallShape = 0.25;

    /// <summary>x^a exp(−x)/Γ(a + 1): the Poisson probability of a events at the mean x, for any real a ≥ 0.</summary>
    public static double Kernel(double a, double x)
    {
        if (x <= 0 || double.IsInfinity(x))
        {
            return x <= 0 && a == 0 ? 1 : 0;
        }

        if (a < 15)
        {
            return x < 700
                ? Math.Pow(x, a) * Math.Exp(-x) / Factorial(a)
                : Math.Exp((a * Math.Log(x)) - x - SpecialFunctions.GammaLn(a + 1));
        }

        // Loader's saddle-point form: exp(−a(d − ln(1 + d)) − Stirling's series)/√(2πa), with d = (x − a)/a.
        double d = (x - a) / a, r = 1 / (a * a);
        double deviance = Math.Abs(d) <= 0.5
            ? Elementary.LogOnePlus(new System.Numerics.Complex(d, 0)).Remainder.Real
            : d - Math.Log(x / a);
        double stirling = ((1.0 / 12) - (r * ((1.0 / 360) - (r * ((1.0 / 1260) - (r * ((1.0 / 1680) - (r / 1188)))))))) / a;
        return Math.Exp((-a * deviance) - stirling) / Math.Sqrt(2 * Math.PI * a);
    }

    /// <summary>Γ(a + 1). The library is asked only between 1 and 2, since its error grows with the argument.</summary>
    public static double Factorial(double a)
    {
        if (a > 170)
        {
            return double.PositiveInfinity;
        }

        double product = 1;
        for (; a >= 1; a--)
        {
            product *= a;
        }

        return a == 0 ? product : product * SpecialFunctions.Gamma(a + 1);
    }

    /// <summary>P(a, x): the share of a gamma law of shape a and rate 1 that lies below x.</summary>
    public static double Lower(double a, double x) => x < a + 1 ? Series(a, x) : 1 - Upper(a, x);

    /// <summary>Q(a, x) = 1 − P(a, x).</summary>
    public static double Upper(double a, double x)
    {
        // A small shape has nearly all of its law near 0, so that 1 − P would cancel.
        if (x < (a < SmallShape ? 1 : a + 1))
        {
            return a < SmallShape && x > 0 ? Upper(a, 1) + UpToOne(a, x) : 1 - Series(a, x);
        }

        double kernel = Kernel(a, x);
        return kernel == 0 ? 0 : a * kernel / (x + 1 - a + Fraction(a, x));
    }

    /// <summary>E max(S − x, 0) for S gamma of shape a and rate 1.</summary>
    public static double Excess(double a, double x)
    {
        double upper = Upper(a, x);
        return x < a + 1 ? (a * Kernel(a, x)) + ((a - x) * upper) : upper == 0 ? 0 : upper * (1 + Fraction(a, x));
    }

    private static double Series(double a, double x)
    {
        double term = 1, sum = 1;
        for (int n = 1; term > 1e-18 * sum; n++)
        {
            term *= x / (a + n);
            sum += term;
        }

        return Math.Min(1, sum * Kernel(a, x));
    }

    // The share between x and 1, from the series of exp(−t): Σ (−1)ⁿ (1 − x^(a + n))/(n! (a + n) Γ(a)).
    private static double UpToOne(double a, double x)
    {
        double sum = -Elementary.ExpMinusOne(a * Math.Log(x)) / a, power = Math.Pow(x, a);
        for (int n = 1; n < 20; n++)
        {
            power *= x;
            sum += (n % 2 == 0 ? 1 : -1) * (1 - power) * BoxMoments.InverseFactorials[n] / (a + n);
        }

        return a * sum / Factorial(a);
    }

    // Legendre's continued fraction from its second term on: (a − 1)/(x + 3 − a + 2(a − 2)/(x + 5 − a + …)), by Lentz's method.
    private static double Fraction(double a, double x)
    {
        double b = x + 3 - a, value = b, c = b, d = 0;
        for (int n = 2; n < 1_000_000; n++)
        {
            b += 2;
            d = 1 / (b + (n * (a - n) * d));
            c = b + (n * (a - n) / c);
            value *= c * d;
            if (Math.Abs((c * d) - 1) < 2e-16)
            {
                break;
            }
        }

        return (a - 1) / value;
    }
}
