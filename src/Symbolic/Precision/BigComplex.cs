using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>A complex number of any precision. Each result is within 2^(5−precision) of the exact one, relative to its modulus.</summary>
internal readonly struct BigComplex(BigFloat real, BigFloat imaginary)
{
    public BigFloat Real { get; } = real.Precision < imaginary.Precision ? real.WithPrecision(imaginary.Precision) : real;

    public BigFloat Imaginary { get; } = imaginary.Precision < real.Precision ? imaginary.WithPrecision(real.Precision) : imaginary;

    public int Precision => Real.Precision;

    public bool IsZero => Real.IsZero && Imaginary.IsZero;

    public bool IsRounded => Real.IsRounded || Imaginary.IsRounded;

    /// <summary>log₂ of the modulus, at any size; −∞ for 0.</summary>
    public double Log2
    {
        get
        {
            double x = Real.Log2, y = Imaginary.Log2;
            return IsZero ? x : Math.Max(x, y) + (Math.Log2(1 + double.Exp2(-2 * Math.Abs(x - y))) / 2);
        }
    }

    private BigFloat Norm => (Real * Real) + (Imaginary * Imaginary);

    public static implicit operator BigComplex(BigFloat value) => new(value, default);

    public static implicit operator BigComplex(double value) => new(value, default);

    public static BigComplex operator -(BigComplex value) => new(-value.Real, -value.Imaginary);

    public static BigComplex operator +(BigComplex left, BigComplex right) => new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    public static BigComplex operator -(BigComplex left, BigComplex right) => new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    public static BigComplex operator *(BigComplex left, BigComplex right) =>
        new((left.Real * right.Real) - (left.Imaginary * right.Imaginary), (left.Real * right.Imaginary) + (left.Imaginary * right.Real));

    public static BigComplex operator /(BigComplex left, BigComplex right)
    {
        if (right.Imaginary.IsZero)
        {
            return new BigComplex(left.Real / right.Real, left.Imaginary / right.Real);
        }

        right = right.WithPrecision(Math.Max(left.Precision, right.Precision));
        return left * new BigComplex(right.Real, -right.Imaginary) / right.Norm;
    }

    public static BigComplex From(Complex value, int precision) =>
        new(BigFloat.From(value.Real, precision), BigFloat.From(value.Imaginary, precision));

    public static BigFloat Abs(BigComplex value) =>
        value.Imaginary.IsZero ? BigFloat.Abs(value.Real) : BigFloat.Sqrt(value.Norm);

    public static BigComplex Sqrt(BigComplex value)
    {
        if (value.IsZero)
        {
            return value;
        }

        BigFloat large = BigFloat.Sqrt((Abs(value) + BigFloat.Abs(value.Real)).Scale(-1)), small = value.Imaginary / large.Scale(1);
        return value.Real.Sign >= 0 ? new(large, small) : new(BigFloat.Abs(small), value.Imaginary.Sign < 0 ? -large : large);
    }

    public static BigComplex Exp(BigComplex value)
    {
        BigFloat size = BigFloat.Exp(value.Real);
        (BigFloat sin, BigFloat cos) = BigFloat.SinCos(value.Imaginary);
        return new BigComplex(size * cos, size * sin);
    }

    /// <summary>The principal logarithm of a number other than 0.</summary>
    public static BigComplex Ln(BigComplex value)
    {
        if (value.IsZero)
        {
            throw new NotComputableException("Zero has no logarithm.");
        }

        // From a guess g, ln z = g + 2 atanh((w−1)/(w+1)) with w = z·exp(−g), and each term gains twice the bits that g has right.
        int precision = value.Precision, working = precision + 64;
        long twos = (long)value.Log2;
        Complex rough = value.Scale(-twos).ToComplex();
        double angle = Math.Atan2(Math.Abs(rough.Imaginary), rough.Real) * (value.Imaginary.Sign < 0 ? -1 : 1);
        Complex guess = (value - 1).Log2 < -40 ? 0 : new Complex(Math.Log(rough.Magnitude) + (twos * Math.Log(2)), angle);
        BigComplex sum = precision > 4000 && guess != 0
            ? Ln(value.WithPrecision(precision / 16)).WithPrecision(working)
            : From(guess, working);
        BigComplex near = value * Exp(-sum);
        BigComplex ratio = (near - 1) / (near + 1), square = ratio * ratio, power = ratio.Scale(1);
        double negligible = Math.Max(sum.Log2, power.Log2) - working;
        for (int k = 1; power.Log2 > negligible; k += 2)
        {
            sum += power / k;
            power *= square;
        }

        return sum.WithPrecision(precision);
    }

    public BigComplex WithPrecision(int bits) => new(Real.WithPrecision(bits), Imaginary.WithPrecision(bits));

    /// <summary>This times 2^<paramref name="power"/>.</summary>
    public BigComplex Scale(long power) => new(Real.Scale(power), Imaginary.Scale(power));

    public Complex ToComplex() => new(Real.ToDouble(), Imaginary.ToDouble());
}
