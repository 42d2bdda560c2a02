using System.Collections.Concurrent;
using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The transform of any law, whole or cut at a size, by sums over boxes. A value costs one box for each four radians that
/// exp(−qx) turns before it dies away, whatever the length of a table. The boxes are kept for later values. Safe across threads.
/// </summary>
internal sealed class BoxTransform(JobSizes law)
{
    /// <summary>Sizes past this many times 1/Re q count for less than round-off.</summary>
    public const double Horizon = 40;

    private readonly ConcurrentDictionary<int, BoxLevel> _levels = new(1, 16);

    /// <summary>The law.</summary>
    public JobSizes Law { get; } = law;

    /// <summary>The layout for one octave of |q|.</summary>
    public BoxLevel Level(int level) => _levels.GetOrAdd(level, static (key, sizes) => new BoxLevel(sizes, key), Law);

    /// <summary>The law's part up to <paramref name="size"/>, ready for many q.</summary>
    public CutTransform Cut(double size) => new(this, size);

    /// <summary>The transform of the whole law, none of which counts past the finite size <paramref name="end"/>.</summary>
    public TransformValue Whole(Complex q, double end)
    {
        if (-q.Real * end > 700)
        {
            return new(double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity, double.NegativeInfinity);
        }

        // All small q share the level whose head holds the whole law.
        BoxLevel level = Level(Math.Max(q == 0 ? int.MinValue : BoxLevel.Of(q), -Math.ILogB(end)));
        TransformValue head = level.Head(q);
        if (level.HeadEnd >= end)
        {
            return head;
        }

        (Complex plain, Complex sized) = level.Sum(q, level.StopNear(q.Real > 0 ? Math.Min(end, Horizon / q.Real) : end, beyond: true));
        (double mass, double mean) = level.Between(0, Law.Mean, 0);
        return head + TransformValue.OfSums(q, plain, sized, mass, mean);
    }
}
