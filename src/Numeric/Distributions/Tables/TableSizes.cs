using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Sizes from a table or a sample, over a capacity. The rows stay in their own unit and are shared by all capacities; a size is
/// always compared with a row's size over the capacity, so that an atom lies exactly where <see cref="Atoms"/> says.
/// </summary>
internal sealed class TableSizes : JobSizes
{
    private readonly SizeRows _rows;
    private readonly MomentTree _tree;
    private readonly double _capacity;
    private readonly BoxTransform _boxes;
    private WeightedPoint[]? _atoms;
    private double[]? _knots;
    private AliasTable? _chooser;

    public TableSizes(SizeRows rows, MomentTree? shared = null, double capacity = 1)
    {
        (_rows, _capacity) = (rows, capacity);
        _tree = shared ?? new(rows);
        _boxes = new(this);
        (Least, Greatest) = (Start(0), End(rows.Count - 1));
        Mean = PartialMomentWithin(1, Greatest);
    }

    public override double Mean { get; }

    /// <summary>The number of rows.</summary>
    public int Rows => _rows.Count;

    /// <summary>Whether the rows are measurements, each equally likely.</summary>
    public bool IsSample => _rows.IsSample;

    internal override LawKind Kind => _rows.IsLinear ? LawKind.Continuous : LawKind.Steps;

    internal override double Least { get; }

    internal override double Greatest { get; }

    internal override ReadOnlyMemory<WeightedPoint> Atoms => _atoms ??= [.. EachAtom()];

    internal override ReadOnlyMemory<double> Knots => _knots ??= ListKnots();

    internal override bool HasAtoms => IsDiscrete || base.HasAtoms;

    internal override bool IsDiscrete => !_rows.IsLinear;

    internal override double Abscissa => double.NegativeInfinity;

    internal override double Precision => (64 + Math.Sqrt(_rows.Count)) * Estimate.Epsilon;

    internal override HazardClass? KnownHazard
    {
        get
        {
            // The hazard rate rises along each even stretch, so it is monotone if the density never falls and no atom comes early.
            double last = 0;
            for (int row = 0; row < _rows.Count; row++)
            {
                double length = _rows.End(row) - _rows.Start(row), mass = _rows.Mass(row);
                if (length == 0 ? mass > 0 && End(row) < Greatest : mass / length < last * (1 - 1e-12))
                {
                    return HazardClass.Mixed;
                }

                last = length == 0 ? last : mass / length;
            }

            return HazardClass.Increasing;
        }
    }

    public override string ToString() =>
        _rows.IsSample ? $"a sample of {_rows.Count} sizes"
        : _rows.IsLinear && _rows.Count == 2 && _rows.Mass(0) == 0 ? $"uniform(min={Literal(Least)}, max={Literal(Greatest)})"
        : $"a {(_rows.IsLinear ? "linear" : "step")} table of {_rows.Count} rows";

    internal override double AtomAt(double size)
    {
        int first = FirstAbove(Math.BitDecrement(size)), end = FirstAbove(size);
        return first == end ? 0 : _rows.Mass(Start(first) < size ? first + 1 : first, end);
    }

    internal override IEnumerable<WeightedPoint> EachAtom()
    {
        for (int row = 0, next; row < _rows.Count; row = next)
        {
            for (next = row + 1; next < _rows.Count && End(next) == End(row);)
            {
                next++;
            }

            if (_rows.Mass(Start(row) < End(row) ? row + 1 : row, next) is > 0 and var weight)
            {
                yield return new(End(row), weight);
            }
        }
    }

    internal override void HeavyAtoms(double to, double leastWeight, List<WeightedPoint> atoms)
    {
        // In a sample, an atom that heavy spans so many rows that a stride of their number cannot miss it.
        int stride = _rows.IsSample ? (int)Math.Clamp(leastWeight * _rows.Count, 1, _rows.Count) : 1;
        for (int row = stride - 1; row < _rows.Count && End(row) <= to;)
        {
            double size = End(row), weight = AtomAt(size);
            if (weight > 0 && weight >= leastWeight)
            {
                atoms.Add(new(size, weight));
            }

            row = FirstAbove(size) + stride - 1;
        }
    }

    internal override double Density(double size)
    {
        int row = FirstAbove(size);
        return row < _rows.Count && Start(row) <= size ? _rows.Mass(row) / (End(row) - Start(row)) : 0;
    }

    // A few rows are quicker to sum than boxes are to lay out.
    internal override (Complex Plain, Complex Sized)? SumsUpTo(Complex q, double size)
    {
        (Complex plain, Complex sized) = (0, 0);
        for (int row = 0; _rows.Count <= 16 && row < _rows.Count && Start(row) <= size && q.Real * Start(row) < BoxTransform.Horizon; row++)
        {
            // Over a stretch of length h with z = qh, exp(−qx) averages (1 − exp(−z))/z, and x/h times it, that less the remainder/z².
            double start = Start(row), length = Math.Min(End(row), size) - start;
            Complex z = q * length, inverse = length > 0 ? Elementary.Reciprocal(z) : 0;
            (_, Complex lost, Complex remainder) = Elementary.Decay(z);
            Complex mass = _rows.Mass(row) * (End(row) > start ? length / (End(row) - start) : 1) * Elementary.Decay(q * start).Value;
            Complex average = length > 0 ? lost * inverse : 1;
            (plain, sized) =
                (plain + mass * average, sized + mass * (start * average + length * (average - remainder * inverse * inverse)));
        }

        return _rows.Count <= 16 ? (plain, sized) : null;
    }

    internal override TransformValue Transform(Complex q) => _boxes.Whole(q, Greatest);

    internal override void Quadrature(double from, double to, double width, List<WeightedPoint> rule)
    {
        Span<double> moments = stackalloc double[BoxMoments.Count];
        to = Math.Min(to, Greatest);
        while (from < to && FirstAbove(from) is var first && Math.Max(from, Start(first)) is var start && start <= to)
        {
            // A stretch no longer than the mean or its distance from 0 keeps the round-off of merged points small beside a moment.
            double left = to - start, length = Math.Min(left / Math.Max(1, Math.Ceiling((left / width) - 1e-9)), Math.Max(2 * start, Mean));
            double end = length >= left ? to : Math.Max(start + length, Math.BitIncrement(start));
            if (!TryListAtoms(first, end, BoxMoments.RulePoints, rule))
            {
                double last = LastMassUpTo(end), radius = (last - start) / 2;
                moments.Clear();
                AddMoments(from, end, start + radius, radius, moments);
                if (moments[0] > 0 && radius < 64 * Estimate.Epsilon * last)
                {
                    // Over a capacity, the rows lie a few ulps from where they seem to, which is too far outside so short a stretch.
                    rule.Add(new(last, moments[0]));
                }
                else if (moments[0] > 0)
                {
                    BoxMoments.ToRule(moments, start + radius, radius, rule);
                }
            }

            from = end;
        }
    }

    internal override JobSizes Over(double capacity) => capacity == 1 ? this : new TableSizes(_rows, _tree, _capacity * capacity);

    internal override double Sample(ref RandomStream random)
    {
        if (_rows.IsSample)
        {
            return End(random.NextIndex(_rows.Count));
        }

        int row = (_chooser ?? BuildChooser()).Sample(ref random);
        return _rows.IsLinear ? (_rows.Start(row) + (random.NextUniform() * (_rows.End(row) - _rows.Start(row)))) / _capacity : End(row);
    }

    internal override void AddHeadMoments(double to, Span<double> moments)
    {
        int row = FirstAbove(to);
        _tree.AddHead(row, to * _capacity, moments);
        AddPart(row, 0, to, 0, to, moments);
    }

    internal override void Cover(double from, double to, BoxSum boxes)
    {
        Span<double> moments = stackalloc double[BoxMoments.Count];
        List<WeightedPoint> lone = [];
        to = Math.Min(to, Greatest);
        while (from < to && FirstAbove(from) is var first && Math.Max(from, Start(first)) is var start && start <= to)
        {
            double end = Math.Min(to, End(first));
            if (end - start >= boxes.Width)
            {
                boxes.AddStretch(start, end, _rows.Mass(first) / (End(first) - Start(first)));
                if (AtomAt(end) is > 0 and var mass)
                {
                    boxes.AddAtom(end, mass);
                }
            }
            else
            {
                end = Math.Min(to, start + boxes.Width);
                lone.Clear();
                if (TryListAtoms(first, end, 2, lone))
                {
                    lone.ForEach(atom => boxes.AddAtom(atom.Position, atom.Weight));
                }
                else
                {
                    moments.Clear();
                    AddMoments(from, end, (start + end) / 2, boxes.Width / 2, moments);
                    boxes.AddBox((start + end) / 2, moments);
                }
            }

            from = end;
        }
    }

    private protected override double HigherMoment(int order) => PartialMomentWithin(order, Greatest);

    private protected override double TailWithin(double size)
    {
        int row = FirstAbove(size);
        return _rows.Mass(row + 1, _rows.Count) + (_rows.Mass(row) * ShareAbove(row, size));
    }

    private protected override double PartialMomentWithin(int order, double size)
    {
        Span<double> moments = order < 64 ? stackalloc double[order + 1] : new double[order + 1];
        AddHeadMoments(size, moments);
        return moments[order] == 0 ? 0 : moments[order] * Math.Pow(size, order);
    }

    private protected override double ExcessWithin(double size)
    {
        int row = FirstAbove(size);
        double own = _rows.Mass(row) * ShareAbove(row, size) * (Math.Max(0, Start(row) - size) + (End(row) - size)) / 2;
        return own + (row + 1 < _rows.Count
            ? (_tree.Excess(row + 1, _rows.End(row)) / _capacity) + (_rows.Mass(row + 1, _rows.Count) * (End(row) - size))
            : 0);
    }

    private int FirstAbove(double size) => _rows.FirstAbove(size, _capacity);

    private double Start(int row) => _rows.Start(row) / _capacity;

    private double End(int row) => _rows.End(row) / _capacity;

    private double ShareAbove(int row, double size) => Start(row) >= size ? 1 : (End(row) - size) / (End(row) - Start(row));

    private AliasTable BuildChooser() => _chooser = new([.. Enumerable.Range(0, _rows.Count).Select(row => _rows.Mass(row))]);

    private double LastMassUpTo(double size) => FirstAbove(size) is var row && row < _rows.Count && Start(row) < size ? size : End(row - 1);

    // Lists the atoms from a row up to a size, if they are few and no mass is spread among them.
    private bool TryListAtoms(int row, double to, int most, List<WeightedPoint> points)
    {
        int start = points.Count;
        while (row < _rows.Count && (End(row) <= to || Start(row) < to))
        {
            bool spread = Start(row) < End(row);
            if (points.Count - start == most || (spread && _rows.Mass(row) > 0))
            {
                points.RemoveRange(start, points.Count - start);
                return false;
            }

            int next = spread ? row + 1 : FirstAbove(End(row));
            if (_rows.Mass(row, next) > 0)
            {
                points.Add(new(End(row), _rows.Mass(row, next)));
            }

            row = next;
        }

        return true;
    }

    private void AddMoments(double from, double to, double centre, double radius, Span<double> moments)
    {
        int first = FirstAbove(from), end = FirstAbove(to);
        if (first < end && Start(first) < from)
        {
            AddPart(first++, from, to, centre, radius, moments);
        }

        _tree.AddMoments(first, end, centre * _capacity, radius * _capacity, moments);
        AddPart(end, from, to, centre, radius, moments);
    }

    // Adds what lies between two sizes of a row that is spread across one of them.
    private void AddPart(int row, double from, double to, double centre, double radius, Span<double> moments)
    {
        if (row < _rows.Count && Math.Max(from, Start(row)) is var start && Math.Min(to, End(row)) is var end && start < end)
        {
            double mass = _rows.Mass(row) * (end - start) / (End(row) - Start(row));
            BoxMoments.AddSegment((start - centre) / radius, (end - centre) / radius, mass, moments);
        }
    }

    private double[] ListKnots() =>
        _rows.IsLinear ? [.. Enumerable.Range(0, _rows.Count).Select(End).Distinct().Where(size => size > 0 && AtomAt(size) == 0)] : [];
}
