namespace PsSymbolic.Numeric;

/// <summary>The processor-sharing sojourn time of a random job in a band of sizes, for any size law.</summary>
/// <param name="model">The queue.</param>
/// <param name="band">The service times.</param>
/// <param name="accuracy">The tolerances.</param>
internal sealed class RandomJobSharing(SharingModel model, SizeBand band, Accuracy accuracy) : RandomJobTime(model.Exponent, band, accuracy)
{
    /// <summary>So few sizes can each have a transform of their own, whose work grows only as the terms do.</summary>
    private const int FewSizes = 6;

    internal override double Scale => model.TypicalTime(TypicalSize);

    internal override bool HasShiftedLine => false;

    private protected override double ScalePrecision => base.ScalePrecision + model.IdlePrecision;

    private protected override bool HasCostlyAtoms => Jobs.Length > 4;

    private WeightedPoint[] Jobs => field ??= HeavySizes(double.PositiveInfinity, 0);

    private SecondaryAtoms Secondary => field ??= new(model, Jobs);

    private ExpanderChoice[] Sources => field ??= Array.ConvertAll(Jobs, job => new ExpanderChoice(model, job.Position));

    // The same time as an average over sizes, for what the mixed transform cannot give.
    private SizeMixture BySize => field ??= new(Law, Band, size => new GivenSizeSharing(model, size, Accuracy), Accuracy) { Rises = true };

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        Band == SizeBand.All
            ? new SojournMoments(model, Accuracy.Moment).Moment(order, cancellation)
            : BySize.ComputeMoment(order, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) =>
        Band == SizeBand.All ? new SojournMoments(model, Accuracy.Moment).Variance(cancellation) : BySize.ComputeVariance(cancellation);

    internal override double? AtomBetween(double from, double to) =>
        Atoms(from, to, to < 1.2 * from && Jobs.Length <= 16, default).HeaviestBetween(from, to) is { Weight: > 0 } heaviest
            ? heaviest.Position
            : null;

    private protected override Estimate AtStart(Curve curve)
    {
        // A vanishing job takes k times its size when it finds k − 1 others: Σ (1 − ρ)ρᵏ⁻¹/k of the size law's density.
        double alone = Least > 0 ? model.PrincipalAtoms(Least).MassAt(Least)
            : model.IsStationary ? Exponent.Idle * Elementary.LogOnePlus(Exponent.Load / Exponent.Idle) / Exponent.Load
            : 1 / (model.Found + 1.0);
        double share = Jobs is [var first, ..] && first.Position == Least
            ? first.Weight
            : 0, precision = 4 * (Law.Precision + ScalePrecision);
        return curve == Curve.Tail ? 1 - Estimate.Rounded(share * alone, precision)
            : Estimate.Rounded(alone > 0 ? alone * Law.Density(Least) / Share : 0, precision)
                + (share > 0 ? share * new GivenSizeSharing(model, Least, Accuracy).ComputeDensity(Least, default) : Estimate.Exact(0));
    }

    private protected override Estimate ListedAtom(double time, CancellationToken cancellation)
    {
        Jumps jumps = Atoms(time * (1 - Blur), time * (1 + Blur), withSecondary: true, cancellation);
        double unlisted = Law.IsDiscrete ? Math.Max(0, 1 - 1e-9 - Jobs.Sum(job => job.Weight)) : 0;
        double precision = ScalePrecision + (2 * Math.Min(time / Least, 1e3) + ArrivalRate * time) * Law.Precision;
        return Estimate.Rounded(jumps.MassAt(time, Blur * time), precision, "atom series").Widened(jumps.Missing + unlisted);
    }

    // No one shifted line would do: the mixture has no exponential moment.
    internal override Estimate? Far(Curve curve, double time, Goal goal) =>
        curve == Curve.Tail &&
            Law.Kind == LawKind.Exact && Exponent.Load < 1 && Near(curve, time, new(1e-9, 0, goal.Cancellation)).Value < 1e-5
            ? BySize.ComputeTail(time, goal)
            : null;

    private protected override TimeTransform Describe(TailLine line, CancellationToken cancellation)
    {
        // Far smaller jobs are sure to have left. Early on, what is left out must be small beside the few that can have.
        double top = LargestLeaving(line), bottom = top, negligible = line.Negligible / 10 * Math.Clamp(10 * (1 - Law.Tail(top)), 1e-15, 1);
        bool isFew = Law.IsDiscrete && Jobs.Length <= FewSizes && Jobs.Sum(job => job.Weight) > 1 - 1e-12;
        while (bottom >= Least && bottom > Band.Above && (isFew || model.Lingers(bottom, line.Earliest) / Share > negligible))
        {
            bottom /= 2;
        }

        double lingering = bottom >= Least && bottom > Band.Above ? model.Lingers(bottom, line.Earliest) / Share : 0;
        bottom = Math.Max(bottom, Band.Above);
        SmearedAtoms? smeared = bottom < top && !isFew ? SmearedAtoms.Try(model, Band, bottom, top, line) : null;
        Jumps jumps = new();
        foreach (WeightedPoint job in Jobs.Where(job => smeared is null && job.Position > bottom && job.Position <= top))
        {
            if (model.PrincipalAtoms(job.Position, job.Weight) is var train && train.Mass > line.Negligible / 10)
            {
                jumps.Add(train);
            }
        }

        jumps.Missing = line.IsThorough ? 0 : 1;
        if (line.IsThorough)
        {
            Secondary.AddTo(jumps, line.Latest / 8, Reach * line.Latest, 0, line.Negligible / 10, cancellation);
        }

        ITransform mixed = isFew
            ? new TransformSum(
                [.. Jobs.Index().Where(job => job.Item.Position <= top).Select(job => (job.Item.Weight, (ITransform)Own(job.Index)))])
            : new RandomJobTransform(model, line, bottom, top, Share, smeared);

        // What lingers falls by e at least every fortieth of the time.
        return Described(mixed, line, jumps, bottom, top, filled: Math.Min(1, Exponent.Load), known: (curve, time, _) =>
            Estimate.Rounded((smeared?.At(curve, time) ?? 0) / Share, 1e-13).Widened(lingering * (curve == Curve.Tail ? 1 : 40 / time)));
    }

    private GivenSizeTransform Own(int job) =>
        new(Sources[job], Sources[job].Preferred, new GivenSizeFormula(Jobs[job].Position, model.Found).Whole(0), 1);

    private Jumps Atoms(double from, double to, bool withSecondary, CancellationToken cancellation)
    {
        Jumps jumps = new();
        foreach (WeightedPoint job in Jobs.Where(job => AtomTrain.CountBy(to, job.Position) > AtomTrain.CountBy(from, job.Position)))
        {
            jumps.Add(model.PrincipalAtoms(job.Position, job.Weight));
        }

        if (withSecondary)
        {
            Secondary.AddTo(jumps, from, to, 0, 0, cancellation);
        }

        return jumps;
    }
}
