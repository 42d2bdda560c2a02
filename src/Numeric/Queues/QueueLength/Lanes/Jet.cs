using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>A Taylor series cut after its second-order term.</summary>
internal readonly record struct Jet(Complex Value, Complex First, Complex Second) : IMarks<Jet>
{
    public double Largest => Math.Max(Value.Size, Math.Max(First.Size, Second.Size));

    public (double Least, double Greatest) Range => (Value.Size, Value.Size);

    public bool IsInRightHalf => Value.Real > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator +(in Jet left, in Jet right) =>
        new(left.Value + right.Value, left.First + right.First, left.Second + right.Second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Jet operator -(in Jet left, in Jet right) =>
        new(left.Value - right.Value, left.First - right.First, left.Second - right.Second);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Jet operator *(in Jet left, in Jet right) => new(
        left.Value * right.Value,
        left.Value * right.First + left.First * right.Value,
        left.Value * right.Second + left.First * right.First + left.Second * right.Value);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Jet operator /(in Jet left, in Jet right)
    {
        Complex inverse = 1 / right.Value, value = left.Value * inverse, first = (left.First - value * right.First) * inverse;
        return new Jet(value, first, (left.Second - value * right.Second - first * right.First) * inverse);
    }

    public static Jet operator *(in Jet left, double right) => new(left.Value * right, left.First * right, left.Second * right);

    public static Jet From(Complex value) => new(value, 0, 0);

    public static bool IsSmall(in Jet step, in Jet root, double share, double floor) =>
        step.Value.Size <= share * root.Value.Size + floor &&
        step.First.Size <= share * root.First.Size + floor &&
        step.Second.Size <= share * root.Second.Size + floor;

    public static (Jet Value, Jet LessOne) Exp(in Jet x)
    {
        (Complex value, Complex complement, _) = Elementary.Decay(-x.Value);
        Jet power = x.Into(new Jet(value, value, value * 0.5));
        return (power, power with { Value = -complement });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Jet Value, Jet Slope) Polynomial(ReadOnlySpan<Complex> coefficients, in Jet x)
    {
        Complex point = x.Value, value = 0, first = 0, second = 0, third = 0;
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            third = third * point + second;
            second = second * point + first;
            first = first * point + value;
            value = value * point + coefficients[k];
        }

        return (x.Into(new Jet(value, first, second)), x.Into(new Jet(first, 2 * second, 3 * third)));
    }

    public static Jet Apply(Func<Complex, Jet> series, in Jet x) => x.Into(series(x.Value));

    /// <summary>This jet put into a function whose series at <see cref="Value"/> is <paramref name="outer"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Jet Into(in Jet outer) => new(outer.Value, outer.First * First, outer.First * Second + outer.Second * First * First);
}
