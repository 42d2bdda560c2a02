using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Sizes drawn from one of several laws, chosen by weight.</summary>
internal sealed class MixtureSizes : JobSizes
{
    private readonly (double Weight, JobSizes Law)[] _parts;
    private readonly Lazy<WeightedPoint[]> _atoms;
    private AliasTable? _chooser;

    /// <summary>The weights are above 0 and add up to 1.</summary>
    public MixtureSizes((double Weight, JobSizes Law)[] parts)
    {
        _parts = parts;
        _atoms = new(MergeAtoms);
        (Least, Greatest, Abscissa) = (double.PositiveInfinity, 0, double.NegativeInfinity);
        SortedSet<double>? knots = null;
        int atomic = 0;
        foreach ((double weight, JobSizes law) in parts)
        {
            Mean += weight * law.Mean;
            (Least, Greatest) = (Math.Min(Least, law.Least), Math.Max(Greatest, law.Greatest));
            (Abscissa, Precision) = (Math.Max(Abscissa, law.Abscissa), Math.Max(Precision, law.Precision + Estimate.Epsilon));
            Kind = law.Kind > Kind ? law.Kind : Kind;
            atomic += law.Least == law.Greatest ? 1 : 0;
            foreach (double knot in law.Knots.Span)
            {
                (knots ??= []).Add(knot);
            }
        }

        Kind = atomic > 1 ? LawKind.Steps : atomic == 1 && Kind == LawKind.Exact ? LawKind.Continuous : Kind;
        IsDiscrete = Array.TrueForAll(parts, part => part.Law.IsDiscrete);
        Phases = KnownHazard == HazardClass.Constant ? 1 : parts.Aggregate((int?)0, (sum, part) => sum + part.Law.Phases);
        Knots = knots?.Where(knot => AtomAt(knot) == 0).ToArray();
    }

    public override double Mean { get; }

    /// <summary>The laws and their weights.</summary>
    public ReadOnlySpan<(double Weight, JobSizes Law)> Parts => _parts;

    internal override LawKind Kind { get; }

    internal override double Least { get; }

    internal override double Greatest { get; }

    internal override ReadOnlyMemory<WeightedPoint> Atoms => _atoms.Value;

    internal override ReadOnlyMemory<double> Knots { get; }

    internal override bool IsDiscrete { get; }

    internal override double Abscissa { get; }

    internal override double TailIndex => _parts.Min(part => part.Law.TailIndex);

    internal override double Precision { get; }

    internal override Estimate Variance
    {
        get
        {
            double value = 0, error = 0;
            foreach ((double weight, JobSizes law) in _parts)
            {
                (Estimate own, double distance) = (law.Variance, Math.Abs(law.Mean - Mean));
                value += weight * (own.Value + (distance * distance));
                error += weight * (own.Error + (2 * distance * law.Precision * law.Mean));
            }

            return new(value, error + (Precision * value), "");
        }
    }

    internal override int? Phases { get; }

    // A mixture of laws whose hazard rates never rise has one that never rises (Proschan, 1963).
    internal override HazardClass? KnownHazard =>
        !_parts.All(part => part.Law.KnownHazard is HazardClass.Constant or HazardClass.Decreasing) ? null
        : _parts.All(part => part.Law.KnownHazard == HazardClass.Constant && part.Law.Mean == _parts[0].Law.Mean) ? HazardClass.Constant
        : HazardClass.Decreasing;

    public override string ToString() => $"mix({string.Join(", ", _parts.Select(part => $"{Literal(part.Weight)}: {part.Law}"))})";

    internal override double AtomAt(double size) => Average(size, static (law, x) => law.AtomAt(x));

    internal override (double Tail, double Excess) ErrorsAt(double size) =>
        (Average(size, static (law, x) => law.ErrorsAt(x).Tail), Average(size, static (law, x) => law.ErrorsAt(x).Excess));

    internal override double Density(double size) => Average(size, static (law, x) => law.Density(x));

    internal override TransformValue Transform(Complex q)
    {
        TransformValue total = default;
        foreach ((double weight, JobSizes law) in _parts)
        {
            total += weight * law.Transform(q);
        }

        return total;
    }

    internal override void Quadrature(double from, double to, double width, List<WeightedPoint> rule)
    {
        // Parts with the same panels, such as exponentials under a narrow width, share their points.
        int start = rule.Count;
        foreach ((double weight, JobSizes law) in _parts)
        {
            int first = rule.Count;
            law.Quadrature(from, to, width, rule);
            for (int i = first; i < rule.Count; i++)
            {
                rule[i] = rule[i] with { Weight = weight * rule[i].Weight };
            }
        }

        MergeEqual(rule, start);
    }

    internal override JobSizes Over(double capacity) =>
        new MixtureSizes(Array.ConvertAll(_parts, part => (part.Weight, part.Law.Over(capacity))));

    internal override double Sample(ref RandomStream random) =>
        _parts[(_chooser ?? BuildChooser()).Sample(ref random)].Law.Sample(ref random);

    internal override (Complex Plain, Complex Sized)? SumsUpTo(Complex q, double size)
    {
        Complex plain = 0, sized = 0;
        foreach ((double weight, JobSizes law) in _parts)
        {
            if (law.SumsUpTo(q, size) is not var (ownPlain, ownSized))
            {
                return null;
            }

            (plain, sized) = (plain + (weight * ownPlain), sized + (weight * ownSized));
        }

        return (plain, sized);
    }

    internal override void AddHeadMoments(double to, Span<double> moments)
    {
        Span<double> own = stackalloc double[moments.Length];
        foreach ((double weight, JobSizes law) in _parts)
        {
            own.Clear();
            law.AddHeadMoments(to, own);
            for (int k = 0; k < own.Length; k++)
            {
                moments[k] += weight * own[k];
            }
        }
    }

    internal override void Cover(double from, double to, BoxSum boxes)
    {
        BoxSum own = new(boxes.Width);
        foreach ((double weight, JobSizes law) in _parts)
        {
            own.Clear();
            law.Cover(from, to, own);
            boxes.Add(own, own.Counts, weight);
        }
    }

    private protected override double HigherMoment(int order) => Average(order, static (law, k) => law.Moment(k));

    private protected override double TailWithin(double size) => Math.Min(1, Average(size, static (law, x) => law.Tail(x)));

    private protected override double PartialMomentWithin(int order, double size) =>
        Average((order, size), static (law, cut) => law.PartialMoment(cut.order, cut.size));

    private protected override double ExcessWithin(double size) => Average(size, static (law, x) => law.Excess(x));

    private static void MergeEqual(List<WeightedPoint> points, int start)
    {
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(points)[start..].Sort(static (a, b) => a.Position.CompareTo(b.Position));
        int kept = start;
        for (int i = start; i < points.Count; i++)
        {
            if (kept > start && points[kept - 1].Position == points[i].Position)
            {
                points[kept - 1] = points[i] with { Weight = points[kept - 1].Weight + points[i].Weight };
            }
            else
            {
                points[kept++] = points[i];
            }
        }

        points.RemoveRange(kept, points.Count - kept);
    }

    private AliasTable BuildChooser() => _chooser = new(Array.ConvertAll(_parts, part => part.Weight));

    private double Average<T>(T argument, Func<JobSizes, T, double> of)
    {
        double total = 0;
        foreach ((double weight, JobSizes law) in _parts)
        {
            total += weight * of(law, argument);
        }

        return total;
    }

    private WeightedPoint[] MergeAtoms()
    {
        List<WeightedPoint> all = [];
        foreach ((double weight, JobSizes law) in _parts)
        {
            foreach (WeightedPoint atom in law.Atoms.Span)
            {
                all.Add(atom with { Weight = weight * atom.Weight });
            }
        }

        MergeEqual(all, 0);
        return [.. all];
    }
}
