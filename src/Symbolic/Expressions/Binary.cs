using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>Exact steps between big integers and doubles.</summary>
internal static class Binary
{
    /// <summary>A finite double as mantissa·2^exponent, the mantissa odd or zero.</summary>
    public static (long Mantissa, int Exponent) Split(double value)
    {
        if (value == 0)
        {
            return (0, 0);
        }

        int exponent = Math.ILogB(value) - 52;
        long mantissa = (long)Math.ScaleB(value, -exponent);
        int zeros = BitOperations.TrailingZeroCount(mantissa);
        return (mantissa >> zeros, exponent + zeros);
    }

    /// <summary>The double nearest to 2^<paramref name="exponent"/>·top/bottom, for a positive bottom.</summary>
    public static double Quotient(BigInteger top, BigInteger bottom, long exponent)
    {
        BigInteger size = BigInteger.Abs(top);
        long topBits = size.GetBitLength(), bottomBits = bottom.GetBitLength();
        if (topBits <= 53 && bottomBits <= 53 && exponent == 0)
        {
            return (double)(long)top / (long)bottom;
        }

        // A quotient of 61 or 62 bits whose last bit records any remainder rounds as the exact one does.
        int shift = (int)(61 - topBits + bottomBits);
        BigInteger quotient = shift >= 0
            ? BigInteger.DivRem(size << shift, bottom, out BigInteger rest)
            : BigInteger.DivRem(size, bottom << -shift, out rest);
        long bits = (long)quotient | (rest.IsZero ? 0L : 1L);
        return top.Sign * Math.ScaleB(bits, (int)Math.Clamp(exponent - shift, -5000, 5000));
    }

    /// <summary>The floor of the square root of a number that is at least 0.</summary>
    public static BigInteger Sqrt(BigInteger value)
    {
        long bits = value.GetBitLength();
        if (bits <= 52)
        {
            return (long)Math.Sqrt((long)value);
        }

        // The root of the upper half, and one Newton step, which lands at or just above the answer.
        int quarter = (int)(bits / 4) - 1;
        BigInteger root = (Sqrt(value >> (2 * quarter)) + 1) << quarter;
        root = (root + (value / root)) >> 1;
        while (root * root > value)
        {
            root--;
        }

        return root;
    }
}
