using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The processor-sharing sojourn time of a job that needs a given service time.</summary>
internal sealed class GivenSizeSharing(
    SharingModel model, double service, Accuracy accuracy) : GivenSizeTime(model.Exponent, service, accuracy)
{
    private readonly ExpanderChoice _sources = new(model, service);

    internal override double Scale => model.TypicalTime(Service);

    internal override bool HasShiftedLine => !Law.HasAtoms || model.Atoms.Length is > 0 and <= 64 || model.IsSmallest(Service);

    private protected override double ScalePrecision => model.IdlePrecision;

    // A job that was found adds a part of its size, unless it outlasts this one and no other comes meanwhile.
    private protected override double JobsMet => model.Found == 0 ? base.JobsMet
        : Math.Max(base.JobsMet, model.Found * (1 - model.Outlasts(Service) + ArrivalRate * Service * Law.Tail(Service)));

    private SojournMoments Moments => field ??= new SojournMoments(model, Accuracy.Moment);

    private SecondaryAtoms Secondary => field ??= new(model, [new(Service, 1)]);

    private DelayTerms Terms => field ??= new(model, _sources, Service);

    private GivenSizeFormula Formula => new(Service, model.Found);

    /// <summary>E exp(−sV) for a real s above 0.</summary>
    public Estimate Transform(double s, CancellationToken cancellation) =>
        RealTransform.Sum(_sources, Formula.Whole(0), [new(s, 1)], new(0, 1e-2 * Accuracy.Probability, cancellation));

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) => Moments.Moment(order, Service, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => Moments.Variance(Service, cancellation);

    internal override double? AtomBetween(double from, double to) =>
        Atoms(from, to, 0, 0, default).HeaviestBetween(from, to) is { Weight: > 0 } heaviest ? heaviest.Position : null;

    // Just after u, the job has met one other for a moment: one that it found, one that came last, or a tiny one.
    private protected override Estimate AtStart(Curve curve)
    {
        double arrivals = ArrivalRate * Service, idle = model.IsStationary ? Exponent.Idle : 1, quiet = Math.Exp(-arrivals);
        double value = curve == Curve.Tail
            ? model.Found > 0 ? 1 : (model.IsStationary ? Exponent.Load : 0) - idle * Elementary.ExpMinusOne(-arrivals)
            : model.Found > 0 ? model.Found == 1 ? quiet / Law.Mean : 0
            : idle * quiet * ArrivalRate * ((model.IsStationary ? 2 : 1) + Service * Law.Density(0));
        return Estimate.Rounded(value, ScalePrecision + Law.Precision + 4 * Estimate.Epsilon * (2 + (curve == Curve.Tail ? 0 : arrivals)));
    }

    private protected override Estimate ListedAtom(double time, CancellationToken cancellation)
    {
        Jumps jumps = Atoms(time * (1 - Blur), time * (1 + Blur), 0, 0, cancellation);
        double precision = ScalePrecision + 2 * (time / Service - 1) * Law.Precision + 2 * Estimate.Epsilon * (2 + ArrivalRate * time);
        return Estimate.Rounded(jumps.MassAt(time, Blur * time), precision, "atom series")
            .Widened(Coincide(time, Service) ? 0 : jumps.Missing);
    }

    private protected override double Transform(double s, double origin) =>
        _sources.For(_sources.Preferred, 0, 0, default).At(Formula.Whole(origin), s) is var (value, error) ? value.Real + error : 1;

    private protected override Estimate Near(Curve curve, double time, Goal goal)
    {
        // Smaller jobs of fixed or nearly equal sizes would leave jumps and oscillations in each term.
        bool hasTerms = time < DelayTerms.Most * Service && model.Found == 0 && Origin == Service && goal.Absolute > 1e-14
            && (model.IsExponential || (!model.IsSmallest(Service) && !(model.Atoms is [var least, ..] && least.Position < Service)
                && !Exponent.Oscillations.Sums(Math.Min(Service, time / 4), Filled * (time - Service), goal.Absolute)
                    .Any(lump => lump.Frequency * time > 25)));
        Estimate terms = hasTerms ? Terms.At(curve, time, goal) : Estimate.Unknown;
        return goal.IsMetBy(terms) ? terms : Estimate.Better(terms, base.Near(curve, time, goal));
    }

    // No formula says where the first pole lies, and v is positive again past the second. But a pole is further than 1 over the tilted
    // mean delay plus the most that one job adds, and than 1 over the tilted deviation while the sizes' transform changes little. The
    // steps are a third of that, as the search knows those moments only from its last step.
    private protected override TailBound? Bound()
    {
        double largest = Math.Min(Service, Law.Greatest), lead = Origin - Service + largest;
        (double, double) At(double s) =>
            _sources.For(_sources.At(s), 0, 0, default).At(Formula.Whole(Origin), new(s, -1e-7 * s)) is var (value, error)
            && error <= 1e-3 * value.Real ? (s, value.Real + error - 1) : (double.NaN, 0);
        double Room(double s) => Math.Max(1 / largest, double.IsFinite(Law.Abscissa) ? s - Law.Abscissa : 0);
        return !HasShiftedLine ? null : new(At, model.IsStationary ? Scale - Origin : 2 * Scale)
        {
            SafeStep = (s, mean, variance) =>
                Math.Max(1 / (mean + lead), variance > 0 ? Math.Min(1 / Math.Sqrt(variance), Room(s)) : 0) / 3,
        };
    }

    private protected override TimeTransform Describe(TailLine line, CancellationToken cancellation)
    {
        double horizon = line.IsThorough ? Origin + 2 * line.Latest : 0;
        Jumps jumps = Atoms(Origin + line.Latest / 8, horizon, Origin, 1e-2 * line.Negligible, cancellation);
        jumps.Missing += line.IsThorough ? 0 : 1;
        Func<double, double, IEnumerable<Oscillation>> ofSizes = OscillationsOf(line, Service, jumps, Filled);

        // Early in a far tail, the first-order estimate of the job's own oscillation is not to be trusted.
        double own = line.Latest < FewPeriods * Service
            ? 0
            : line.Saddle.Shift < 0 && line.Latest < 150 * Service ? 1 : OwnOscillation(line.Earliest + Origin, cancellation);

        // Even a job larger than all others leaves kinks at its own multiples, but a far larger one only in a high derivative.
        TimeLattice? lattice = LatticeFromOrigin(line, Service);
        if (Service < Math.Min(4 * line.Latest, 3 * Law.Greatest) && lattice?.Fraction(Service) > 0)
        {
            double step = Lattice.CommonStep([lattice.Step, Service], Math.Max(Service / 400, line.Latest / 2500));
            lattice = step > 0 ? lattice with { Step = step, PeakWidth = Math.PI / step } : null;
        }

        return new(new GivenSizeTransform(_sources, _sources.At(line.Saddle.Shift), Formula.Whole(Origin), 1))
        {
            Jumps = jumps,
            Lattice = lattice,
            Oscillations = (time, density) => ofSizes(time, density).Append(Oscillation.OfPeriod(Service, own)),
        };
    }

    // The jobs that were found add parts of their sizes, so whole ones fill no more than the load's share of the delay.
    private double Filled => Math.Min(1, Exponent.Load);

    private Jumps Atoms(double from, double to, double origin, double lightest, CancellationToken cancellation)
    {
        // Counted from u, the principal atoms start with the second.
        Jumps jumps = new();
        AtomTrain train = model.PrincipalAtoms(Service);
        if (origin == 0 || (origin == Service && train.Position > Service))
        {
            jumps.Add(train with { Position = train.Position - origin });
        }
        else if (origin == Service)
        {
            jumps.Add(train with { Mass = train.MassOf(2) });
        }

        Secondary.AddTo(jumps, from, to, origin, lightest, cancellation);
        return jumps;
    }

    // Each job that outlasts this one adds u, and the ratio of one term to the last says how much of that period survives. Smaller jobs
    // stretch it, so lower frequencies count too. The factor 4 is for a pair of poles, and for their distance being right to first order.
    private double OwnOscillation(double time, CancellationToken cancellation)
    {
        const int Probes = 6;
        double highest = 2 * Math.PI / Service, worst = 0;
        double lowest =
            Math.Max(Math.Min(highest, 25 / time), highest * (1 - ArrivalRate * Law.PartialMoment(1, Math.BitDecrement(Service))));
        Complex[] s =
            [.. Enumerable.Range(0, Probes).Select(i => new Complex(1 / time, lowest * Math.Pow(highest / lowest, i / (Probes - 1.0))))];
        (var main, var others, var changes) = (new PoleExpansion[Probes], new PoleExpansion[Probes], new RemainderChange[Probes]);
        Expanders sources = _sources.For(_sources.Preferred, 0, 0, cancellation);
        sources.Others?.Evaluate(s, others, changes);
        sources.Main.Evaluate(s, main, changes);
        foreach ((int i, ExponentRoot root) in Exponent.Equation.Roots(s).Index())
        {
            double head = main[i].Head.Magnitude, ratio = (main[i].Remainder.Magnitude + main[i].RoundOff + changes[i].Size) * head;
            double periods = time / (Service * ((1 / root.Slope).Magnitude + (1 / root.Slope - 1).Magnitude));
            double perJob = (others[i].Residue / main[i].Residue).Magnitude + others[i].Remainder.Magnitude * head;
            double mass = ratio >= 1 ? 1
                : model.Found > 0 ? head * Math.Pow(perJob / (1 - ratio), model.Found) / (1 - ratio)
                : head * Math.Pow(ratio, 0.9 * Math.Max(0, periods - 1));
            worst = Math.Max(worst, double.IsNaN(mass) ? 0 : 4 * Math.E * mass);
        }

        return worst;
    }
}
