namespace PsSymbolic.Numeric;

/// <summary>The sojourn time of a random job in a band of sizes under a <see cref="DelayModel"/>, mixed in the transform.</summary>
internal sealed class RandomJobDelay(DelayModel model, SizeBand band, Accuracy accuracy) : RandomJobTime(model.Exponent, band, accuracy)
{
    /// <summary>The atoms of a size that is rarer than this are left in the transform.</summary>
    private const double HeavyJob = 1e-4;

    internal override double Scale => TypicalSize;

    private protected override bool HasDensity => model.HasDensity;

    private protected override double ScalePrecision => base.ScalePrecision + (Band.UpTo < Law.Greatest
        ? model.IdlePrecision(Greatest, model.Idle(Greatest))
        : Exponent.Idle == 0 ? 0 : Exponent.IdlePrecision);

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        model.Moment(Band, order, Accuracy.Moment, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => ComputeMoment(0, cancellation);

    internal override double? AtomBetween(double from, double to) =>
        Atoms(new(from, to, 1e-3 * Accuracy.Probability, 2e5), HeavyJob, default).HeaviestBetween(from, to) is { Weight: > 0 } heaviest
            ? heaviest.Position
            : null;

    private protected override Estimate AtStart(Curve curve)
    {
        double atom = model.Atom(1, Least), share = Least > Band.Above ? Law.AtomAt(Least) / Share : 0;
        double found = share > 0 ? share * (model.FoundDensity(Least) + atom * ArrivalRate * Least * Law.Density(0)) : 0;
        return curve == Curve.Tail
            ? 1 - Estimate.Rounded(share * atom, 16 * Estimate.Epsilon + ScalePrecision)
            : Estimate.Rounded(atom * Law.Density(Least) / Share + found, 16 * Law.Precision + ScalePrecision);
    }

    private protected override Estimate ListedAtom(double time, CancellationToken cancellation)
    {
        Jumps jumps = Atoms(new(time * (1 - Blur), time * (1 + Blur), 1e-20, 4e6), 0, cancellation);
        double precision = ScalePrecision + Law.Precision + 16 * Estimate.Epsilon * (1 + ArrivalRate * time);
        return Estimate.Rounded(jumps.MassAt(time, Blur * time), precision, "sum over arrivals").Widened(jumps.Missing);
    }

    // No job stays longer than the largest. Nor does it outlast the busy period that it arrives in, whose rest has the transform
    // (1 − ρ)(σ/s) β(σ) with the root σ of the whole law.
    private protected override TailBound? Bound() => Band.UpTo < Law.Greatest && model.Cut(Greatest) <= Greatest
        ? Bound(Greatest)
        : Law.Abscissa == 0 || Exponent.Load >= 1 ? null
        : new(
            root => root > Law.Abscissa && Exponent.Equation.Real(root) is var (s, at)
                ? (s, ((double.IsFinite(model.Cut(Least)) ? Exponent.Idle * root / s : 1) * at.Value.Real - 1) / Share)
                : (double.NaN, 0),
            Law.Mean / Exponent.Idle);

    private protected override TimeTransform Describe(TailLine line, CancellationToken cancellation)
    {
        // Each size's atoms, mixed over a law with knots or atoms, copy its roughness. So they are mixed in time instead.
        double end = LargestLeaving(line);
        int multiples = Law.Knots.Length > 0 || Law.HasAtoms || Band != SizeBand.All ? model.Multiples : 0;
        var window = new AtomWindow(line.Latest / 8, Reach * line.Latest, 1e-2 * line.Negligible, 2e6);
        Jumps jumps = Atoms(window, HeavyJob, cancellation);
        foreach ((double size, double weight) in HeavySizes(end, HeavyJob))
        {
            for (int k = 1; k <= multiples && k * size <= Reach * line.Latest; k++)
            {
                jumps.Add(k * size, k * size < line.Latest / 8 ? 0 : -weight * model.Atom(k, size));
            }
        }

        double step = CoarseStep(line), gone = LargestGone(line);
        gone = step > 0 ? Math.Max(Band.Above, step * Math.Floor(gone / step)) : gone;
        ITransform mixed = end > gone
            ? new DelayTransform(model, line, gone, end) { Share = Share, WithoutAtoms = multiples }
            : new PointTransform(_ => default, 1);
        return Described(mixed, line, jumps, gone, end, (curve, time, goal) => Enumerable.Range(1, multiples)
            .Aggregate(Estimate.Exact(0), (sum, k) => sum + Smeared(curve, k, time * (1 + Blur) / k, end, goal.Share(1.0 / multiples))));
    }

    private TailBound Bound(double service) =>
        new(root => model.AtRealRoot(service, root) is var (s, delay) ? (s, -delay.Complement(s, service).Value.Real) : default, service);

    // Where a job feels only the sizes up to its own, small jobs have surely left well before the line's times.
    private double LargestGone(TailLine line)
    {
        for (double size = line.Earliest / 16; size > Math.Max(Least, line.Earliest / 1e4) && model.Cut(size) <= size; size /= 2)
        {
            if (size < Greatest && Bound(size).At(line.Earliest / 2).Bound < line.Negligible * Share / 100)
            {
                return size;
            }
        }

        return Band.Above;
    }

    // The atoms at k times the size, over the sizes above one.
    private Estimate Smeared(Curve curve, int k, double size, double end, Goal goal)
    {
        double from = Math.Max(size, Band.Above);
        return from >= end ? Estimate.Exact(0)
            : curve == Curve.Density ? Estimate.Rounded(size < from ? 0 : model.Atom(k, size) * Law.Density(size) / (k * Share), 1e-12)
            : SizePanels.Integrate(
                Law,
                u => model.Atom(k, u),
                [from, .. SizePanels.Breaks(Law, from, end, 2.5, most: 24).Where(edge => edge > from)],
                goal.For(0) * Share,
                Math.Max(1e-12, Math.Min(goal.Relative, goal.Ceiling)),
                goal.Cancellation) / Share;
    }

    private Jumps Atoms(AtomWindow window, double leastJob, CancellationToken cancellation)
    {
        WeightedPoint[] jobs = HeavySizes(window.To, leastJob);
        double mass = jobs.Sum(job => job.Weight);
        double atomic = Law.IsDiscrete ? new SizeBand(Band.Above, Math.Clamp(window.To, Band.Above, Band.UpTo)).ShareOf(Law) / Share : 0;
        Jumps jumps = new() { Missing = atomic - mass > 1e-9 ? atomic - mass : 0 };
        foreach (WeightedPoint job in jobs)
        {
            cancellation.ThrowIfCancellationRequested();
            double from = Math.Max(0, window.From - job.Position), budget = window.Budget * job.Weight / mass;
            model.AddAtoms(jumps, job, new(from, window.To - job.Position, window.Lightest, budget), job.Position);
        }

        return jumps.Merged();
    }
}
