using System.Collections.Concurrent;

namespace PsSymbolic.Numeric;

/// <summary>
/// A line on which to invert a tail and its density, for the times from a little before <paramref name="Time"/> up to it.
/// </summary>
/// <param name="Line">The nodes.</param>
/// <param name="Time">The latest time.</param>
/// <param name="Saddle">The shift, and the bound on the tail at the latest time.</param>
internal readonly record struct TailLine(BromwichLine Line, double Time, Saddle Saddle)
{
    /// <summary>An error in the tail too small to matter on this line.</summary>
    public double Negligible => Saddle.Bound * Math.Exp(-Line.Damping);

    /// <summary>
    /// The filter that leaves nothing of a jump so far away, and reaches an angular frequency. What leaks past its ends is far below
    /// the aliasing error, and for a <paramref name="fine"/> one, below round-off.
    /// </summary>
    public SpectralFilter Filter(double distance = double.PositiveInfinity, double frequency = 0, bool fine = false)
    {
        double sharpness = Math.Min(40, (1.25 * Line.Damping) + (fine ? 12 : 5));
        double count = Math.Max(4 * sharpness / Math.Min(distance, 0.8 * Time), 2 * frequency) / Line.Spacing;
        return SpectralFilter.Of(count, Math.Sqrt(sharpness));
    }

    /// <summary>The aliasing error of the tail at a time.</summary>
    public double Aliasing(double time) => 1.01 * Negligible * Math.Exp(Saddle.Shift * (time - Time));
}

/// <summary>
/// Chooses a line for each time and tolerance, and keeps the work done on it. Neighbouring times get the same line whatever was
/// asked before, so the steps of a search for a quantile share their transform values. Safe across threads.
/// </summary>
/// <typeparam name="T">The work done on one line.</typeparam>
internal sealed class TailLines<T>(Func<TailBound?> makeBound, Func<TailLine, CancellationToken, T> make)
    where T : class
{
    private const int MostKept = 48;

    private readonly Lazy<TailBound?> bound = new(makeBound);
    private readonly ConcurrentDictionary<double, Saddle> saddles = new(1, 16);
    private readonly ConcurrentDictionary<TailLine, T> kept = new(1, 16);

    /// <summary>
    /// Runs <paramref name="read"/> on the work of a line that suits the time, one thread at a time. From there on the tail is at most
    /// <paramref name="highest"/>.
    /// </summary>
    public Estimate Read(
        double time, double highest, double absolute, double relative, Func<T, Estimate> read, CancellationToken cancellation)
    {
        double latest = RoundUp(time, 2);
        Saddle saddle = new(0, 0, highest);
        if ((relative < 1 || absolute < 1e-10) && bound.Value is { } chernoff && saddles.GetOrAdd(latest, chernoff.At).Bound < highest / 50)
        {
            latest = RoundUp(time, saddles[latest].Bound < 1e-8 ? 16 : 4);
            saddle = saddles.GetOrAdd(latest, chernoff.At);
        }

        if (saddle.Bound < 1e-250)
        {
            return new(0, saddle.Bound == 0 ? 1e-290 : saddle.Bound * Math.Exp(saddle.Shift * (time - latest)), "Chernoff's bound");
        }

        // The bound may be some thousand times the tail.
        double aliasing = Math.Min(absolute / saddle.Bound, relative < 1 ? 1e-3 * relative : 1e-4);
        TailLine line =
            new(new(4 * latest, Math.Clamp(2 * Math.Ceiling((3 - Math.Log(aliasing)) / 2), 12, 32), saddle.Shift), latest, saddle);
        if (kept.Count > MostKept)
        {
            kept.Clear();
        }

        T work = kept.GetOrAdd(line, key => make(key, cancellation));
        lock (work)
        {
            return read(work);
        }
    }

    private static double RoundUp(double time, int stepsPerOctave) =>
        Math.Max(time, Math.Pow(2, Math.Ceiling(Math.Log2(time) * stepsPerOctave) / stepsPerOctave));
}
