using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>Elementary functions of a vector, with no branches. A lane is NaN where the short way would overflow or lose digits.</summary>
internal static class LaneMath<T>
    where T : unmanaged, ILanes<T>
{
    // Adding 1.5·2^52 rounds to a whole number and leaves it in the lowest bits.
    private const double Rounder = 6755399441055744;

    /// <summary>
    /// exp(x) = 2ⁿ·exp(r), with |r| ≤ ln(2)/2 and Taylor's series to r¹³. The first part of ln 2 has 32 bits, so that its product with n
    /// is exact.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp(T x)
    {
        T shifted = T.MultiplyAdd(x, T.All(1.4426950408889634), T.All(Rounder + 1023)), n = shifted - T.All(Rounder + 1023);
        T r = T.MultiplyAdd(n, T.All(-1.9082149292705877e-10), T.MultiplyAdd(n, T.All(-0.6931471803691238), x)), square = r * r;
        T even = Horner(square, 1.0 / 24, 1.0 / 720, 1.0 / 40320, 1.0 / 3628800, 1.0 / 479001600);
        T odd = Horner(square, 1.0 / 120, 1.0 / 5040, 1.0 / 362880, 1.0 / 39916800, 1.0 / 6227020800);
        T rest = T.MultiplyAdd(T.MultiplyAdd(odd, r, even), square, T.MultiplyAdd(r, T.All(1.0 / 6), T.All(0.5)));
        T value = (T.MultiplyAdd(rest, square, r) + T.All(1)) * T.ShiftLeft(shifted, 52);
        T outside = T.Select(T.Less(x, T.All(-746)), T.All(0), T.All(double.NaN));
        return T.Select(T.Less(T.Abs(x), T.All(708)), value, outside);
    }

    /// <summary>size·exp(iy), for y = nπ/2 + r with π/2 in three parts (Cody and Waite).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate(T size, T y, out T real, out T imaginary)
    {
        T shifted = T.MultiplyAdd(y, T.All(2 / Math.PI), T.All(Rounder)), n = shifted - T.All(Rounder);

        // Where products are rounded, the first two parts have 33 bits, and n at most 20.
        T r = T.MultiplyAdd(n, T.All(T.IsFused ? -Math.PI / 2 : -1.5707963267341256), y);
        r = T.MultiplyAdd(n, T.All(T.IsFused ? -6.123233995736766e-17 : -6.077100506303966e-11), r);
        r = T.MultiplyAdd(n, T.All(T.IsFused ? 1.4973849048591698e-33 : -2.0222662487959506e-21), r);

        // Taylor's series to r¹⁷ and r¹⁶, for |r| ≤ π/4.
        T z = r * r;
        T sin = Horner(z, 1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000);
        sin = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(sin, z, T.All(-1.0 / 5040)), z, T.All(1.0 / 120)), z, T.All(-1.0 / 6));
        sin = T.MultiplyAdd(sin, z * r, r);
        T cos = Horner(z, 1.0 / 40320, -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000);
        cos = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(cos, z, T.All(-1.0 / 720)), z, T.All(1.0 / 24)), z, T.All(-0.5));
        cos = T.MultiplyAdd(cos, z, T.All(1));

        // Bit 1 of n is a half turn, and bit 0 a quarter turn.
        size = T.Select(T.Less(T.Abs(y), T.All(T.IsFused ? 1e12 : 1e6)), size, T.All(double.NaN));
        size ^= T.ShiftLeft(shifted, 62) & T.All(-0.0);
        T isOdd = T.Less(T.ShiftLeft(shifted, 63) ^ T.All(1), T.All(0));
        real = size * T.Select(isOdd, sin ^ T.All(-0.0), cos);
        imaginary = size * T.Select(isOdd, cos, sin);
    }

    /// <summary>Σ zᵏ/(2k + 1) for |z| ≤ 0.04: atanh(x)/x at z = x², and atan(x)/x at z = −x².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ArcSeries(T z)
    {
        T square = z * z, high = Horner(z, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21);
        T low = Horner(z, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11);
        return T.MultiplyAdd(T.MultiplyAdd(high, square * square * z, low), z, T.All(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Norm(T x, T y) => InRange(T.MultiplyAdd(x, x, y * y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T InRange(T x) =>
        T.Select(T.Less(T.All(ComplexArithmetic.LeastNorm), x) & T.Less(x, T.All(ComplexArithmetic.GreatestNorm)), x, T.All(double.NaN));

    /// <summary>ln(x)/2, given x − 1. With x = 2ⁿ·m and m near 1, ln m = 2 atanh((m − 1)/(m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T HalfLn(T x, T excess)
    {
        T field = T.ShiftRight(x * T.All(1.4142135623730951), 52), n = (field ^ T.All(Rounder)) - T.All(Rounder + 1023);
        T rest = T.Select(T.Less(T.Abs(n), T.All(1)), excess, (x / T.ShiftLeft(field, 52)) - T.All(1)), ratio = rest / (rest + T.All(2));
        return T.MultiplyAdd(n, T.All(0.34657359027997264), ratio * ArcSeries(ratio * ratio));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Horner(T x, double c0, double c1, double c2, double c3, double c4) =>
        T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.All(c4), x, T.All(c3)), x, T.All(c2)), x, T.All(c1)), x, T.All(c0));
}
