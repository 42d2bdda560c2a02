using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A number of about 32 digits, as the unevaluated sum of two doubles (Dekker, 1971). A product, quotient or root is within 2⁻¹⁰² of the
/// exact one, relatively, and a sum within that share of its terms. A value that overflows has no finite parts.
/// </summary>
internal readonly partial struct DoubleDouble(double high, double low)
{
    public readonly double High = high, Low = low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        double sum = a.High + b.High, taken = sum - a.High;
        return Normalized(sum, (a.High - (sum - taken)) + (b.High - taken) + (a.Low + b.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + new DoubleDouble(-b.High, -b.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        return Normalized(product, ProductError(a.High, b.High, product) + ((a.High * b.Low) + (a.Low * b.High)));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double first = a.High / b.High, product = first * b.High;
        return Normalized(first, (a.High - product - ProductError(first, b.High, product) + a.Low - (first * b.Low)) / b.High);
    }

    public static DoubleDouble From(BigFloat value) =>
        value.ToDouble() is var high && double.IsFinite(high) ? new DoubleDouble(high, (value - high).ToDouble()) : high;

    public static DoubleDouble Abs(DoubleDouble a) => a.High < 0 ? -a : a;

    public static DoubleDouble Sqrt(DoubleDouble a)
    {
        double root = Math.Sqrt(a.High), square = root * root;
        return root == 0 ? 0 : Normalized(root, (a.High - square - ProductError(root, root, square) + a.Low) / (root + root));
    }

    /// <summary>A double with the sign of a − b.</summary>
    public static double Order(DoubleDouble a, DoubleDouble b) => a.High == b.High ? a.Low - b.Low : a.High - b.High;

    /// <summary>This times a power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DoubleDouble Scale(double factor) => new(High * factor, Low * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Normalized(double large, double small)
    {
        double sum = large + small;
        return new DoubleDouble(sum, small - (sum - large));
    }

    /// <summary>a·b − product, exactly. Without a fused operation, each factor is split into halves whose products are exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ProductError(double a, double b, double product) =>
        Hardware.HasFusedMultiplyAdd ? Math.FusedMultiplyAdd(a, b, -product) : SplitProductError(a, b, product);

    private static double SplitProductError(double a, double b, double product)
    {
        const double Splitter = (1 << 27) + 1;
        double aHigh = (Splitter * a) - ((Splitter * a) - a), bHigh = (Splitter * b) - ((Splitter * b) - b);
        return (aHigh * bHigh) - product + (aHigh * (b - bHigh)) + ((a - aHigh) * bHigh) + ((a - aHigh) * (b - bHigh));
    }
}
