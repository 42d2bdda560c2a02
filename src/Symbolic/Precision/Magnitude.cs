namespace PsSymbolic.Symbolic;

/// <summary>An upper bound on a size, held as its logarithm so that it has any range. Every operation rounds up.</summary>
/// <param name="Log2">log₂ of the bound: −∞ for 0 and +∞ for no bound.</param>
internal readonly record struct Magnitude(double Log2)
{
    public static Magnitude Zero => new(double.NegativeInfinity);

    public static Magnitude Infinite => new(double.PositiveInfinity);

    public bool IsZero => double.IsNegativeInfinity(Log2);

    public bool IsInfinite => double.IsPositiveInfinity(Log2);

    public static Magnitude operator +(Magnitude left, Magnitude right)
    {
        double high = Math.Max(left.Log2, right.Log2), low = Math.Min(left.Log2, right.Log2);
        return double.IsFinite(high - low) ? Above(high + Math.Log2(1 + double.Exp2(low - high))) : new(high);
    }

    public static Magnitude operator *(Magnitude left, Magnitude right) =>
        left.IsInfinite || right.IsInfinite ? Infinite : Above(left.Log2 + right.Log2);

    public static Magnitude Of(BigComplex value) => Above(value.Log2);

    /// <summary>A bound just above 2^<paramref name="log2"/>, where that logarithm carries round-off.</summary>
    public static Magnitude Above(double log2) => new(double.IsFinite(log2) ? log2 + 1e-9 + (Math.Abs(log2) * 1e-15) : log2);

    /// <summary>This times 2^<paramref name="power"/>.</summary>
    public Magnitude Scale(double power) => Above(Log2 + power);

    /// <summary>The bound as a double, which is 0 only if the bound is.</summary>
    public double ToDouble() => IsZero ? 0 : Math.BitIncrement(double.Exp2(Log2));
}
