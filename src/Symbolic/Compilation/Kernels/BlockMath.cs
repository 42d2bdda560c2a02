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
            T scale = T.All(1) / LaneMath<T>.Norm(u, v);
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
            T large = T.Sqrt(T.All(0.5) * (T.Sqrt(LaneMath<T>.Norm(x, y)) + T.Abs(x)));
            T small = y / (large + large), isLeft = T.Less(x, zero);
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
            T x = T.Load(a), y = T.Load(a + T.Count), norm = LaneMath<T>.Norm(x, y), zero = T.All(0), one = T.All(1);
            T excess = (T.IsFused ? T.MultiplyAdd(x, x, zero - one) : (x - one) * (x + one)) + (y * y);
            T.Store(LaneMath<T>.HalfLn(norm, excess), target);

            // The angle within the first octant, halved twice by tan(θ/2) = tan θ/(1 + sec θ).
            T isSteep = T.Less(T.Abs(x), T.Abs(y)), isLeft = T.Less(x, zero);
            T tan = T.Abs(T.Select(isSteep, x, y)) / (T.Abs(T.Select(isSteep, y, x)) + T.Sqrt(norm));
            tan /= one + T.Sqrt(T.MultiplyAdd(tan, tan, one));
            T angle = T.All(4) * tan * LaneMath<T>.ArcSeries(zero - (tan * tan));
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
            T x = T.Load(a), half = LaneMath<T>.HalfLn(LaneMath<T>.InRange(x), x - T.All(1));
            T.Store(half + half, target);
        }
    }

    /// <summary>The exponentials of the real parts.</summary>
    [MethodImpl(Hot)]
    public static void RealExp(double* a, double* target, double* end, nint stride)
    {
        for (; target < end; a += stride, target += stride)
        {
            T.Store(LaneMath<T>.Exp(T.Load(a)), target);
        }
    }

    /// <summary>Turns the real values in the target by the imaginary parts.</summary>
    [MethodImpl(Hot)]
    private static void Rotate(double* a, double* target, double* end)
    {
        for (; target < end; a += 2 * T.Count, target += 2 * T.Count)
        {
            LaneMath<T>.Rotate(T.Load(target), T.Load(a + T.Count), out T real, out T imaginary);
            T.Store(real, target);
            T.Store(imaginary, target + T.Count);
        }
    }
}
