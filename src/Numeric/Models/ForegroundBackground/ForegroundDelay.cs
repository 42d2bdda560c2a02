using System.Numerics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// A job of service time u meets under FB the queue with every size cut at u. Its sojourn time has the transform
/// (1 − ρ(u))(σ/s) exp(−uσ), where ψ(σ) = s for the cut sizes (Yashkov and Yashkova, 2004, appendix).
/// </summary>
internal sealed class ForegroundDelay(LaplaceExponent exponent) : SizeBasedModel(exponent)
{
    // By order; the first gives the variance. Each gives the mean too.
    private static readonly Interpreter?[] Formulas = new Interpreter?[TimeDistribution.HighestOrder + 1];

    public override int Multiples => 6;

    public override double Idle(double service) => ArrivalRate * Law.LimitedMoment(1, service) is var load && load > CutLoad.Heavy
        && Exponent.Load < 1 ? Exponent.Idle + ArrivalRate * Law.Excess(service) : 1 - load;

    public override Func<SizeStretch, Delay[][]> Sweep(Complex[] s, double floor, double lastStep) => stretch => ForEach(
        stretch,
        s.Length,
        point => point.Weight != 0,
        service => (Delay[])[.. Equation(service, lastStep)
            .Roots(s, floor).Select((root, k) => At(s[k], service, root.Transform, root.Precision))]);

    public override (double Point, Delay Delay) AtRealRoot(double service, double root) =>
        IsInRange(service, root) && Equation(service).Real(root) is var (s, at) ? (s, At(s, service, at, 0)) : (double.NaN, default);

    // The job finds no younger work, and all that come outlast it.
    public override double Atom(int multiple, double service) =>
        Idle(service) * LoneArrivals.Only(multiple - 1, Law.Tail(service), multiple * ArrivalRate * service) / multiple;

    public override double Delayed(double service) =>
        ArrivalRate * Law.LimitedMoment(1, service) - Idle(service) * Elementary.ExpMinusOne(-ArrivalRate * service);

    public override double FoundDensity(double service) => ArrivalRate * Atom(1, service);

    public override void AddAtoms(Jumps jumps, WeightedPoint job, AtomWindow window, double offset) =>
        Arrivals.Add(jumps, job with { Weight = job.Weight * Idle(job.Position) }, isCut: true, window, offset);

    // One arrival from the continuous part passes each step of the size density on, after any number of cut jobs.
    public override IEnumerable<(double Delay, double Step)> Steps(double service, double end)
    {
        (double Size, double Step)[] steps = [.. DensitySteps(Math.Min(service, end))];
        steps = steps.Length > 0 ? [.. steps, (service, -Law.Density(Math.BitDecrement(service)))] : [];
        double cut = Law.Tail(Math.BitDecrement(service)), rate = ArrivalRate * service * Idle(service);
        return Enumerable.Range((int)Math.Min(end / 16 / service, 1e9), 50_000 / (steps.Length + 1))
            .TakeWhile(cuts => cuts * service < end && steps.Length > 0)
            .SelectMany(cuts => steps.Select(one => (one.Size + cuts * service, one.Step * rate
                * LoneArrivals.Only(cuts, cut, ArrivalRate * (one.Size + (cuts + 1) * service)))));
    }

    public override double Load(in SizeHead head) => head.Moments[1] + head.Tail;

    public override (double Moment, double Mean) Given(in SizeHead head, int order, ReadOnlySpan<double> stay)
    {
        Interpreter formula = Formulas[order] ??= WaitingFormula.Compile(
            head.Moments.Length - 2,
            (series, _, _) =>
                [order == 0 ? series.ForegroundVariance(1) : series.ForegroundMoment(order, 1), series.ForegroundMoment(1, 1)]);
        Span<double> inputs = stackalloc double[head.Moments.Length + 1], outputs = stackalloc double[2];
        (inputs[0], inputs[1]) = (ArrivalRate * head.Size, head.Idle);
        for (int j = 2; j < head.Moments.Length; j++)
        {
            inputs[j] = head.Moments[j] + head.Tail;
        }

        formula.Evaluate(inputs, outputs);
        return (outputs[0], outputs[1]);
    }

    private BusyPeriodEquation Equation(double service, double lastStep = 0)
    {
        CutTransform cut = Boxes.Cut(service);
        return Equation(service, Idle(service), cut.LimitedMean, cut.Limited, lastStep);
    }

    // With s = (1 − ρ(u))σ + λ · remainder, the first factor is 1 − λ · remainder/s, and σ − s is λ · complement.
    private Delay At(Complex s, double service, in TransformValue at, double precision) =>
        new(ArrivalRate * at.Remainder * Elementary.Reciprocal(s), service * ArrivalRate * at.Complement, precision);
}
