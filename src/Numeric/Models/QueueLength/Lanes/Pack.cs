using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>Eight complex numbers. The runtime splits them over narrower vectors where it must.</summary>
internal readonly struct Pack(Vector512<double> real, Vector512<double> imaginary) : IMarks<Pack>
{
    public const int Length = 8;

    public readonly Vector512<double> Real = real, Imaginary = imaginary;

    /// <summary>A bound on each modulus, at most √2 too large.</summary>
    public Vector512<double> Sizes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.Abs(Real) + Vector512.Abs(Imaginary);
    }

    public double Largest => Greatest(Sizes);

    public double Least => -Greatest(-Sizes);

    public Complex Sum
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Vector256<double> real = Real.GetLower() + Real.GetUpper(), imaginary = Imaginary.GetLower() + Imaginary.GetUpper();
            return new(Vector128.Sum(real.GetLower() + real.GetUpper()), Vector128.Sum(imaginary.GetLower() + imaginary.GetUpper()));
        }
    }

    public bool IsInRightHalf => Vector512.GreaterThanAll(Real, Vector512<double>.Zero);

    public Complex this[int lane] => new(Real[lane], Imaginary[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator +(in Pack left, in Pack right) => new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator -(in Pack left, in Pack right) => new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator *(in Pack left, in Pack right) => new(
        Vector512.MultiplyAddEstimate(left.Real, right.Real, -(left.Imaginary * right.Imaginary)),
        Vector512.MultiplyAddEstimate(left.Real, right.Imaginary, left.Imaginary * right.Real));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator /(in Pack left, in Pack right)
    {
        Vector512<double> inverse = Vector512<double>.One / (right.Real * right.Real + right.Imaginary * right.Imaginary);
        return left * new Pack(right.Real * inverse, -right.Imaginary * inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator *(in Pack left, double right) => new(left.Real * right, left.Imaginary * right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator *(in Pack left, Vector512<double> right) => new(left.Real * right, left.Imaginary * right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack From(Complex value) => new(Vector512.Create(value.Real), Vector512.Create(value.Imaginary));

    public static Pack Of(ReadOnlySpan<Complex> values)
    {
        Span<double> parts = stackalloc double[2 * Length];
        for (int lane = 0; lane < Length; lane++)
        {
            (parts[lane], parts[Length + lane]) = (values[lane].Real, values[lane].Imaginary);
        }

        return new Pack(Vector512.Create<double>(parts), Vector512.Create<double>(parts[Length..]));
    }

    public static Pack Of(Func<int, Complex> valueOfLane)
    {
        Span<Complex> values = stackalloc Complex[Length];
        for (int lane = 0; lane < Length; lane++)
        {
            values[lane] = valueOfLane(lane);
        }

        return Of(values);
    }

    /// <summary>Adds to each sum its pack, as a row, times a real square <paramref name="matrix"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(ReadOnlySpan<double> matrix, ReadOnlySpan<Pack> packs, Span<Pack> sums)
    {
        ReadOnlySpan<Vector512<double>> rows = MemoryMarshal.Cast<double, Vector512<double>>(matrix);
        Vector512<double> a = rows[0], b = rows[1], c = rows[2], d = rows[3], e = rows[4], f = rows[5], g = rows[6], h = rows[7];
        Span<Vector512<double>> parts = MemoryMarshal.Cast<Pack, Vector512<double>>(sums);
        for (int i = 0; i < parts.Length; i++)
        {
            ReadOnlySpan<double> x = MemoryMarshal.Cast<Pack, double>(packs).Slice(i * Length, Length);
            parts[i] = Plus(Plus(Plus(Plus(parts[i], a, x[0]), b, x[1]), c, x[2]), d, x[3]) +
                Plus(Plus(Plus(e * x[4], f, x[5]), g, x[6]), h, x[7]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Pack Exp(in Pack x)
    {
        Vector512<double> modulus = Vector512.Exp(x.Real);
        (Vector512<double> sin, Vector512<double> cos) = Vector512.SinCos(x.Imaginary);
        return new Pack(modulus * cos, modulus * sin);
    }

    public static Pack ExpMinusOne(in Pack x) => PreciseExp(x).LessOne;

    /// <summary>exp(x), and exp(x) − 1 to relative accuracy near 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Pack Value, Pack LessOne) PreciseExp(in Pack x)
    {
        Vector512<double> isSmall = Vector512.LessThan(x.Sizes, Vector512.Create(0.5));
        Pack series = default;
        for (int k = isSmall.AsInt64() == Vector512<long>.Zero ? 0 : 15; k > 0; k--)
        {
            series = (series + From(BoxMoments.InverseFactorials[k])) * x;
        }

        Pack value = isSmall.AsInt64() == Vector512<long>.AllBitsSet ? series + From(1) : Exp(x), large = value - From(1);
        Vector512<double> real = Vector512.ConditionalSelect(isSmall, series.Real, large.Real);
        return (value, new Pack(real, Vector512.ConditionalSelect(isSmall, series.Imaginary, large.Imaginary)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Pack Value, Pack Slope) Polynomial(ReadOnlySpan<Complex> coefficients, in Pack x)
    {
        Pack point = x, value = default, slope = default;
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            slope = slope * point + value;
            value = value * point + From(coefficients[k]);
        }

        return (value, slope);
    }

    public static Pack Apply(Func<Complex, Jet> series, in Pack x)
    {
        Pack points = x;
        return Of(lane => series(points[lane]).Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Greatest(Vector512<double> values)
    {
        Vector256<double> half = Vector256.Max(values.GetLower(), values.GetUpper());
        Vector128<double> quarter = Vector128.Max(half.GetLower(), half.GetUpper());
        return Math.Max(quarter[0], quarter[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Plus(Vector512<double> sum, Vector512<double> row, double factor) =>
        Vector512.MultiplyAddEstimate(row, Vector512.Create(factor), sum);
}
