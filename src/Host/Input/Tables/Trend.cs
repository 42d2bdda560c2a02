namespace PsSymbolic.Host;

/// <summary>How often a column goes up and down.</summary>
/// <param name="Rises">The values above the one that they are compared with.</param>
/// <param name="Falls">Those below it.</param>
/// <param name="DeepestFall">The most by which one is below it.</param>
internal readonly record struct Trend(int Rises, int Falls, double DeepestFall)
{
    /// <summary>Whether it goes each way a good part of the time.</summary>
    public bool IsMixed => 6 * Math.Min(Rises, Falls) > Rises + Falls;

    /// <summary>Compares each value with the one <paramref name="lag"/> rows before it.</summary>
    public static Trend Of(ReadOnlySpan<double> values, int lag = 1)
    {
        (int rises, int falls, double deepest) = (0, 0, 0);
        for (int i = lag; i < values.Length; i++)
        {
            double step = values[i] - values[i - lag];
            (rises, falls, deepest) = (rises + (step > 0 ? 1 : 0), falls + (step < 0 ? 1 : 0), Math.Max(deepest, -step));
        }

        return new(rises, falls, deepest);
    }
}
