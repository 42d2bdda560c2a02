using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Under preemptive LCFS a job finds no work ahead, and stays for the busy period that it starts: v = exp(−uΦ(s)).</summary>
internal sealed class LastComeDelay(LaplaceExponent exponent) : DelayModel(exponent)
{
    // All sizes share one root.
    public override double Work => 100;

    public override bool HasDensity => !Law.IsDiscrete;

    public override double Cut(double service) => double.PositiveInfinity;

    // A busy period has a distribution from load 1 on too, but no typical length.
    public override double Idle(double service) => Math.Max(Exponent.Idle, 1e-9);

    public override double IdlePrecision(double service, double idle) => Exponent.Idle == 0 ? 0 : Exponent.IdlePrecision;

    public override Func<SizeStretch, Delay[][]> Sweep(Complex[] s, double floor, double lastStep)
    {
        ExponentRoot[] roots = Exponent.Equation.Roots(s, floor);
        return stretch =>
            Array.ConvertAll(stretch.Points, job => job.Weight == 0 ? [] : Array.ConvertAll(roots, root => At(job.Position, root)));
    }

    public override (double Point, Delay Delay) AtRealRoot(double service, double root) =>
        root > Law.Abscissa && Exponent.Equation.Real(root) is var (s, at) ? (s, At(service, new(root, at, 0))) : (double.NaN, default);

    public override double Atom(int multiple, double service) => multiple == 1 ? Math.Exp(-ArrivalRate * service) : 0;

    public override double Delayed(double service) => -Elementary.ExpMinusOne(-ArrivalRate * service);

    public override void AddAtoms(Jumps jumps, WeightedPoint job, AtomWindow window, double offset) =>
        Arrivals.Add(jumps, job, isCut: false, window, offset);

    public override IEnumerable<(double Delay, double Step)> Steps(double service, double end) =>
        DensitySteps(end).Select(one => (one.Size, one.Step * ArrivalRate * service * Atom(1, service + one.Size)));

    public override Estimate Moment(double service, int order, double tolerance, CancellationToken cancellation) =>
        BusyPeriodMoments.Of(Exponent, new(service, service), order);

    public override Estimate Moment(SizeBand band, int order, double tolerance, CancellationToken cancellation) =>
        BusyPeriodMoments.Of(Exponent, band, order);

    private Delay At(double service, in ExponentRoot root) => new(0, service * ArrivalRate * root.Transform.Complement, root.Precision);
}
