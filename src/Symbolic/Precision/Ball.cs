namespace PsSymbolic.Symbolic;

/// <summary>The axis that a number is known to lie on, exactly.</summary>
internal enum Axis : byte
{
    None,
    Real,
    Imaginary,
}

/// <summary>
/// A complex number known to lie within a radius of a midpoint. Each operation gives a ball that holds every possible result,
/// round-off included. Where there may be none, as in a division by a ball around 0, the radius is infinite.
/// </summary>
internal readonly struct Ball
{
    // Logarithms of sizes past this would themselves lose their units digit.
    private const double GreatestLog2 = 1.44 * BigFloat.GreatestExpArgument;

    public Ball(BigComplex middle, Magnitude radius, Axis axis)
    {
        Middle = axis == Axis.Real ? middle.Real : axis == Axis.Imaginary ? new(0, middle.Imaginary) : middle;
        (Radius, Axis, Size) = (radius, axis, Magnitude.Of(Middle));
        if (Size.Log2 > GreatestLog2 || (Size.Log2 < -GreatestLog2 && !Size.IsZero) || radius.Log2 > GreatestLog2)
        {
            Radius = Size.Log2 > GreatestLog2 || radius.Log2 > GreatestLog2 ? Magnitude.Infinite : radius + new Magnitude(-GreatestLog2);
            (Middle, Size) = (BigFloat.From(0, middle.Precision), Magnitude.Zero);
        }
    }

    public static Ball Unknown => new(default, Magnitude.Infinite, Axis.None);

    public BigComplex Middle { get; }

    public Magnitude Radius { get; }

    public Axis Axis { get; }

    /// <summary>The modulus of the midpoint.</summary>
    public Magnitude Size { get; }

    public bool IsUnknown => Radius.IsInfinite;

    public bool IsZero => Radius.IsZero && Middle.IsZero;

    /// <summary>Whether the radius is under half the modulus, so that every value is at least half the midpoint's.</summary>
    public bool IsClearOfZero => Radius.Log2 < Size.Log2 - 1.01;

    /// <summary>The sign of a real number, if it is certain.</summary>
    public int? Sign => Axis == Axis.Real && (IsClearOfZero || IsZero) ? Middle.Real.Sign : null;

    /// <summary>The radius as a share of the modulus, for a ball clear of zero.</summary>
    private Magnitude Spread => Radius.Scale(0.01 - Size.Log2);

    /// <summary>Whether the ball may hold points on both sides of the negative real axis.</summary>
    private bool CrossesCut => Axis == Axis.None && Middle.Real.Sign < 0 && !Radius.IsZero && Middle.Imaginary.Log2 < Radius.Log2 + 0.1;

    public static implicit operator Ball(double value) => new(value, Magnitude.Zero, Axis.Real);

    public static Ball operator -(Ball value) => new(-value.Middle, value.Radius, value.Axis);

    public static Ball operator +(Ball left, Ball right) =>
        Rounded(left.Middle + right.Middle, left.Radius + right.Radius, Common(left, right));

    public static Ball operator -(Ball left, Ball right) => left + -right;

    public static Ball operator *(Ball left, Ball right) =>
        Rounded(left.Middle * right.Middle, ((left.Size + left.Radius) * right.Radius) + (right.Size * left.Radius), Turned(left, right));

    // |a/b − a₀/b₀| ≤ (|a − a₀| + |a₀|·|b − b₀|/|b₀|)/|b|, and |b| ≥ |b₀|·(1 − spread).
    public static Ball operator /(Ball left, Ball right) =>
        right.IsClearOfZero
            ? Rounded(
                left.Middle / right.Middle,
                (left.Radius + (left.Size * right.Spread)).Scale((right.Spread.Log2 < -10 ? 0.02 : 1.02) - right.Size.Log2),
                Turned(left, right))
            : Unknown;

    /// <summary>The ball of a computed midpoint, whose own round-off is added to <paramref name="inherited"/>.</summary>
    public static Ball Rounded(BigComplex middle, Magnitude inherited, Axis axis) =>
        new(middle, middle.IsRounded ? inherited + Magnitude.Of(middle).Scale(5 - middle.Precision) : inherited, axis);

    /// <summary>The very number <paramref name="value"/>.</summary>
    public static Ball Exactly(BigComplex value) =>
        new(value, Magnitude.Zero, value.Imaginary.IsZero ? Axis.Real : value.Real.IsZero ? Axis.Imaginary : Axis.None);

    public static Ball From(Rational value, int precision) => Rounded(BigFloat.FromRational(value, precision), Magnitude.Zero, Axis.Real);

    public static Ball Pi(int precision) => Rounded(BigFloat.Pi(precision), Magnitude.Zero, Axis.Real);

    /// <summary>A ball that holds both.</summary>
    public static Ball Union(Ball left, Ball right)
    {
        Ball gap = left - right;
        return new Ball(left.Middle, gap.Size + gap.Radius, Common(left, right));
    }

    public static Ball Abs(Ball value) => Rounded(BigComplex.Abs(value.Middle), value.Radius, Axis.Real);

    public static Ball Sqrt(Ball value)
    {
        if (!value.IsClearOfZero || value.CrossesCut)
        {
            return value.IsZero ? value : new Ball(value.Zero(), Magnitude.Above((value.Size + value.Radius).Log2 / 2), Axis.None);
        }

        BigComplex root = BigComplex.Sqrt(value.Middle);
        Axis axis = value.Sign switch { 1 => Axis.Real, -1 => Axis.Imaginary, _ => Axis.None };
        return Rounded(root, Magnitude.Of(root) * value.Spread, axis);
    }

    public static Ball Exp(Ball value)
    {
        Axis axis = value.Axis == Axis.Real ? Axis.Real : Axis.None;
        double real = value.Middle.Real.ToDouble();
        if (value.Radius.Log2 > -1 || Math.Abs(real) > BigFloat.GreatestExpArgument / 2 || value.Size.Log2 > FormulaLimits.NumberBits - 2)
        {
            // Only the modulus is known: it is at most exp(Re z + radius).
            bool isFarLeft = real < 0 && value.Radius.Log2 < value.Middle.Real.Log2 - 2;
            double reach = value.Axis == Axis.Imaginary && !value.IsUnknown ? 0 : isFarLeft ? real / 2 : real + value.Radius.ToDouble();
            double log2 = double.IsNaN(reach) ? double.PositiveInfinity : Math.Max(reach / Math.Log(2), -GreatestLog2);
            double rounding = Math.Abs(real) < 1e300 && !isFarLeft ? Math.Abs(real) * 1e-15 : 0;
            return new Ball(value.Zero(), Magnitude.Above(log2 + rounding), axis);
        }

        // |exp(z + d) − exp(z)| ≤ 2|d|·|exp z| for |d| ≤ 1/2.
        BigComplex power = BigComplex.Exp(value.Middle);
        return Rounded(power, Magnitude.Of(power) * value.Radius.Scale(1), axis);
    }

    public static Ball Ln(Ball value)
    {
        if (!value.IsClearOfZero || Math.Abs(value.Size.Log2) > BigFloat.GreatestExpArgument)
        {
            return Unknown;
        }

        Magnitude inherited = value.Spread.Scale(1) + (value.CrossesCut ? new Magnitude(3) : Magnitude.Zero);
        return Rounded(BigComplex.Ln(value.Middle), inherited, value.Sign == 1 ? Axis.Real : Axis.None);
    }

    /// <summary>This times i.</summary>
    public Ball Turn() => new(
        new BigComplex(-Middle.Imaginary, Middle.Real),
        Radius,
        Axis switch { Axis.Real => Axis.Imaginary, Axis.Imaginary => Axis.Real, _ => Axis.None });

    public Ball RealPart() => new(Middle, Radius, Axis.Real);

    public Ball ImaginaryPart() => (-Turn()).RealPart();

    private static Axis Common(Ball left, Ball right) =>
        left.IsZero ? right.Axis : right.IsZero || left.Axis == right.Axis ? left.Axis : Axis.None;

    private static Axis Turned(Ball left, Ball right) =>
        left.Axis == Axis.None || right.Axis == Axis.None ? Axis.None : left.Axis == right.Axis ? Axis.Real : Axis.Imaginary;

    private BigComplex Zero() => BigFloat.From(0, Middle.Precision);
}
