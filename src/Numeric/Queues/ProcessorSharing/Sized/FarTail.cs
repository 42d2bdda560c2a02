namespace PsSymbolic.Numeric;

/// <summary>
/// A small tail or density to relative accuracy. The line of the inversion moves left to the saddle point of v(s) exp(st), where the
/// terms are no larger than Chernoff's bound, which is close to the tail itself.
/// </summary>
internal sealed class FarTail
{
    private const double Smallest = 1e-300;

    // About a far tail's share of Chernoff's bound.
    private const double Typical = 0.005;

    private readonly SizedRoutes _routes;
    private readonly double _absolute, _relative, _spacing;
    private readonly Saddle _saddle;

    /// <param name="routes">The job and the time.</param>
    /// <param name="absolute">An absolute error that will do.</param>
    /// <param name="relative">A relative error that will do.</param>
    public FarTail(SizedRoutes routes, double absolute, double relative)
    {
        (_routes, _absolute, _relative) = (routes, Math.Max(absolute, Smallest), relative);
        _spacing = FoldedTail.Spacing(routes);
        _saddle = SaddleWalk.Find(routes, _absolute);
    }

    private SharingModel Model => _routes.Model;

    // Chernoff's bound, or about as much for the density.
    private double Envelope => _saddle.Bound * (_routes.Curve == Curve.Tail ? 1 : 1 / _routes.Service - _saddle.Shift);

    public Estimate Run()
    {
        if (_saddle.Bound <= _absolute)
        {
            return new Estimate(0, Math.Max(Envelope, Smallest), "Chernoff bound");
        }

        // Among few arrivals the jumps are large, and a plain series is of no use.
        double ripple = Ripple();
        bool rippled = ripple > 0.02 * _relative * Typical * Envelope, folds = _routes.Curve == Curve.Tail;
        bool foldsFirst = folds && rippled && (Model.ArrivalRate * _routes.Service < 5 || _spacing < _routes.Service)
            && FoldedTail.IsQuick(_routes);
        var folded = new FoldedTail(_routes, _saddle, _absolute, _relative);
        Estimate best = Estimate.Unknown;
        bool Suffices() => best.Error <= Math.Max(_absolute, _relative * best.Value);
        foreach (SourceKind kind in _routes.Sources.At(_saddle.Shift))
        {
            Estimate first = (foldsFirst && !Suffices() ? folded.By(kind) : null) ?? Estimate.Unknown;
            best = Estimate.Better(best, first);
            best = Suffices() || first.Error < 1e-3 * first.Value ? best : Estimate.Better(best, Plain(kind, ripple, rippled));
            best = Suffices() || foldsFirst || !folds ? best : Estimate.Better(best, folded.By(kind) ?? best);
        }

        return best.Error < 100 * _relative * best.Value || Suffices() || !folds ? best : Estimate.Better(best, FromBefore());
    }

    // A density that is singular at 0 leaves its mark just after each jump. Without the atoms the tail is continuous, and smooth before.
    private Estimate FromBefore()
    {
        (double u, double time, double step) = (_routes.Service, _routes.Time, _routes.Service / 40);
        bool isOnEarlyJump = _routes.Advance == 0 && time > 1.5 * u && time < 24 * u && LatticeFold.Fraction(time, u) == 0;
        if (!isOnEarlyJump || Model.KnowsJumps(u) || Model.Law.HasAtoms)
        {
            return Estimate.Unknown;
        }

        SeriesTask task = _routes.WholeTask(0) with { Relative = 1, Envelope = _saddle, Damping = 32, Distance = step };
        SizedSeries series = SizedSeries.Converge(task, _routes.Sources, SourceKind.Shifted, _routes.Cancellation);
        return series.Result(Extrapolation.To(time, series.Smooth, time - step, -step)) with { Method = "shifted Fourier series" };
    }

    // What the jumps leave in a series that stops short of their frequency. Where there are few, it is simply assumed to count.
    private double Ripple()
    {
        (double u, double time, SourceKind kind) = (_routes.Service, _routes.Time, _routes.Sources.Preferred);
        return _spacing < u ? Envelope * Math.Min(1, _spacing * (10 / (time - u) - _saddle.Shift))
            : kind != SourceKind.Inverted ? _routes.Ripple.Above(50 / time, kind, _saddle.Shift)
            : time < 150 * u && _routes.Advance == 0 ? Envelope
            : _routes.Ripple.Above(50 / time, kind, 0);
    }

    private Estimate Plain(SourceKind kind, double ripple, bool rippled)
    {
        if (Model.Law.HasAtoms && !Model.KnowsJumps(_routes.Service))
        {
            // It would not see their ripple.
            return Estimate.Unknown;
        }

        (double u, double time) = (_routes.Service, _routes.Time);
        SeriesTask task = _routes.WholeTask(_absolute / 2) with { Relative = _relative / 8, Envelope = _saddle, Damping = 32 };
        if (_routes.Advance == 0 && time < 1.5 * u && time > 1.000001 * u)
        {
            // Soon after the least time, counting from there spares the terms that would only carry the delay.
            task = task with { Part = _routes.Transform.Whole(u), Time = time - u, Atoms = [new(0, _routes.Principal.MassAt(u), 0)] };
        }

        double harmonic = 4 * Math.PI / _spacing, lumps = Model.Ripples.Frequency(u, time, _relative);
        task = task with
        {
            Frequency = Math.Max(lumps, rippled && harmonic * task.Time < 2000 ? harmonic : 0),
            MostTerms = _routes.Advance > 0 || time < 1.5 * u || lumps > 0 || Model.Law.Kind != LawKind.Exact ? 1 << 14 : 4096,
        };
        SizedSeries series = SizedSeries.Converge(task, _routes.Sources, kind, _routes.Cancellation);
        Estimate result = series.Result();
        double unseen = series.CutOff < 0.97 * lumps ? Envelope : series.CutOff < 0.97 * harmonic ? ripple : 0;
        return new Estimate(result.Value, result.Error + unseen, "shifted Fourier series");
    }
}
