using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The FCFS sojourn time: the wait, whose transform is (1 − ρ)s/ψ(s) by Pollaczek and Khinchine, and then the service time, which
/// is given or drawn from the law. The first term of the wait's series in ρ copies the law's roughness, so it is taken exactly.
/// </summary>
internal sealed class FirstComeSojourn(FirstComeFirstServed model, double? service, Accuracy accuracy) : QueueTime(model.Exponent, accuracy)
{
    private const int MostPaired = 400;

    private readonly LaplaceExponent exponent = model.Exponent;
    private readonly JobSizes law = model.ServiceTimes;
    private readonly double rate = model.ArrivalRate, idle = model.Exponent.Idle;

    internal override double Least => service ?? law.Least;

    internal override double Scale =>
        (service ?? law.Mean) + (rate * law.LimitedMoment(2, 100 * law.Mean / idle) / (2 * idle));

    private protected override double Origin => service ?? 0;

    private protected override double ScalePrecision => exponent.IdlePrecision;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        FirstComeMoments.Moment(exponent, service, order);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => FirstComeMoments.Variance(exponent, service);

    private protected override Estimate ListedAtom(double time, CancellationToken cancellation)
    {
        double mass = service is { } given ? (Coincide(time, given) ? idle : 0) : idle * AtomsNear(time).Sum(atom => atom.Weight);
        return Estimate.Rounded(mass, ScalePrecision);
    }

    internal override double? AtomBetween(double from, double to)
    {
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(service is null ? to * (1 - Jumps.Closeness) : 0, 1e-6, atoms);
        atoms.RemoveAll(atom => atom.Position <= from * (1 + Jumps.Closeness));
        return atoms.Count == 0 ? null : atoms.MaxBy(atom => atom.Weight).Position;
    }

    private protected override Estimate AtStart(Curve curve) => Estimate.Rounded(
        curve == Curve.Tail ? service is null ? 1 - idle * law.AtomAt(Least) : model.Load
        : idle * (service is null ? law.Density(Least) + rate * law.AtomAt(Least) : rate),
        4 * law.Precision + (curve == Curve.Tail ? 0 : ScalePrecision));

    private protected override TailBound? Bound() => law.Abscissa == 0 ? null : new(
        s =>
        {
            TransformValue at = s > law.Abscissa ? law.Transform(s) : default;
            Complex psi = exponent.At(s, at), waits = rate * at.Remainder / psi;
            return (s > law.Abscissa && psi.Real < 0 ? s : double.NaN, -(service is null ? at.Complement + at.Value * waits : waits).Real);
        },
        Scale);

    private protected override TimeTransform Describe(TailLine line, CancellationToken cancellation) =>
        new(new PointTransform(Rest, law.Kind == LawKind.Exact ? 300 : 5000))
        {
            Jumps = Pairs(2 * line.Latest),
            Known = (curve, time, _) => FirstTerm(curve == Curve.Density, time, Blur * (time + Origin)),
            Lattice = LatticeOf(line, double.PositiveInfinity),
            Oscillations = OscillationsOf(line, double.PositiveInfinity, new()),
        };

    private List<WeightedPoint> AtomsNear(double time)
    {
        List<WeightedPoint> points = [];
        law.Quadrature(time * (1 - Jumps.Closeness), time * (1 + Jumps.Closeness), time, points);
        return [.. points.Where(point => law.HasAtoms && point.Weight != 0 && (law.IsDiscrete || law.AtomAt(point.Position) > 0))];
    }

    // A given job waits for one remaining service with the density (1 − ρ)λ P(S > t). A random job may find the server idle; it
    // may also wait for one, and that density is (1 − ρ)λ (P(S + S′ > t) − P(S > t)), whose second part is taken here.
    // Only a step that lies within the blur is taken from after it.
    private Estimate FirstTerm(bool density, double time, double blur)
    {
        Estimate here = FirstTerm(density, time), after = FirstTerm(density, time + blur);
        double drift = Math.Abs(FirstTerm(density, time + 2 * blur).Value - after.Value);
        return Math.Abs(after.Value - here.Value) > 4 * drift + here.Error ? after with { Error = after.Error + 2 * drift } : here;
    }

    private Estimate FirstTerm(bool density, double time)
    {
        double remaining = idle * rate * (density ? law.Tail(time) : law.Excess(time));
        double own = service is null ? idle * (density ? law.Density(time) : law.Tail(time)) : 0;
        return new(service is null ? own - remaining : remaining, (law.Precision + 1e-12) * (own + remaining), "exact");
    }

    // 1 − w = λ·remainder/ψ for the wait, and the first term of w − (1 − ρ) is (1 − ρ)λ(1 − β)/s.
    private TransformTerm Rest(Complex s)
    {
        TransformValue at = law.Transform(s);
        Complex psi = exponent.At(s, at), lost = rate * at.Remainder / psi, excess = idle * rate * at.Remainder / s;
        Complex rest = service is null ? model.Load * at.Complement + at.Value * lost + excess : lost - excess;
        double cancelling = (1 + (idle * s).Size / psi.Size) * (service is null ? Math.Max(1, at.Value.Magnitude) : 1);
        return new(rest, Math.Max(law.Precision / 4, 2 * Estimate.Epsilon) * cancelling * (lost.Size + rest.Size));
    }

    // The steps of P(S + S′ > t) at the sums of two atoms: of all, if they are few, or else of the heavy ones.
    private Jumps Pairs(double horizon)
    {
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(service is null ? horizon : 0, 1e-5, atoms);
        atoms = atoms.Count > MostPaired ? atoms.FindAll(atom => atom.Weight >= 1.0 / MostPaired) : atoms;
        Jumps pairs = new();
        foreach (WeightedPoint one in atoms)
        {
            foreach (WeightedPoint other in atoms.TakeWhile(other => one.Position + other.Position <= horizon))
            {
                pairs.Add(one.Position + other.Position, 0, -idle * rate * one.Weight * other.Weight);
            }
        }

        return pairs;
    }
}
