using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// A law laid out for the q of one octave, 2^(level − 1) ≤ |q| &lt; 2^level: a head near 0 that a power series takes, and boxes from
/// there on, which are added as far as they are asked for. Safe across threads.
/// </summary>
internal sealed class BoxLevel
{
    private const int MostItems = 2_000_000;

    private readonly JobSizes _law;
    private readonly BoxSum _sum;
    private readonly double[] _head = new double[BoxMoments.Count];
    private readonly double _headTail, _headLower, _headUpper;
    private readonly Lock _growing = new();
    private Stop[] _stops;

    public BoxLevel(JobSizes law, int level)
    {
        _law = law;
        HeadEnd = Math.ScaleB(2, -level);
        _sum = new(2 * HeadEnd);
        law.AddHeadMoments(HeadEnd, _head);
        _headTail = law.Tail(HeadEnd);
        (_headLower, _headUpper) = (_head[1] * HeadEnd, law.Excess(HeadEnd) + (HeadEnd * _headTail));
        BoxMoments.ToTaylor(_head);
        _stops = [new(HeadEnd, default)];
    }

    /// <summary>Where the head ends.</summary>
    public double HeadEnd { get; }

    /// <summary>The length of a box.</summary>
    public double Width => _sum.Width;

    /// <summary>The level that serves <paramref name="q"/>.</summary>
    public static int Of(Complex q) => (Math.ILogB(Elementary.Norm(q)) >> 1) + 1;

    /// <summary>The transform of the head.</summary>
    public TransformValue Head(Complex q) => BoxMoments.HeadTransform(_head, HeadEnd, q);

    /// <summary>The mass and E(S; …) between the head and a cut, given the law's tail and mean below and above that cut.</summary>
    public (double Mass, double Mean) Between(double tail, double lower, double upper) =>
        (_headTail - tail, lower < _headUpper ? lower - _headLower : _headUpper - upper);

    /// <summary>The sums of <see cref="BoxSum.Sum"/> from the head to a stop.</summary>
    public (Complex Plain, Complex Sized) Sum(Complex q, Stop stop) => _sum.Sum(q, stop.Counts);

    /// <summary>A new sum that starts with the items from the head to a stop.</summary>
    public BoxSum CopyUpTo(Stop stop)
    {
        BoxSum copy = new(Width);
        copy.Add(_sum, stop.Counts, 1);
        return copy;
    }

    /// <summary>The last stop at or before <paramref name="size"/>, or with <paramref name="beyond"/> the first at or after it.</summary>
    public Stop StopNear(double size, bool beyond)
    {
        Stop[] known = Volatile.Read(ref _stops);
        if (known[^1].Position < size)
        {
            known = Extend(size);
        }

        int low = 0, high = known.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = known[middle].Position < size ? (middle + 1, high) : (low, middle);
        }

        return known[beyond || low == 0 || known[low].Position == size ? low : low - 1];
    }

    private Stop[] Extend(double size)
    {
        lock (_growing)
        {
            List<Stop> longer = [.. _stops];
            while (longer[^1].Position < size)
            {
                // Stops lie a few boxes apart at first and then a sixth of the way, so that they are few however far a law reaches.
                double from = longer[^1].Position, origin = Math.Max(0, _law.Least - Width);
                double passed = (from - origin) / Width;
                double stride = passed < 48 ? 4 : Math.Max(BoxSum.LongStretch + 1, Math.Floor(passed / 6));
                double to = from < origin ? origin : from + (Width * stride);
                if (_sum.Counts.Total > MostItems)
                {
                    throw new LimitExceededException(
                        $"The transform of {_law} oscillates too fast here: it would pass the limit of {MostItems} terms.");
                }

                to = Math.Max(to, Math.BitIncrement(from));
                _law.Cover(from, to, _sum);
                longer.Add(new(to, _sum.Counts));
            }

            Stop[] result = [.. longer];
            Volatile.Write(ref _stops, result);
            return result;
        }
    }

    /// <summary>A size, and how many items lie between the head and it.</summary>
    public readonly record struct Stop(double Position, BoxCounts Counts);
}
