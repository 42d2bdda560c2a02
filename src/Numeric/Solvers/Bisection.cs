namespace PsSymbolic.Numeric;

/// <summary>Halving to the last bit. Positive doubles are ordered as their bits are, so it takes 64 steps at most, on any scale.</summary>
internal static class Bisection
{
    /// <summary>The least double above <paramref name="low"/> ≥ 0 from which on a condition holds, or <paramref name="high"/>.</summary>
    public static double Least(Func<double, bool> holds, double low, double high) => Narrow(holds, low, high, 0).High;

    /// <summary>The ends between which a condition starts to hold. With a <paramref name="resolution"/>, lengths are halved.</summary>
    public static (double Low, double High) Narrow(Func<double, bool> holds, double low, double high, double resolution)
    {
        while (Math.BitIncrement(low) < high && high - low > resolution)
        {
            ulong between = (BitConverter.DoubleToUInt64Bits(low + 0.0) + BitConverter.DoubleToUInt64Bits(high)) / 2;
            double middle = resolution > 0 ? (low + high) / 2 : BitConverter.UInt64BitsToDouble(between);
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return (low, high);
    }
}
