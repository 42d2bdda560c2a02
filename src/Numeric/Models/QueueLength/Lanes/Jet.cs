using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>A Taylor series cut after its second-order term.</summary>
internal readonly record struct Jet(Complex Value, Complex First, Complex Second) : IMarks<Jet>
{
    public double Largest => Math.Max(Value.Size, Math.Max(First.Size, Second.Size));

    /// <summary>The series of the sizes of its terms.</summary>
    public Jet Majorant => new(Value.Size, First.Size, Second.Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator +(in Jet left, in Jet right) =>
        new(left.Value + right.Value, left.First + right.First, left.Second + right.Second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator -(in Jet left, in Jet right) =>
        new(left.Value - right.Value, left.First - right.First, left.Second - right.Second);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Jet operator *(in Jet left, in Jet right) => new(
        Times(left.Value, right.Value),
        Times(left.Value, right.First) + Times(left.First, right.Value),
        Times(left.Value, right.Second) + Times(left.First, right.First) + Times(left.Second, right.Value));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Jet operator /(in Jet left, in Jet right)
    {
        Complex inverse = 1 / right.Value, value = Times(left.Value, inverse);
        Complex first = Times(left.First - Times(value, right.First), inverse);
        return new Jet(value, first, Times(left.Second - Times(value, right.Second) - Times(first, right.First), inverse));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator *(in Jet left, double right) => new(left.Value * right, left.First * right, left.Second * right);

    public static Jet From(Complex value) => new(value, 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Jet ExpMinusOne(in Jet x)
    {
        (Complex value, Complex complement, _) = Elementary.Decay(-x.Value);
        return x.Into(new Jet(-complement, value, value * 0.5));
    }

    public static Jet Exp(in Jet x) => ExpMinusOne(x) + From(1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Jet Value, Jet Slope) Polynomial(ReadOnlySpan<Complex> coefficients, in Jet x)
    {
        Complex point = x.Value, value = 0, first = 0, second = 0, third = 0;
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            third = Times(third, point) + second;
            second = Times(second, point) + first;
            first = Times(first, point) + value;
            value = Times(value, point) + coefficients[k];
        }

        return (x.Into(new Jet(value, first, second)), x.Into(new Jet(first, 2 * second, 3 * third)));
    }

    public static Jet Apply(Func<Complex, Jet> series, in Jet x) => x.Into(series(x.Value));

    // The runtime does not inline the product of two Complex values.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Times(Complex left, Complex right) => new(
        left.Real * right.Real - left.Imaginary * right.Imaginary, left.Real * right.Imaginary + left.Imaginary * right.Real);

    /// <summary>This jet put into a function whose series at <see cref="Value"/> is <paramref name="outer"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Jet Into(in Jet outer) =>
        new(outer.Value, Times(outer.First, First), Times(outer.First, Second) + Times(outer.Second, Times(First, First)));
}
