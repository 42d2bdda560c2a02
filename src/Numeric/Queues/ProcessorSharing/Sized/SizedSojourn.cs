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
    private double _deviation = double.NaN;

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

    /// <summary>The tail to the relative tolerance where that is quick, for use as an integrand.</summary>
    public Estimate QuickTail(double time, double relative, CancellationToken cancellation) =>
        Tail(time, 1e-11, relative, quick: true, cancellation);

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) => Moments.Moment(order, _service, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => Moments.Variance(_service, cancellation);

    internal override Estimate ComputeTail(double time, double absolute, double relative, CancellationToken cancellation) =>
        Tail(time, absolute, relative, quick: false, cancellation);

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation)
    {
        // Just after a jump, a job found with almost nothing left, or a tiny one come and gone, adds the size law's own density.
        if (_principal.MassAt(time) > 0 && double.IsPositiveInfinity(_model.Law.Density(0)))
        {
            return new Estimate(double.PositiveInfinity, 0, "exact");
        }

        Estimate density = Routes(Curve.Density, time, 10 * Accuracy.Probability / Scale, cancellation).Best();
        return density.Error > 1e-3 * density.Value && Accuracy.SmallTail < 1 && _sources.Preferred != SourceKind.Inverted
            ? SizedRoutes.Better(density, Far(Curve.Density, time, Accuracy.SmallTail, quick: true, cancellation))
            : density;
    }

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation)
    {
        SecondaryAtoms secondary = Secondary(time, cancellation);
        double mass = _principal.MassAt(time) + secondary.MassAt(time);
        double error = mass * (8 + time / _service + _model.ArrivalRate * time) * _model.Law.Precision;
        error += mass * _model.IdlePrecision;

        // An atom that was not listed is a jump that the tail's error has had to cover, from its middle.
        error += secondary.IsListed ? secondary.Error : 2 * ComputeTail(time, Accuracy.Probability, 1, cancellation).Error;
        return new Estimate(mass, error, "atom series");
    }

    internal override double? AtomBetween(double from, double to)
    {
        WeightedPoint principal = _principal.FirstBetween(from, to), secondary = Secondary(to, default).HeaviestBetween(from, to);
        WeightedPoint heaviest = principal.Weight >= secondary.Weight ? principal : secondary;
        return heaviest.Weight > 0 ? heaviest.Position : null;
    }

    private Estimate Tail(double time, double absolute, double relative, bool quick, CancellationToken cancellation)
    {
        Estimate tail = Routes(Curve.Tail, time, absolute, cancellation).Best();
        bool Misses() => tail.Error > absolute || (relative < 1 && tail.Error > relative * tail.Value);
        bool shifts = _sources.Preferred != SourceKind.Inverted;

        // A tail that is only fairly small needs just a few more digits, which is far cheaper than resolving its jumps on a shifted line.
        double finer = relative * Math.Abs(tail.Value);
        if (Misses() && tail.Error <= absolute && (!shifts || (finer > FinestTail && !quick && time < 200 * _service)))
        {
            tail = SizedRoutes.Better(tail, Routes(Curve.Tail, time, Math.Max(finer, FinestTail), cancellation).Best());
        }

        if (Misses() && shifts)
        {
            double goal = Math.Min(Math.Min(relative, 1e-3), absolute / Math.Max(Math.Abs(tail.Value), tail.Error));
            tail = SizedRoutes.Better(tail, Far(Curve.Tail, time, goal, quick, cancellation));
        }

        return _model.WithLoadRounding(tail);
    }

    private Estimate Far(Curve curve, double time, double relative, bool quick, CancellationToken cancellation) =>
        new FarTail(Routes(curve, time, 0, cancellation), relative, quick).Run();

    private SizedRoutes Routes(Curve curve, double time, double tolerance, CancellationToken cancellation) =>
        new(_model, _sources, _service, curve, time, tolerance, cancellation)
        {
            Principal = _principal,
            Secondary = Secondary(time, cancellation),

            // Among very many arrivals the time is close to normal, and far narrower than it is long.
            Deviation = _model.IsStationary && _model.ArrivalRate * _service > 400 ? Deviation(cancellation) : null,
        };

    private double Deviation(CancellationToken cancellation) =>
        double.IsNaN(_deviation) ? _deviation = Math.Sqrt(ComputeVariance(cancellation).Value) : _deviation;

    private SecondaryAtoms Secondary(double time, CancellationToken cancellation) => _model.Atoms.Length == 0
        ? SecondaryAtoms.None
        : _secondary.At(time, top => SecondaryAtoms.Of(_model, [new WeightedPoint(_service, 1)], 1.6 * top, cancellation));
}
