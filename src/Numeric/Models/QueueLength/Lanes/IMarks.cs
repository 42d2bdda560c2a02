using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// Values of a function of the generating variable z, so that one piece of code gives both the moments (a <see cref="Jet"/> at
/// z = 1) and the probabilities (a <see cref="Pack"/> of points on a circle).
/// </summary>
internal interface IMarks<T>
    where T : unmanaged, IMarks<T>
{
    /// <summary>A bound on the modulus of every lane.</summary>
    double Largest { get; }

    static abstract T operator +(in T left, in T right);

    static abstract T operator -(in T left, in T right);

    static abstract T operator *(in T left, in T right);

    static abstract T operator /(in T left, in T right);

    static abstract T operator *(in T left, double right);

    static abstract T From(Complex value);

    static abstract T Exp(in T x);

    /// <summary>exp(x) − 1, to relative accuracy near 0.</summary>
    static abstract T ExpMinusOne(in T x);

    /// <summary>The polynomial with ascending <paramref name="coefficients"/>, and its derivative.</summary>
    static abstract (T Value, T Slope) Polynomial(ReadOnlySpan<Complex> coefficients, in T x);

    /// <summary>The function whose Taylor series at each point <paramref name="series"/> gives.</summary>
    static abstract T Apply(Func<Complex, Jet> series, in T x);
}

internal static class Marks
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Pow<T>(T value, int exponent)
        where T : unmanaged, IMarks<T>
    {
        if (exponent == 0)
        {
            return T.From(1);
        }

        T power = value;
        for (int bit = BitOperations.Log2((uint)exponent) - 1; bit >= 0; bit--)
        {
            power *= power;
            power = ((exponent >> bit) & 1) == 1 ? power * value : power;
        }

        return power;
    }
}
