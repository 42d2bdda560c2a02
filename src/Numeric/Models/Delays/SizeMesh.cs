namespace PsSymbolic.Numeric;

/// <summary>
/// Ascending stretches that cover a range of sizes, on each of which the law is smooth, or has one atom, or nothing. Two Gauss rules of
/// different orders on them check each other. A law of few enough atoms is covered exactly.
/// </summary>
internal sealed class SizeMesh
{
    public const int MostPoints = 16;

    private const int CoarsePoints = 12;

    private readonly JobSizes _law;
    private readonly Func<double, double> _idle;
    private readonly double _tolerance;
    private readonly int _level, _halvings;
    private readonly List<(double From, double To, bool IsSpread)> _stretches = [];

    /// <param name="law">The law.</param>
    /// <param name="breaks">Ascending sizes that no stretch may span. The mesh runs from the first, excluded, to the last.</param>
    /// <param name="finest">The size from which on the stretches grow in a fixed ratio.</param>
    /// <param name="idle">1 less the load up to a size. Whatever depends on it changes fast where it is small.</param>
    /// <param name="tolerance">The relative error to aim for.</param>
    /// <param name="level">0 at first; each further level follows more of the law, and halves the stretches.</param>
    public SizeMesh(JobSizes law, double[] breaks, double finest, Func<double, double> idle, double tolerance, int level)
    {
        (_idle, _tolerance, _level) = (idle, tolerance, level);
        int most = 24 << Math.Min(level, 12);
        (_law, double from, double to) = (law, breaks[0], breaks[^1]);
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(to, law.IsDiscrete && !law.EachAtom().Skip(400 * most).Any() ? 0 : 1.0 / most, atoms);
        atoms.RemoveAll(atom => atom.Position <= from);
        double mass = law.Tail(from) - law.Tail(to);
        IsExact = mass == 0 || (law.IsDiscrete && atoms.Count <= 40 * most && atoms.Sum(atom => atom.Weight) > mass - 1e-10);
        atoms.RemoveAll(atom => !IsExact && atom.Weight < 1.0 / most);
        List<double> ends = [.. breaks, .. atoms.Select(atom => atom.Position)];
        if (!IsExact)
        {
            double[] knots = Array.FindAll(law.Knots.ToArray(), knot => knot > from && knot < to);
            int first = FirstLevelFor(knots.Length);
            (knots, _halvings) = level >= first ? (knots, level - first) : ([], level);
            ends.AddRange(
                [.. knots, .. SizePanels.Breaks(law, finest, to, 2.5, 1).Where(size => size > from)]);
            ends.Sort();
            IsRough = !FollowLaw(CutLoad.Graded(ends, idle), Math.Min(most, 400));
        }

        ends.Sort();
        HashSet<double> heavy = [.. atoms.Select(atom => atom.Position)];
        foreach ((double low, double high) in ends.Zip(ends.Skip(1)).Where(pair => pair.First < pair.Second))
        {
            double top = heavy.Contains(high) ? Math.BitDecrement(high) : high;
            _stretches.AddRange(top > low ? [(low, top, !IsExact && HasMass(low, top))] : []);
            _stretches.AddRange(top < high ? [(high, high, false)] : []);
        }
    }

    /// <summary>Whether both rules are the law's own atoms.</summary>
    public bool IsExact { get; }

    /// <summary>Whether the law has more atoms or knots than the mesh follows, so that a rule's error is as if random.</summary>
    public bool IsRough { get; }

    /// <summary>The level from which a mesh follows so many knots.</summary>
    public static int FirstLevelFor(int knots) => knots <= 64 ? 0 : (int)Math.Max(1, Math.Ceiling(Math.Log(knots / 256.0, 4)));

    /// <summary>About the number of sizes in both <see cref="Rule"/>s.</summary>
    public double Count(Func<double, double, double> radians) => _stretches.Sum(stretch =>
        !stretch.IsSpread ? 0.5 : Plan(stretch.From, stretch.To, radians) is var (pieces, points) ? pieces * (points + Finer(points)) : 0);

    /// <summary>
    /// The finer or the coarser rule, for a function that turns by so many <paramref name="radians"/> between two sizes, besides what
    /// it owes to the law.
    /// </summary>
    public IEnumerable<SizeStretch> Rule(bool isFine, Func<double, double, double> radians)
    {
        foreach ((double from, double to, bool isSpread) in _stretches)
        {
            (double pieces, int points) = isSpread ? Plan(from, to, radians) : (1, 1);
            for (int piece = 0; piece < pieces; piece++)
            {
                yield return isSpread
                    ? Weighted(double.Lerp(from, to, piece / pieces), double.Lerp(from, to, (piece + 1) / pieces), isFine
                        ? Finer(points)
                        : points)
                    : new(from, to, [from == to ? new(to, _law.AtomAt(to)) : new((from + to) / 2, 0)]);
            }
        }
    }

    private static int Finer(int points) => points + (points + 2) / 3;

    // A Gauss rule of n points integrates x radians with an error of (ex/8n)^2n. Between the knots of a table, only the load and
    // the size itself add to the turn, and a few points may do.
    private (double Pieces, int Points) Plan(double from, double to, Func<double, double, double> radians)
    {
        double Reach(int points) => 8 * points / Math.E * Math.Pow(_tolerance, 0.5 / points);
        double turn = radians(from, to), whole = IsFlat(from, to) ? turn + 4 * (1 - from / to + Math.Log(_idle(from) / _idle(to))) : 1e9;
        int fewest = Enumerable.Range(2, CoarsePoints - 2).FirstOrDefault(points => whole <= Reach(points), CoarsePoints) + 2 * _halvings;
        return fewest < CoarsePoints
            ? (1, fewest)
            : (Math.Ceiling(Math.ScaleB(Math.Max(1, turn / Reach(CoarsePoints)), _halvings)), CoarsePoints);
    }

    // Whether the sizes are spread evenly, as between two rows of a table.
    private bool IsFlat(double from, double to)
    {
        double density = _law.Density(from), middle = (from + to) / 2;
        return density > 0 && density == _law.Density(middle) && density == _law.Density(Math.BitDecrement(to))
            && Math.Abs(_law.Tail(from) - _law.Tail(to) - density * (to - from)) < 1e-14;
    }

    private bool HasMass(double from, double to) =>
        _law.Tail(from) != _law.Tail(to) || _law.PartialMoment(1, from) != _law.PartialMoment(1, to);

    // Interpolation, transposed.
    private SizeStretch Weighted(double from, double to, int points)
    {
        double middle = (from + to) / 2, radius = (to - from) / 2;
        var weights = new double[points];
        List<WeightedPoint> rule = [];
        _law.Quadrature(from, to, to - from, rule);
        rule.ForEach(point => SizeStretch.Spread((point.Position - middle) / radius, point.Weight, weights));
        return new(
            from, to, [.. weights.Select((weight, i) => new WeightedPoint(middle + radius * GaussRule.Of(points).Nodes[i], weight))]);
    }

    // Cuts the stretches on which a short Gauss rule misses the integral of the tail by most. Returns whether none is left.
    private bool FollowLaw(List<double> ends, int most)
    {
        double least = Math.Min(_law.Mean, ends[^1]) / 10;
        (double From, double To, double Miss) Judged(double from, double to)
        {
            // A step in the middle of a stretch is integrated exactly, by symmetry, so an uneven part of it is tried too.
            double miss = IsFlat(from, to) ? 0 : Math.Max(Miss(from, to), Miss(from, double.Lerp(from, to, 0.87)));
            miss /= Math.Max(Math.Min(to, _law.Mean), least) * Math.Max(_idle(to), 1e-15);
            return (from, to, miss > _tolerance / Math.Pow(30, _level) && to - from > 1e-9 * to ? miss : 0);
        }

        double Miss(double from, double to)
        {
            double rule = GaussRule.Of(CoarsePoints - 2).Integrate(_law.Tail, from, to);
            (double before, double after) = from < _law.Mean
                ? (-_law.LimitedMoment(1, from), -_law.LimitedMoment(1, to))
                : (_law.Excess(from), _law.Excess(to));
            return Math.Abs(rule - (before - after)) - 8 * _law.Precision * Math.Max(Math.Abs(before), Math.Abs(after));
        }

        // A density that is singular at the least size needs a steep grading toward it.
        return Subdivision.Run(
            [.. ends.Zip(ends.Skip(1), Judged)],
            stretch => stretch.Miss,
            stretch =>
            {
                ends.Add(double.Lerp(stretch.From, stretch.To, stretch.From <= _law.Least && !_law.HasAtoms ? 0.2 : 0.5));
                return [Judged(stretch.From, ends[^1]), Judged(ends[^1], stretch.To)];
            },
            most).All(stretch => stretch.Miss == 0);
    }
}
