using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The FCFS sojourn time: the wait, whose transform is (1 − ρ)s/ψ(s) by Pollaczek and Khinchine, and then the service time, which
/// is given or drawn from the law. The first term of the wait's series in ρ copies the law's roughness, so it is taken exactly.
/// </summary>
internal sealed class FirstComeSojourn(FirstComeFirstServed model, double? service, Accuracy accuracy) : QueueTime(model.Exponent, accuracy)
{
    private const int MostPaired = 400;

    private readonly LaplaceExponent _exponent = model.Exponent;
    private readonly JobSizes _law = model.ServiceTimes;
    private readonly double _rate = model.ArrivalRate, _idle = model.Exponent.Idle;

    internal override double Least => service ?? _law.Least;

    internal override double Scale =>
        (service ?? _law.Mean) + (_rate * _law.LimitedMoment(2, 100 * _law.Mean / _idle) / (2 * _idle));

    private protected override double Origin => service ?? 0;

    private protected override double ScalePrecision => _exponent.IdlePrecision;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        FirstComeMoments.Moment(_exponent, service, order);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => FirstComeMoments.Variance(_exponent, service);

    private protected override Estimate ListedAtom(double time, CancellationToken cancellation)
    {
        double mass = service is { } given ? (Coincide(time, given) ? _idle : 0) : _idle * AtomsNear(time).Sum(atom => atom.Weight);
        return Estimate.Rounded(mass, ScalePrecision);
    }

    internal override double? AtomBetween(double from, double to)
    {
        List<WeightedPoint> atoms = [];
        _law.HeavyAtoms(service is null ? to * (1 - Jumps.Closeness) : 0, 1e-6, atoms);
        atoms.RemoveAll(atom => atom.Position <= from * (1 + Jumps.Closeness));
        return atoms.Count == 0 ? null : atoms.MaxBy(atom => atom.Weight).Position;
    }

    private protected override Estimate AtStart(Curve curve) => Estimate.Rounded(
        curve == Curve.Tail ? service is null ? 1 - _idle * _law.AtomAt(Least) : model.Load
        : _idle * (service is null ? _law.Density(Least) + _rate * _law.AtomAt(Least) : _rate),
        4 * _law.Precision + (curve == Curve.Tail ? 0 : ScalePrecision));

    private protected override TailBound? Bound() => _law.Abscissa == 0 ? null : new(
        s =>
        {
            TransformValue at = s > _law.Abscissa ? _law.Transform(s) : default;
            Complex psi = _exponent.At(s, at), waits = _rate * at.Remainder / psi;
            return (s > _law.Abscissa && psi.Real < 0 ? s : double.NaN, -(service is null ? at.Complement + at.Value * waits : waits).Real);
        },
        Scale);

    private protected override TimeTransform Describe(TailLine line, CancellationToken cancellation) =>
        new(new PointTransform(Rest, _law.Kind == LawKind.Exact ? 300 : 5000))
        {
            Jumps = Pairs(2 * line.Latest),
            Known = (curve, time, _) => FirstTerm(curve == Curve.Density, time, Blur * (time + Origin)),
            Lattice = LatticeOf(line, double.PositiveInfinity),
            Oscillations = OscillationsOf(line, double.PositiveInfinity, new()),
        };

    private List<WeightedPoint> AtomsNear(double time)
    {
        List<WeightedPoint> points = [];
        _law.Quadrature(time * (1 - Jumps.Closeness), time * (1 + Jumps.Closeness), time, points);
        return [.. points.Where(point => _law.HasAtoms && point.Weight != 0 && (_law.IsDiscrete || _law.AtomAt(point.Position) > 0))];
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
        double remaining = _idle * _rate * (density ? _law.Tail(time) : _law.Excess(time));
        double own = service is null ? _idle * (density ? _law.Density(time) : _law.Tail(time)) : 0;
        return Estimate.Exact(service is null ? own - remaining : remaining).Widened((_law.Precision + 1e-12) * (own + remaining));
    }

    // 1 − w = λ·remainder/ψ for the wait, and the first term of w − (1 − ρ) is (1 − ρ)λ(1 − β)/s.
    private TransformTerm Rest(Complex s)
    {
        TransformValue at = _law.Transform(s);
        Complex psi = _exponent.At(s, at), lost = _rate * at.Remainder / psi, excess = _idle * _rate * at.Remainder / s;
        Complex rest = service is null ? model.Load * at.Complement + at.Value * lost + excess : lost - excess;
        double cancelling = (1 + (_idle * s).Size / psi.Size) * (service is null ? Math.Max(1, at.Value.Magnitude) : 1);
        return new(rest, Math.Max(_law.Precision / 4, 2 * Estimate.Epsilon) * cancelling * (lost.Size + rest.Size));
    }

    // The steps of P(S + S′ > t) at the sums of two atoms: of all, if they are few, or else of the heavy ones.
    private Jumps Pairs(double horizon)
    {
        List<WeightedPoint> atoms = [];
        _law.HeavyAtoms(service is null ? horizon : 0, 1e-5, atoms);
        atoms = atoms.Count > MostPaired ? atoms.FindAll(atom => atom.Weight >= 1.0 / MostPaired) : atoms;
        Jumps pairs = new();
        foreach (WeightedPoint one in atoms)
        {
            foreach (WeightedPoint other in atoms.TakeWhile(other => one.Position + other.Position <= horizon))
            {
                pairs.Add(one.Position + other.Position, 0, -_idle * _rate * one.Weight * other.Weight);
            }
        }

        return pairs;
    }
}
