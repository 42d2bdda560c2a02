namespace PsSymbolic.Numeric;

/// <summary>Halving to the last bit. Positive doubles are ordered as their bits are, so it takes 64 steps at most, on any scale.</summary>
internal static class Bisection
{
    /// <summary>The least double above <paramref name="low"/> ≥ 0 from which on a condition holds, or <paramref name="high"/>.</summary>
    public static double Least(Func<double, bool> holds, double low, double high)
    {
        (long failing, long holding) = (BitConverter.DoubleToInt64Bits(low), BitConverter.DoubleToInt64Bits(high));
        while (holding - failing > 1)
        {
            long middle = failing + ((holding - failing) / 2);
            (failing, holding) = holds(BitConverter.Int64BitsToDouble(middle)) ? (failing, middle) : (middle, holding);
        }

        return BitConverter.Int64BitsToDouble(holding);
    }
}
