using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>Eight complex numbers. The runtime splits them over narrower vectors where it must.</summary>
internal readonly struct Pack(Vector512<double> real, Vector512<double> imaginary) : IMarks<Pack>
{
    public const int Length = 8;

    private readonly Vector512<double> re = real, im = imaginary;

    public double Largest => Range.Greatest;

    public (double Least, double Greatest) Range
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Vector512<double> sizes = Vector512.Abs(re) + Vector512.Abs(im);
            Vector256<double> least = Vector256.Min(sizes.GetLower(), sizes.GetUpper()),
                most = Vector256.Max(sizes.GetLower(), sizes.GetUpper());
            Vector128<double> low = Vector128.Min(least.GetLower(), least.GetUpper()),
                high = Vector128.Max(most.GetLower(), most.GetUpper());
            return (Math.Min(low[0], low[1]), Math.Max(high[0], high[1]));
        }
    }

    public bool IsInRightHalf => Vector512.GreaterThanAll(re, Vector512<double>.Zero);

    public Complex this[int lane] => new(re[lane], im[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator +(in Pack left, in Pack right) => new(left.re + right.re, left.im + right.im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator -(in Pack left, in Pack right) => new(left.re - right.re, left.im - right.im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator *(in Pack left, in Pack right) =>
        new(left.re * right.re - left.im * right.im, left.re * right.im + left.im * right.re);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator /(in Pack left, in Pack right)
    {
        Vector512<double> inverse = Vector512<double>.One / (right.re * right.re + right.im * right.im);
        return left * new Pack(right.re * inverse, -right.im * inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack operator *(in Pack left, double right) => new(left.re * right, left.im * right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack From(Complex value) => new(Vector512.Create(value.Real), Vector512.Create(value.Imaginary));

    public static bool IsSmall(in Pack step, in Pack root, double share, double floor) => step.Largest <= share * root.Range.Least + floor;

    public static Pack Of(Func<int, Complex> valueOfLane)
    {
        Span<double> parts = stackalloc double[2 * Length];
        for (int lane = 0; lane < Length; lane++)
        {
            Complex value = valueOfLane(lane);
            (parts[lane], parts[Length + lane]) = (value.Real, value.Imaginary);
        }

        return new Pack(Vector512.Create<double>(parts), Vector512.Create<double>(parts[Length..]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Pack Value, Pack LessOne) Exp(in Pack x)
    {
        Vector512<double> modulus = Vector512.Exp(x.re);
        (Vector512<double> sin, Vector512<double> cos) = Vector512.SinCos(x.im);
        var power = new Pack(modulus * cos, modulus * sin);
        return (power, power - From(1));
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
}
