namespace PsSymbolic.Numeric;

/// <summary>
/// A line on which to invert a tail and its density, for the times from <paramref name="Earliest"/> to <paramref name="Latest"/>.
/// Those are rungs of a fixed ladder, so that the steps of a search share their work, and no answer depends on what was asked before.
/// </summary>
/// <param name="Line">The nodes.</param>
/// <param name="Earliest">The earliest time.</param>
/// <param name="Latest">The latest time.</param>
/// <param name="Saddle">The shift, and the bound on the tail at the latest time.</param>
internal readonly record struct TailLine(BromwichLine Line, double Earliest, double Latest, Saddle Saddle)
{
    /// <summary>Whether a model is to list all the atoms that it can, and not only those that are cheap to find.</summary>
    public bool IsThorough { get; init; } = true;

    /// <summary>An error in the tail too small to matter on this line.</summary>
    public double Negligible => Saddle.Bound * Math.Exp(-Line.Damping);

    /// <summary>The line for a time, whose aliasing is well under the share <paramref name="precision"/> of the saddle's bound.</summary>
    public static TailLine For(double time, double precision, int rungsPerOctave, Saddle saddle)
    {
        double latest = RoundUp(time, rungsPerOctave), damping = Math.Clamp(2 * Math.Ceiling((3 - Math.Log(precision)) / 2), 12, 32);
        var line = new BromwichLine(4 * latest, damping, saddle.Shift) { Surplus = damping <= 26 || saddle.Shift < 0 ? 6 : 2 };
        return new(line, latest / Math.Pow(2, 1.0 / rungsPerOctave), latest, saddle);
    }

    public static double RoundUp(double time, int rungsPerOctave) =>
        Math.Max(time, Math.Pow(2, Math.Ceiling(Math.Log2(time) * rungsPerOctave) / rungsPerOctave));
}
