namespace PsSymbolic.Numeric;

/// <summary>The processor-sharing sojourn time of a job that needs a given service time.</summary>
internal sealed class SizedSojourn : TimeDistribution
{
    // About the least absolute error that an inversion on an unshifted line reaches.
    private const double FinestTail = 3e-13;

    private readonly SharingModel _model;
    private readonly double _service;
    private readonly SizedSources _sources;
    private readonly AtomTrain _principal;
    private readonly Ladder<SecondaryAtoms> _secondary;
    private Bulk?[]? _bulk;

    public SizedSojourn(SharingModel model, double service, Accuracy accuracy)
        : base(accuracy)
    {
        (_model, _service) = (model, service);
        _sources = new SizedSources(model, service);
        _principal = model.PrincipalAtoms(service);
        _secondary = new Ladder<SecondaryAtoms>(service);
    }

    internal override double Least => _service;

    internal override double Scale => _model.TypicalTime(_service);

    internal override bool HasShiftedLine =>
        !_model.Law.HasAtoms || _model.Atoms.Length is > 0 and <= 64 || _model.IsSmallest(_service);

    private SojournMoments Moments => field ??= new SojournMoments(_model, Accuracy.Moment);

    /// <summary>E exp(−sV) for a real s above 0.</summary>
    public Estimate Transform(double s, CancellationToken cancellation)
    {
        TransformPart whole = new SizedTransform(_service, _model.Found).Whole(0);
        SourceKind kind = _sources.Preferred;
        for (int doublings = 0; ; doublings += 2)
        {
            SplitSources sources = _sources.For(kind, 0, doublings, cancellation);
            (System.Numerics.Complex value, double error) = sources.At(whole, s);
            if (error <= 1e-2 * Accuracy.Probability * value.Real || sources.InnerTerms is 0 or > 4096)
            {
                return new Estimate(value.Real, error, "transform");
            }
        }
    }

    /// <summary>The tail to the absolute or the relative tolerance, straight from a shifted line, for use as an integrand.</summary>
    public Estimate FarTail(double time, double absolute, double relative, CancellationToken cancellation) =>
        new FarTail(Routes(Curve.Tail, time, 0, cancellation), absolute, relative).Run();

    /// <summary>Chernoff's bound on the tail, or one under <paramref name="enough"/>.</summary>
    public double TailBound(double time, double enough, CancellationToken cancellation) =>
        time <= _service ? 1 : SaddleWalk.Find(Routes(Curve.Tail, time, 0, cancellation), enough).Bound;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) => Moments.Moment(order, _service, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => Moments.Variance(_service, cancellation);

    internal override Estimate ComputeTail(double time, double absolute, double relative, CancellationToken cancellation)
    {
        // A fold follows known jumps more cheaply than a long series does.
        SizedRoutes routes = Routes(Curve.Tail, time, absolute, cancellation);
        bool folds = _model.KnowsJumps(_service) || (HasShiftedLine && time < 100 * _service && FoldedTail.IsQuick(routes));
        Estimate tail = routes.Best(briefly: folds);
        if (Misses(tail, absolute, relative) && HasShiftedLine)
        {
            double goal = RelativeGoal(tail, absolute, relative);
            tail = Estimate.Better(tail, FarTail(time, 0, goal, cancellation));
            tail = Misses(tail, absolute, relative) && _model.KnowsJumps(_service)
                ? FromHeavierLoads(tail, time, goal, cancellation)
                : tail;
        }

        if (Misses(tail, absolute, relative) && folds)
        {
            double finer = Math.Min(absolute, Math.Max(relative * Math.Abs(tail.Value), _model.KnowsJumps(_service) ? FinestTail : 1));
            tail = tail.Error > finer ? Estimate.Better(tail, Routes(Curve.Tail, time, finer, cancellation).Best()) : tail;
        }

        return _model.WithLoadRounding(tail);
    }

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation)
    {
        // Just after a jump, a job found with almost nothing left, or a tiny one come and gone, adds the size law's own density.
        if (_principal.MassAt(time) > 0 && double.IsPositiveInfinity(_model.Law.Density(0)))
        {
            return Estimate.Exact(double.PositiveInfinity);
        }

        SizedRoutes routes = Routes(Curve.Density, time, 10 * Accuracy.Probability / Scale, cancellation);
        bool onSteps = FoldedTail.Spacing(routes) < _service;
        bool folds = (onSteps || _model.KnowsJumps(_service)) && FoldedTail.IsQuick(routes);
        Estimate density = routes.Best(briefly: folds && onSteps);
        if (density.Error > 1e-3 * density.Value && Accuracy.SmallTail < 1 && !onSteps)
        {
            density = Estimate.Better(density, new FarTail(Routes(Curve.Density, time, 0, cancellation), 0, Accuracy.SmallTail).Run());
        }

        // Differences would step over the thin layer that a fast phase leaves after a jump.
        bool differs = folds && (_model.Law.Least > 0 || LatticeFold.Fraction(time, _service) > 0.01);
        return differs && density.Error > 500 * Accuracy.Probability * Math.Max(density.Value, onSteps ? 0 : 1 / Scale)
            ? Estimate.Better(density, Differences(routes).Density(time))
            : density;
    }

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation)
    {
        SecondaryAtoms secondary = Secondary(time, cancellation);
        double mass = _principal.MassAt(time) + secondary.MassAt(time);
        double error = mass * (8 + time / _service + _model.ArrivalRate * time) * _model.Law.Precision;
        error += mass * _model.IdlePrecision;
        if (secondary.IsListed || Coincide(time, _service))
        {
            return new Estimate(mass, error + (secondary.IsListed ? secondary.Error : 0), "atom series");
        }

        // An atom that was not listed is the fall of a folded tail, or a jump that a plain series' error has had to cover from its middle.
        SizedRoutes routes = Routes(Curve.Tail, time, Accuracy.Probability, cancellation);
        Estimate fall = FoldedTail.Spacing(routes) < _service ? Differences(routes).Atom(time) : Estimate.Unknown;
        return fall.Error <= Accuracy.Probability ? fall : Estimate.Better(new(mass, error + 2 * routes.Best().Error, "atom series"), fall);
    }

    internal override double? AtomBetween(double from, double to)
    {
        WeightedPoint principal = _principal.FirstBetween(from, to), secondary = Secondary(to, default).HeaviestBetween(from, to);
        WeightedPoint heaviest = principal.Weight >= secondary.Weight ? principal : secondary;
        return heaviest.Weight > 0 ? heaviest.Position : null;
    }

    private TailDifferences Differences(SizedRoutes routes) =>
        new(at => FarTail(at, 0, 1e-11, routes.Cancellation), _service, FoldedTail.FineSpacing(routes));

    private Estimate FromHeavierLoads(Estimate tail, double time, double relative, CancellationToken cancellation) => LightTraffic.Improve(
        tail,
        relative,
        _model.ArrivalRate * time + (_model.IsStationary ? _model.Exponent.Load : 0),
        LightTraffic.JobsNeeded(time, _service, Math.Min(_service, _model.Law.Greatest)) - _model.Found,
        factor => new SizedSojourn(_model.Busier(factor), _service, Accuracy).FarTail(time, 0, relative / 30, cancellation));

    private SizedRoutes Routes(Curve curve, double time, double tolerance, CancellationToken cancellation) =>
        new(_model, _sources, _service, curve, time, tolerance, cancellation)
        {
            Principal = _principal,
            Secondary = Secondary(time, cancellation),
            Bulk = (_bulk ??= [Bulk.IsExpected(_model, _service) ? FindBulk(cancellation) : null])[0],
        };

    private Bulk? FindBulk(CancellationToken cancellation) => Bulk.Of(
        ComputeMoment(1, cancellation).Value,
        ComputeVariance(cancellation).Value,
        new SizedTransform(_service, _model.Found),
        _sources.For(_sources.Preferred, 0, 0, cancellation));

    private SecondaryAtoms Secondary(double time, CancellationToken cancellation) => _model.Atoms.Length == 0
        ? SecondaryAtoms.None
        : _secondary.At(time, top => SecondaryAtoms.Of(_model, [new WeightedPoint(_service, 1)], 1.6 * top, cancellation));
}
