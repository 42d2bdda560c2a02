namespace PsSymbolic.Numeric;

/// <summary>
/// One average of a costly function over a band of sizes. It works on the interval with the largest error, by adding nodes or by cutting
/// it, until the goal is met or the function's own errors are what is left.
/// </summary>
/// <param name="law">The sizes.</param>
/// <param name="band">The interval to average over, which has some mass.</param>
/// <param name="function">The function, which is not negative, at a size and to a goal. It is called on several threads.</param>
/// <param name="goal">The goal of the average.</param>
internal sealed class SizeAverage(JobSizes law, SizeInterval band, Func<double, Goal, Estimate> function, Goal goal)
{
    private const string Method = "mixture over sizes";
    private const int FirstNodes = 5, MostValues = 1000, MostSteps = 4000, FewCorners = 4;

    /// <summary>The greatest ratio of sizes that one polynomial spans.</summary>
    private const double Widest = 100;

    /// <summary>Each cut leaves an end with less than one in so many of its jobs.</summary>
    private const double EndShrinkage = 16;

    /// <summary>The laws' rules leave out a mass of 1e-20 at the least sizes, so an end this light cannot be cut.</summary>
    private const double LightestEnd = 1e-18;

    /// <summary>An average takes dozens of values, so each gets this share of the work that one answer may take.</summary>
    private const double WorkShare = 1.0 / 4;

    private int _values;

    /// <summary>The order of the moment that the function is, or 0 for a probability.</summary>
    public int Order { get; init; }

    /// <summary>How high a function of an <see cref="Order"/> may rise between the few sizes at which an end is probed.</summary>
    public double UnseenPeak { get; init; }

    /// <summary>Whether it is a probability that rises with the size, and so is bounded by one value.</summary>
    public bool Rises { get; init; }

    /// <summary>A size inside an interval at which the function jumps by more than a height, if one is known.</summary>
    public Func<SizeInterval, double, double?> JumpIn { get; init; } = (_, _) => null;

    // The sizes where the law is not smooth, with a cut on each side of an atom. The light atoms of a discrete law are the law itself.
    private double[] Corners => field ??= FindCorners();

    public Estimate Run()
    {
        List<Piece> pieces = [Unopened(band, 0)];
        for (int step = 0; ; step++)
        {
            goal.Cancellation.ThrowIfCancellationRequested();
            Estimate total = pieces.Select(piece => piece.Sum).Aggregate((left, right) => left + right).Widened(Discretisation(pieces));
            total = total.Widened(double.IsFinite(total.Value) ? 4 * law.Precision * Math.Abs(total.Value) : 0) / band.Mass;
            List<Piece> open = pieces.FindAll(piece => piece.CanImprove);
            bool isStuck = open.Count == 0 || Discretisation(open) < band.Mass * total.Error / 8;
            if (goal.IsMetBy(total) || isStuck || _values > MostValues || step > MostSteps)
            {
                WorkLog.Add(Method, _values, "answers for one size");
                return total with { Method = Method, Basis = Estimate.Weaker(total.Basis, Basis.Estimated), MissesTolerance = false };
            }

            double surely = pieces.Sum(piece => Math.Max(0, piece.Sum.Value - piece.Sum.Error - piece.Discretisation)) / band.Mass;
            Piece worst = open.MaxBy(piece => piece.Discretisation * (piece.Samples.Length == 0 ? 2 : 1))!;
            pieces.Remove(worst);
            pieces.AddRange(Improve(worst, goal.For(surely)));
        }
    }

    // What a piece without nodes leaves out has one sign, and adds up. The rules' errors have unrelated signs, and add as squares do.
    private static double Discretisation(List<Piece> pieces) =>
        pieces.Sum(piece => piece.Samples.Length == 0 ? piece.Discretisation : 0)
        + pieces.Aggregate(0.0, (sum, piece) => piece.Samples.Length == 0 ? sum : double.Hypot(sum, piece.Discretisation));

    private IEnumerable<Piece> Improve(Piece piece, double allowed)
    {
        SizeInterval interval = piece.Interval;
        int count = piece.Samples.Length;
        double? cut = count == 0 ? KnownCut(interval, allowed) : count == interval.Nodes.Length || piece.IsSlow ? Middle(interval) : null;
        if (cut is { } size)
        {
            SizeInterval[] halves = [new(law, interval.From, size), new(law, size, interval.To)];
            return [.. halves.Where(half => half.Mass > 0).Select(half => Unopened(half, allowed)).DefaultIfEmpty(Piece.Empty(interval))];
        }

        // A quarter of the goal goes to all values alike, and a further hundredth to each interval, which spares the light ones.
        double share = 0.25 + (0.01 * band.Mass / interval.Mass);
        var own = new Goal(Math.Min(0.01, share * allowed), allowed < goal.Ceiling ? goal.Relative / 4 : 0, goal.Cancellation)
        {
            Ceiling = share * goal.Ceiling,
            Work = WorkShare * goal.Work,
        };
        int wanted = interval.IsListed ? interval.Nodes.Length : Math.Max(FirstNodes, count + 2);
        Estimate[] samples = [.. piece.Samples, .. Values(interval.Nodes.Take(count..wanted), own)];
        if (Array.Exists(samples, sample => double.IsInfinity(sample.Value)))
        {
            return [new(interval, samples, Estimate.Exact(double.PositiveInfinity), 0)];
        }

        (Estimate sum, double error) = interval.Integrate(samples);
        return [new(interval, samples, sum, error) { IsSlow = count > 0 && error > piece.Discretisation / 2.5 }];
    }

    // What is known of an interval before it has nodes.
    private Piece Unopened(SizeInterval interval, double allowed)
    {
        bool isUpper = double.IsInfinity(interval.To), isWhole = isUpper && interval.From == 0;
        (double value, double error) = (0, Order == 0 ? interval.Mass : double.PositiveInfinity);
        if (Order > 0 && interval.IsEnd && !isWhole)
        {
            Estimate end = MomentEnds.Integrate(law, interval, Order, sizes => Values(sizes, goal));
            (value, error) = (end.Value, end.Error + (double.IsFinite(end.Value) ? UnseenPeak * interval.Mass : 0));
        }
        else if (Rises && allowed > 0 && !interval.IsListed && !isWhole)
        {
            var rough = new Goal(Math.Min(0.01, allowed * band.Mass / interval.Mass / 100), isUpper ? 1e-7 : 0.1, goal.Cancellation);
            Estimate edge = Values([isUpper ? interval.From : interval.To], rough with { Work = WorkShare * goal.Work })[0].AsProbability();
            (value, error) = isUpper
                ? (interval.Mass * edge.Value, interval.Mass * (1 - edge.Value + edge.Error))
                : (0, interval.Mass * (edge.Value + edge.Error));
        }

        return interval.From == 0 && interval.Mass < LightestEnd
            ? new(interval, [], new(value, error, Method), 0)
            : new(interval, [], Estimate.Exact(value), error);
    }

    private Estimate[] Values(IEnumerable<double> at, Goal own)
    {
        double[] sizes = [.. at];
        var values = new Estimate[sizes.Length];
        Threads.For(sizes.Length, i => values[i] = function(sizes[i], own), inParallel: sizes.Length > 1);
        _values += sizes.Length;
        return values;
    }

    // A cut that is plain without any value of the function.
    private double? KnownCut(SizeInterval interval, double allowed) =>
        interval.IsListed ? null
        : CornersIn(interval) is { Length: > 0 and <= FewCorners } corners ? corners[corners.Length / 2]
        : interval.IsEnd ? Peel(interval)
        : interval.To > Widest * interval.From ? Middle(interval)
        : JumpIn(interval, allowed * band.Mass / interval.Mass / 20);

    private double Middle(SizeInterval interval) =>
        CornersIn(interval).Where(corner => corner > interval.At(0.25) && corner < interval.At(0.75)).DefaultIfEmpty(interval.At(0.5))
            .MinBy(corner => Math.Abs(Math.Log(corner / interval.At(0.5))));

    private double Peel(SizeInterval end)
    {
        bool isUpper = double.IsInfinity(end.To);
        if (isUpper && end.From == 0)
        {
            return law.Mean;
        }

        double size = isUpper ? 2 * end.From : end.To / 2;
        while ((isUpper ? law.Tail(size) : law.ShareUpTo(size)) > end.Mass / EndShrinkage && size is > 1e-290 and < 1e290)
        {
            size *= isUpper ? 2 : 0.5;
        }

        return size;
    }

    private double[] CornersIn(SizeInterval interval) => Array.FindAll(Corners, corner => corner > interval.From && corner < interval.To);

    private double[] FindCorners()
    {
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(band.To, law.IsDiscrete ? band.Mass / 16 : 0, atoms);
        IEnumerable<double> around = atoms.SelectMany(atom => (double[])[Math.BitDecrement(atom.Position), atom.Position]);
        return [.. around.Concat(law.IsDiscrete ? [] : law.Knots.ToArray()).Distinct().Order()];
    }

    /// <summary>An interval with the function at its first nodes, its integral, and the error that more work on it would lower.</summary>
    private sealed record Piece(SizeInterval Interval, Estimate[] Samples, Estimate Sum, double Discretisation)
    {
        /// <summary>Whether its last nodes did so little that a cut will do more.</summary>
        public bool IsSlow { get; init; }

        public bool CanImprove => Discretisation > Sum.Error;

        public static Piece Empty(SizeInterval interval) => new(interval, [], Estimate.Exact(0), 0);
    }
}
