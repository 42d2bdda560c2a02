using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>One complex number in each lane of a vector.</summary>
internal readonly struct ComplexVector(Vector<double> real, Vector<double> imaginary)
{
    public readonly Vector<double> Real = real;
    public readonly Vector<double> Imaginary = imaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexVector(Complex all)
        : this(new Vector<double>(all.Real), new Vector<double>(all.Imaginary))
    {
    }

    public static int Lanes => Vector<double>.Count;

    /// <summary>A bound on each modulus, at most √2 too large.</summary>
    public Vector<double> Size
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.Abs(Real) + Vector.Abs(Imaginary);
    }

    public ComplexVector Conjugate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Real, -Imaginary);
    }

    /// <summary>The reciprocal, for moduli between 1e-150 and 1e150.</summary>
    public ComplexVector Reciprocal
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Vector<double> scale = Vector<double>.One / (Real * Real + Imaginary * Imaginary);
            return new(Real * scale, -Imaginary * scale);
        }
    }

    public Complex this[int lane] => new(Real[lane], Imaginary[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector operator +(ComplexVector a, ComplexVector b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector operator -(ComplexVector a, ComplexVector b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector operator *(ComplexVector a, ComplexVector b) =>
        new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector operator *(ComplexVector a, double b) => new(a.Real * b, a.Imaginary * b);

    /// <summary>The first <see cref="Lanes"/> of <paramref name="values"/>; the last one fills any lanes left over.</summary>
    public static ComplexVector Load(ReadOnlySpan<Complex> values)
    {
        Span<double> parts = stackalloc double[2 * Lanes];
        for (int lane = 0; lane < Lanes; lane++)
        {
            Complex value = values[Math.Min(lane, values.Length - 1)];
            (parts[lane], parts[Lanes + lane]) = (value.Real, value.Imaginary);
        }

        return new(new Vector<double>(parts), new Vector<double>(parts[Lanes..]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexVector Power(long exponent)
    {
        ComplexVector result = new(Complex.One), square = this;
        for (; exponent > 0; exponent >>= 1, square *= square)
        {
            result = (exponent & 1) == 1 ? result * square : result;
        }

        return result;
    }
}
