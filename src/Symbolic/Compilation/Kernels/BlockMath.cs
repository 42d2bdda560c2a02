using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A block of values: a vector of real parts, then one of imaginary parts if the kernel has any, and so on. One value for every point
/// has the stride 0.
/// </summary>
internal readonly unsafe struct Block(double* start, nint stride)
{
    public readonly double* Start = start;
    public readonly nint Stride = stride;
}

/// <summary>
/// Complex operations over blocks. They take the short way, and write NaN in a lane where it would overflow or lose digits: the
/// kernel does those points again one at a time. Each is optimised at its first call, as unoptimised vector code is very slow.
/// </summary>
internal static unsafe class BlockMath<T>
    where T : unmanaged, ILanes<T>
{
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    // Adding 1.5·2^52 rounds to a whole number and leaves it in the lowest bits.
    private const double Rounder = 6755399441055744;

    /// <summary>left + sign·right.</summary>
    [MethodImpl(Hot)]
    public static void Add(Block left, Block right, double sign, double* target, double* end)
    {
        T factor = T.All(sign);
        for (double* a = left.Start, b = right.Start; target < end; a += left.Stride, b += right.Stride, target += 2 * T.Count)
        {
            T.Store(T.MultiplyAdd(factor, T.Load(b), T.Load(a)), target);
            T.Store(T.MultiplyAdd(factor, T.Load(b + T.Count), T.Load(a + T.Count)), target + T.Count);
        }
    }

    [MethodImpl(Hot)]
    public static void Multiply(Block left, Block right, double* target, double* end)
    {
        for (double* a = left.Start, b = right.Start; target < end; a += left.Stride, b += right.Stride, target += 2 * T.Count)
        {
            T x = T.Load(a), y = T.Load(a + T.Count), u = T.Load(b), v = T.Load(b + T.Count);
            T.Store((x * u) - (y * v), target);
            T.Store((x * v) + (y * u), target + T.Count);
        }
    }

    [MethodImpl(Hot)]
    public static void Divide(Block left, Block right, double* target, double* end)
    {
        for (double* a = left.Start, b = right.Start; target < end; a += left.Stride, b += right.Stride, target += 2 * T.Count)
        {
            T x = T.Load(a), y = T.Load(a + T.Count), u = T.Load(b), v = T.Load(b + T.Count);
            T scale = T.All(1) / Norm(u, v);
            u *= scale;
            v *= scale;
            T.Store((x * u) + (y * v), target);
            T.Store((y * u) - (x * v), target + T.Count);
        }
    }

    /// <summary>As <see cref="ComplexArithmetic.Sqrt"/>.</summary>
    [MethodImpl(Hot)]
    public static void Sqrt(double* a, double* target, double* end)
    {
        for (; target < end; a += 2 * T.Count, target += 2 * T.Count)
        {
            T x = T.Load(a), y = T.Load(a + T.Count), zero = T.All(0);
            T large = T.Sqrt(T.All(0.5) * (T.Sqrt(Norm(x, y)) + T.Abs(x))), small = y / (large + large), isLeft = T.Less(x, zero);
            T.Store(T.Select(isLeft, T.Abs(small), large), target);
            T.Store(T.Select(isLeft, large ^ ((y + zero) & T.All(-0.0)), small), target + T.Count);
        }
    }

    /// <summary>exp(x + iy) = exp(x)·(cos y + i sin y). The target may be the source.</summary>
    public static void Exp(double* a, double* target, double* end)
    {
        RealExp(a, target, end, 2 * T.Count);
        Rotate(a, target, end);
    }

    /// <summary>ln(x + iy) = ln(x² + y²)/2 + i·angle. The negative real axis is left to the scalar code.</summary>
    [MethodImpl(Hot)]
    public static void Ln(double* a, double* target, double* end)
    {
        for (; target < end; a += 2 * T.Count, target += 2 * T.Count)
        {
            // Near 1, the norm less 1 is formed without rounding the norm.
            T x = T.Load(a), y = T.Load(a + T.Count), norm = Norm(x, y), zero = T.All(0), one = T.All(1);
            T excess = (T.IsFused ? T.MultiplyAdd(x, x, zero - one) : (x - one) * (x + one)) + (y * y);
            T.Store(HalfLn(norm, excess), target);

            // The angle within the first octant, halved twice by tan(θ/2) = tan θ/(1 + sec θ).
            T isSteep = T.Less(T.Abs(x), T.Abs(y)), isLeft = T.Less(x, zero);
            T tan = T.Abs(T.Select(isSteep, x, y)) / (T.Abs(T.Select(isSteep, y, x)) + T.Sqrt(norm));
            tan /= one + T.Sqrt(T.MultiplyAdd(tan, tan, one));
            T angle = T.All(4) * tan * ArcSeries(zero - (tan * tan));
            angle = T.Select(isSteep, T.All(Math.PI / 2) - angle, angle);
            angle = T.Select(isLeft, T.Select(T.Less(zero, T.Abs(y)), T.All(Math.PI) - angle, T.All(double.NaN)), angle);
            T.Store(angle ^ (y & T.All(-0.0)), target + T.Count);
        }
    }

    /// <summary>Whether no value is infinite or NaN.</summary>
    [MethodImpl(Hot)]
    public static bool CopyOut(double* a, double* real, double* imaginary, int vectors)
    {
        T check = T.All(0), zero = check;
        for (; vectors > 0; vectors--, a += 2 * T.Count, real += T.Count, imaginary += T.Count)
        {
            T x = T.Load(a), y = T.Load(a + T.Count);
            check = T.MultiplyAdd(x + y, zero, check);
            T.Store(x, real);
            T.Store(y, imaginary);
        }

        return T.IsZero(check);
    }

    [MethodImpl(Hot)]
    public static void CopyIn(double* real, double* imaginary, double* target, int vectors)
    {
        for (; vectors > 0; vectors--, target += 2 * T.Count, real += T.Count, imaginary += T.Count)
        {
            T.Store(T.Load(real), target);
            T.Store(T.Load(imaginary), target + T.Count);
        }
    }

    /// <summary>The logarithms of the real parts.</summary>
    [MethodImpl(Hot)]
    public static void RealLn(double* a, double* target, double* end, nint stride)
    {
        for (; target < end; a += stride, target += stride)
        {
            T x = T.Load(a), half = HalfLn(InRange(x), x - T.All(1));
            T.Store(half + half, target);
        }
    }

    /// <summary>
    /// Writes exp(x) = 2ⁿ·exp(r), with |r| ≤ ln(2)/2 and Taylor's series to r¹³, as the real parts. The first part of ln 2 has 32 bits, so
    /// that its product with n is exact.
    /// </summary>
    [MethodImpl(Hot)]
    public static void RealExp(double* a, double* target, double* end, nint stride)
    {
        for (; target < end; a += stride, target += stride)
        {
            T x = T.Load(a);
            T shifted = T.MultiplyAdd(x, T.All(1.4426950408889634), T.All(Rounder + 1023)), n = shifted - T.All(Rounder + 1023);
            T r = T.MultiplyAdd(n, T.All(-1.9082149292705877e-10), T.MultiplyAdd(n, T.All(-0.6931471803691238), x)), square = r * r;
            T even = Horner(square, 1.0 / 24, 1.0 / 720, 1.0 / 40320, 1.0 / 3628800, 1.0 / 479001600);
            T odd = Horner(square, 1.0 / 120, 1.0 / 5040, 1.0 / 362880, 1.0 / 39916800, 1.0 / 6227020800);
            T rest = T.MultiplyAdd(T.MultiplyAdd(odd, r, even), square, T.MultiplyAdd(r, T.All(1.0 / 6), T.All(0.5)));
            T value = (T.MultiplyAdd(rest, square, r) + T.All(1)) * T.ShiftLeft(shifted, 52);
            T outside = T.Select(T.Less(x, T.All(-746)), T.All(0), T.All(double.NaN));
            T.Store(T.Select(T.Less(T.Abs(x), T.All(708)), value, outside), target);
        }
    }

    /// <summary>Turns the real values in the target by the angles y = nπ/2 + r, with π/2 in three parts (Cody and Waite).</summary>
    [MethodImpl(Hot)]
    private static void Rotate(double* a, double* target, double* end)
    {
        for (; target < end; a += 2 * T.Count, target += 2 * T.Count)
        {
            T y = T.Load(a + T.Count);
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
            T size = T.Select(T.Less(T.Abs(y), T.All(T.IsFused ? 1e12 : 1e6)), T.Load(target), T.All(double.NaN));
            size ^= T.ShiftLeft(shifted, 62) & T.All(-0.0);
            T isOdd = T.Less(T.ShiftLeft(shifted, 63) ^ T.All(1), T.All(0));
            T.Store(size * T.Select(isOdd, sin ^ T.All(-0.0), cos), target);
            T.Store(size * T.Select(isOdd, cos, sin), target + T.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Horner(T x, double c0, double c1, double c2, double c3, double c4) =>
        T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.All(c4), x, T.All(c3)), x, T.All(c2)), x, T.All(c1)), x, T.All(c0));

    /// <summary>Σ zᵏ/(2k + 1) for |z| ≤ 0.04: atanh(x)/x at z = x², and atan(x)/x at z = −x².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ArcSeries(T z)
    {
        T square = z * z, high = Horner(z, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21);
        T low = Horner(z, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11);
        return T.MultiplyAdd(T.MultiplyAdd(high, square * square * z, low), z, T.All(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Norm(T x, T y) => InRange(T.MultiplyAdd(x, x, y * y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InRange(T x) =>
        T.Select(T.Less(T.All(ComplexArithmetic.LeastNorm), x) & T.Less(x, T.All(ComplexArithmetic.GreatestNorm)), x, T.All(double.NaN));

    /// <summary>ln(x)/2, given x − 1. With x = 2ⁿ·m and m near 1, ln m = 2 atanh((m − 1)/(m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T HalfLn(T x, T excess)
    {
        T field = T.ShiftRight(x * T.All(1.4142135623730951), 52), n = (field ^ T.All(Rounder)) - T.All(Rounder + 1023);
        T rest = T.Select(T.Less(T.Abs(n), T.All(1)), excess, (x / T.ShiftLeft(field, 52)) - T.All(1)), ratio = rest / (rest + T.All(2));
        return T.MultiplyAdd(n, T.All(0.34657359027997264), ratio * ArcSeries(ratio * ratio));
    }
}
