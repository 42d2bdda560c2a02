using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The FCFS sojourn time: the wait, whose transform is (1 − ρ)s/ψ(s) by Pollaczek and Khinchine, and then the service time, which
/// is given or drawn from the law. The first term of the wait's series in ρ copies the law's roughness, so it is taken exactly.
/// </summary>
internal sealed class FirstComeSojourn(FirstComeFirstServed model, double? service, Accuracy accuracy) : InvertedTime(accuracy)
{
    private const int MostPaired = 400;

    private readonly LaplaceExponent exponent = model.Exponent;
    private readonly JobSizes law = model.ServiceTimes;
    private readonly double rate = model.ArrivalRate, idle = model.Exponent.Idle;

    internal override double Least => service ?? law.Least;

    internal override double Scale =>
        (service ?? law.Mean) + (rate * law.LimitedMoment(2, 100 * law.Mean / idle) / (2 * idle));

    internal override bool HasShiftedLine => !law.HasAtoms;

    private protected override double Origin => service ?? 0;

    private protected override double StartTail => service is null ? 1 - (idle * law.AtomAt(Least)) : model.Load;

    private protected override double StartDensity => idle * (service is null ? law.Density(Least) + (rate * law.AtomAt(Least)) : rate);

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        FirstComeMoments.Moment(exponent, service, order);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => FirstComeMoments.Variance(exponent, service);

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation)
    {
        double mass = service is { } given ? (Coincide(time, given) ? idle : 0) : idle * Near(time).Sum(atom => atom.Weight);
        return new(mass, mass * exponent.IdlePrecision, "exact");
    }

    internal override double? AtomBetween(double from, double to)
    {
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(service is null ? to * (1 - Jumps.Closeness) : 0, 1e-6, atoms);
        atoms.RemoveAll(atom => atom.Position <= from * (1 + Jumps.Closeness));
        return atoms.Count == 0 ? null : atoms.MaxBy(atom => atom.Weight).Position;
    }

    private protected override Estimate Improve(Estimate tail, double time, double goal, CancellationToken cancellation) =>
        law.Least < law.Greatest ? tail : LightTraffic.Improve(
            tail,
            goal,
            rate * (time - Least + law.Mean),
            LightTraffic.JobsNeeded(time, Least, law.Mean),
            factor => new FirstComeSojourn(new(factor * rate, law), service, Accuracy).DirectTail(time, 1, goal / 30, cancellation));

    private protected override TailBound? Bound() => law.Abscissa == 0 ? null : new(
        s =>
        {
            TransformValue at = law.Transform(s);
            Complex waits = rate * at.Remainder / exponent.At(s, at);
            return (s, -(service is null ? at.Complement + (at.Value * waits) : waits).Real);
        },
        s => exponent.At(s, law.Transform(s)).Real < 0,
        law.Abscissa,
        law.Mean);

    private protected override Func<TailQuestion, Estimate> Prepare(TailLine line, CancellationToken cancellation)
    {
        Jumps pairs = Pairs(2 * line.Time);
        var spectrum = new Spectrum(line.Line, (first, terms) =>
        {
            AddTerms(line.Line, first, terms);
            pairs.Subtract(line.Line, first, terms, densityHasAtoms: false);
        });

        double mostTerms = law is TableSizes or MixtureSizes { Parts.Length: > 8 } ? 1 << 14 : 1 << 18;
        return question =>
        {
            (bool density, double time) = (question.Density, question.Time);
            Estimate exact = Plus(FirstTerm(density, time, question.Blur), pairs.At(density, time, question.Blur));
            double ripple = Ripple(line, density, time, hasSteps: service is null && pairs.Missing > 0);
            var reader = new SeriesReader(
                line,
                (filter, at) => spectrum.Sum(density, filter, at, question.Cancellation),
                rest => Math.Max(question.Goal(rest + exact.Value), ripple),
                mostTerms,
                Frequency(line));
            Estimate found = Plus(reader.At(time, NearestCorner(time), question.Blur), exact, ripple);
            double drift = exponent.IdlePrecision * (1 - (line.Saddle.Shift * time));
            return double.IsFinite(found.Value)
                ? found with { Error = found.Error + (drift * Math.Abs(found.Value)) }
                : found with { Error = 0 };
        };
    }

    private List<WeightedPoint> Near(double time)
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

    private void AddTerms(BromwichLine line, int first, Span<TailTerm> terms)
    {
        for (int k = 0; k < terms.Length; k++)
        {
            // 1 − w = λ·remainder/ψ for the wait, and the first term of w − (1 − ρ) is (1 − ρ)λ(1 − β)/s.
            Complex s = line[first + k], inverse = 1 / s;
            TransformValue at = law.Transform(s);
            Complex psi = exponent.At(s, at), lost = rate * at.Remainder / psi, waiting = idle * rate * at.Complement / psi;
            Complex remaining = idle * rate * inverse * at.Complement, excess = idle * rate * inverse * at.Remainder;
            (Complex tail, Complex density) = service is null
                ? ((model.Load * at.Complement) + (at.Value * lost) + excess, (at.Value * waiting) + remaining)
                : (lost - excess, waiting - remaining);
            double cancelling = 1 + ((idle * s).Size / psi.Size);
            double precision =
                Math.Max(law.Precision / 4, 2 * Estimate.Epsilon) * cancelling * (service is null ? Math.Max(1, at.Value.Magnitude) : 1);
            double tailSize = lost.Size + tail.Size, densitySize = waiting.Size + remaining.Size;
            terms[k] = new(tail * inverse, density, precision * tailSize * inverse.Size, precision * densitySize);
        }
    }

    // The steps of P(S + S′ > t) at the sums of two atoms: of all, if they are few, or else of the heavy ones.
    private Jumps Pairs(double horizon)
    {
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(horizon, law is TableSizes { Rows: > 100_000 } ? 1e-5 : 0, atoms);
        Jumps pairs = new() { Missing = atoms.Count > MostPaired || law is TableSizes { Rows: > 100_000 } ? 1 : 0 };
        atoms.RemoveAll(atom => pairs.Missing > 0 && atom.Weight < 1.0 / MostPaired);
        foreach (WeightedPoint one in service is null ? atoms : [])
        {
            foreach (WeightedPoint other in atoms.TakeWhile(other => one.Position + other.Position <= horizon))
            {
                pairs.Add(one.Position + other.Position, 0, -idle * rate * one.Weight * other.Weight);
            }
        }

        pairs.Missing += pairs.Merged().All.Count > 4096 ? 1 : 0;
        pairs.Keep(4096, law.Mean);
        return pairs;
    }

    // Atoms on a lattice put steps into the density at the sums of two, or kinks for a given job, and kinks at the sums of three.
    // Those that were not taken out may be too fine for the series to see.
    private double Ripple(TailLine line, bool density, double time, bool hasSteps)
    {
        double period = law.AtomStep, near = 2 * (law.Tail(0.3 * time) - law.Tail(1.1 * time)) / (0.8 * time);
        double step = Frequency(line) >= 4 * Math.PI / period ? 0 : idle * rate * Math.Min(1, period * near);
        return step * (hasSteps ? 1 : Math.Min(1, rate * period / 2)) * (density ? 1 : period / 4);
    }

    // Lumps of the law ripple on for some thirty of their own lengths. A lattice is resolved if that takes few terms.
    private double Frequency(TailLine line)
    {
        double lumps = law.Rational is { Denominator.Length: <= 3 } ? 0 : Math.Min(4 * Math.PI / law.Mean, 280 / line.Time);
        double lattice = 4 * Math.PI / law.AtomStep;
        return SeriesReader.Reaches(line, 2048, lattice) ? Math.Max(lumps, lattice) : lumps;
    }

    // For one fixed size the derivatives of the wait jump at each multiple, and the tolerance is too fine to pass over that.
    private Corner NearestCorner(double time) =>
        law.Least == law.Greatest && Math.Round(time / law.Mean) is >= 1 and var multiple
            ? new(multiple * law.Mean, 0, law.Mean / 2)
            : default;
}
