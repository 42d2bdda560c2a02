namespace PsSymbolic.Numeric;

/// <summary>How closely a <see cref="FittedFunction"/> is fitted, and how much that may cost.</summary>
public sealed record FitOptions
{
    /// <summary>The relative error to stay under, from 1e-13 to 0.1. Default: 1e-6.</summary>
    /// <exception cref="InvalidInputException">It is out of range.</exception>
    public double Tolerance
    {
        get;
        init => field = value is >= 1e-13 and <= 0.1
            ? value
            : throw new InvalidInputException($"The tolerance of a fit must lie between 1e-13 and 0.1, but it is {Require.Show(value)}.");
    } = 1e-6;

    /// <summary>Refinement stops once the function's table has about this many numbers. Default: 10,000.</summary>
    public int MostNumbers { get; init; } = 10_000;

    /// <summary>
    /// Refinement stops after this long; the first, rough fit is always finished. With null, the default, the same call always gives
    /// the same function. With a limit that leaves few samples, breaks are placed roughly, to spare them.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Whether the function to fit may be called from several threads at once. Default: true.</summary>
    public bool InParallel { get; init; } = true;

    /// <summary>Where the tolerance is out of reach, a piece still answers if its error is under this. Otherwise it gives NaN.</summary>
    internal double WidestError => Math.Max(0.05, 5 * Tolerance);
}
