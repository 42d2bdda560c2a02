namespace PsSymbolic.Numeric;

/// <summary>The sojourn time of a job of one size under a <see cref="DelayModel"/>.</summary>
internal sealed class GivenSizeDelay(DelayModel model, double service, Accuracy accuracy) : GivenSizeTime(model.Exponent, service, accuracy)
{
    private readonly double _idle = model.Idle(service);

    internal override double Scale => (Service + ArrivalRate * Law.LimitedMoment(2, Service) / (2 * _idle)) / _idle;

    // A sweep over the smaller sizes costs more than their atoms.
    private protected override bool HasCostlyAtoms => !model.Accumulates && base.HasCostlyAtoms;

    private protected override bool HasDensity => model.HasDensity;

    private protected override double ScalePrecision => model.IdlePrecision(Service, _idle);

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        model.Moment(Service, order, Accuracy.Moment, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => ComputeMoment(0, cancellation);

    internal override double? AtomBetween(double from, double to) =>
        Atoms(new(from - Service, to - Service, 1e-3 * Accuracy.Probability, 2e5)).HeaviestBetween(from - Service, to - Service)
            is { Weight: > 0 } heaviest ? Service + heaviest.Position : null;

    private protected override Estimate AtStart(Curve curve)
    {
        double atom = model.Atom(1, Service), precision = ScalePrecision + 8 * Estimate.Epsilon * (1 + ArrivalRate * Service);
        return curve == Curve.Tail
            ? atom < 0.999 ? 1 - Estimate.Rounded(atom, precision) : Estimate.Rounded(model.Delayed(Service), precision)
            : Estimate.Rounded(model.FoundDensity(Service) + atom * ArrivalRate * Service * Law.Density(0), precision + Law.Precision);
    }

    private protected override Estimate ListedAtom(double time, CancellationToken cancellation)
    {
        double delay = time - Service, blur = Blur * time, precision = ScalePrecision + 16 * Estimate.Epsilon * (1 + ArrivalRate * time);
        Jumps jumps = delay <= blur ? new() : Atoms(new(delay - blur, delay + blur, 1e-30, 4e6));
        double mass = delay <= blur ? model.Atom(1, Service) : jumps.MassAt(delay, blur);
        return Estimate.Rounded(mass, precision, "sum over arrivals").Widened(jumps.Missing);
    }

    private protected override double Transform(double s, double origin)
    {
        var line = TailLine.For(1 / s, 1e-6, 1, Saddle.None);
        TransformTerm term =
            new DelayTransform(model, line, Service, Service) { Origin = origin }.Evaluate([s], new(line.Line, 1, s), default)[0][0];
        return 1 - term.Value.Real + term.RoundOff + 2 * term.Change.Size;
    }

    private protected override TailBound? Bound() => model.Cut(Service) > Service && Law.Abscissa == 0 ? null : new(
        root => model.AtRealRoot(Service, root) is var (s, delay) ? (s, -delay.Complement(s, Service - Origin).Value.Real) : default,
        Math.Min(Service, Law.Mean) / _idle);

    private protected override TimeTransform Describe(TailLine line, CancellationToken cancellation)
    {
        double cut = model.Cut(Service), lead = Origin - Service, budget = line.IsThorough ? 2e6 : 1e4;
        Jumps jumps = Atoms(new(lead + line.Latest / 8, lead + 2 * line.Latest, 1e-3 * line.Negligible, budget), Origin);

        // A narrow time has met so many jobs that no step is left.
        foreach ((double delay, double step) in Origin == Service ? model.Steps(Service, 2 * line.Latest) : [])
        {
            jumps.Add(delay, 0, delay > line.Latest / 8 ? step : 0);
        }

        Func<double, double, IEnumerable<Oscillation>> ofSizes = OscillationsOf(line, cut, jumps);
        bool isChained = model.Multiples > 1 && line.Latest > FewPeriods * Service && Law.Tail(Math.BitDecrement(cut)) > 0;
        double chain = isChained ? SizeOscillations.Chain(Exponent, 1, cut, line.Earliest + lead) : 0;
        return new(new DelayTransform(model, line, Service, Service) { Origin = Origin })
        {
            Jumps = jumps,
            Lattice = LatticeFromOrigin(line, cut),
            Oscillations = (time, density) => ofSizes(time, density).Append(Oscillation.OfPeriod(Service, chain)),
        };
    }

    private Jumps Atoms(AtomWindow window, double? origin = null)
    {
        Jumps jumps = new();
        model.AddAtoms(jumps, new(Service, 1), window, Service - (origin ?? Service));
        return jumps.Merged();
    }
}
