using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The exponential and the logarithm, in the forms that keep their digits near 0.</summary>
internal static class Elementary
{
    /// <summary>exp(−z), 1 − exp(−z) and exp(−z) − 1 + z.</summary>
    public static (Complex Value, Complex Complement, Complex Remainder) Decay(Complex z)
    {
        double norm = Norm(z);
        if (norm > 0.25)
        {
            (double sin, double cos) = Math.SinCos(z.Imaginary);
            Complex value = z.Real > 745 ? 0 : Math.Exp(-z.Real) * new Complex(cos, -sin);
            return (value, 1 - value, value - 1 + z);
        }

        double twice = -2 * z.Real, b0 = 0, b1 = 0;
        for (int k = norm < 1e-4 ? 8 : 15; k >= 2; k--)
        {
            (b0, b1) = (double.MultiplyAddEstimate(twice, b0, BoxMoments.InverseFactorials[k] - (norm * b1)), b0);
        }

        Complex remainder = new Complex(b0 + (b1 * z.Real), -b1 * z.Imaginary) * (z * z);
        return (1 - z + remainder, z - remainder, remainder);
    }

    /// <summary>ln(1 + z) and z − ln(1 + z).</summary>
    public static (Complex Log, Complex Remainder) LogOnePlus(Complex z)
    {
        if (Norm(z) > 0.25)
        {
            Complex log = Complex.Log(1 + z);
            return (log, z - log);
        }

        // ln(1 + z) = 2 artanh w with w = z/(2 + z), and z − 2w = zw.
        Complex w = z / (2 + z), square = w * w, sum = 0;
        for (int k = 35; k >= 3; k -= 2)
        {
            sum = (sum + (1.0 / k)) * square;
        }

        Complex remainder = w * (z - (2 * sum));
        return (z - remainder, remainder);
    }

    /// <summary>ln(1 + x). The base library's LogP1 adds first, and so loses a small x.</summary>
    public static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : x > 1 ? Math.Log(sum) : Math.Log(sum) * x / (sum - 1);
    }

    /// <summary>exp(x) − 1, with Kahan's correction.</summary>
    public static double ExpMinusOne(double x)
    {
        double power = Math.Exp(x);
        return power == 1 ? x : Math.Abs(x) > 1 ? power - 1 : (power - 1) * x / Math.Log(power);
    }

    /// <summary>1/z, for a z whose square is within the range of doubles.</summary>
    public static Complex Reciprocal(Complex z) => Complex.Conjugate(z) * (1 / Norm(z));

    /// <summary>|z|².</summary>
    public static double Norm(Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);
}
