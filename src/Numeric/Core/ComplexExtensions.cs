using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Quick forms of what <see cref="Complex"/> does with care for overflow.</summary>
internal static class ComplexExtensions
{
    extension(Complex z)
    {
        /// <summary>A bound on the modulus, at most √2 too large.</summary>
        public double Size => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

        /// <summary>A whole power, by squaring.</summary>
        public Complex Power(long exponent)
        {
            Complex result = 1;
            for (Complex square = z; exponent > 0; exponent >>= 1, square *= square)
            {
                result = (exponent & 1) == 1 ? result * square : result;
            }

            return result;
        }
    }
}
