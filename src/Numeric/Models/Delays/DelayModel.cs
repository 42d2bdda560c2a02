using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The transform of a job's delay at one point, as (1 − Ahead) exp(−Overtaking).</summary>
/// <param name="Ahead">1 less the factor of the work that the job finds.</param>
/// <param name="Overtaking">The exponent of the jobs that come during its service and go first.</param>
/// <param name="Precision">The relative error of both.</param>
internal readonly record struct Delay(Complex Ahead, Complex Overtaking, double Precision)
{
    /// <summary>1 − E exp(−s(delay + <paramref name="lead"/>)), to relative accuracy.</summary>
    public TransformTerm Complement(Complex s, double lead)
    {
        (Complex decay, Complex lost, _) = Elementary.Decay(Overtaking + s * lead);
        double phase = Precision * Overtaking.Size + Estimate.Epsilon * s.Size * Math.Abs(lead) / 2;
        return new(lost + decay * Ahead, decay.Size * ((1 - Ahead).Size * phase + Precision * Ahead.Size) + Estimate.Epsilon * lost.Size);
    }
}

/// <summary>
/// The mathematics of a scheduler under which a job's delay, its time past its own service, is made of busy periods of the jobs that
/// overtake it: FB, SRPT and LCFS. <see cref="GivenSizeDelay"/> and <see cref="RandomJobDelay"/> make distributions of it.
/// </summary>
internal abstract class DelayModel(LaplaceExponent exponent)
{
    // A law of few phases, atoms or knots has a short closed form; any other is summed over boxes.
    private readonly double _work = exponent.ServiceTimes is var law
        && (law.Phases <= 12 || law.Knots.Length + law.EachAtom().Take(16).Count() is > 1 and < 16) ? 600 : 2000;

    public LaplaceExponent Exponent => exponent;

    public JobSizes Law => exponent.ServiceTimes;

    public double ArrivalRate => exponent.ArrivalRate;

    /// <summary>Whether a job's transform has an integral over all smaller sizes, so that a sweep must start from 0.</summary>
    public virtual bool Accumulates => false;

    /// <summary>Whether a delay can be other than a sum of the law's atoms.</summary>
    public virtual bool HasDensity => true;

    /// <summary>How many multiples of a job's service time have an atom that counts.</summary>
    public virtual int Multiples => 1;

    /// <summary>About the steps that one size takes at one point.</summary>
    public virtual double Work => _work;

    private protected LoneArrivals Arrivals => field ??= new(exponent);

    /// <summary>The sojourn time of a random job whose service time lies in a band.</summary>
    public InvertedTime RandomJob(SizeBand band, Accuracy accuracy) =>
        Law.Least == Law.Greatest ? new GivenSizeDelay(this, Law.Mean, accuracy) : new RandomJobDelay(this, band, accuracy);

    /// <summary>The most that any other job adds to the time of a job that needs <paramref name="service"/>.</summary>
    public abstract double Cut(double service);

    /// <summary>1 less the load that such a job feels.</summary>
    public abstract double Idle(double service);

    /// <summary>The relative error of <see cref="Idle"/>.</summary>
    public virtual double IdlePrecision(double service, double idle) => CutLoad.IdlePrecision(exponent, service, idle);

    /// <summary>
    /// The delays of the sizes of a rule, stretch by stretch, at ascending points of a line whose roots lie right of
    /// <paramref name="floor"/>. A size of no weight may have none.
    /// </summary>
    public abstract Func<SizeStretch, Delay[][]> Sweep(Complex[] s, double floor, double lastStep);

    /// <summary>For Chernoff's bound: the real point s of a root below 0, and the delay there; NaN where that diverges.</summary>
    public abstract (double Point, Delay Delay) AtRealRoot(double service, double root);

    /// <summary>The atom at a multiple of the job's service time, from the arrivals that outlast it.</summary>
    public abstract double Atom(int multiple, double service);

    /// <summary>1 less the atom at the service time itself, to relative accuracy.</summary>
    public abstract double Delayed(double service);

    /// <summary>The density just after the least time, from finding a job that has almost nothing left.</summary>
    public virtual double FoundDensity(double service) => 0;

    /// <summary>Adds a job's atoms whose delay lies in a window, at <paramref name="offset"/> plus that delay.</summary>
    public abstract void AddAtoms(Jumps jumps, WeightedPoint job, AtomWindow window, double offset);

    /// <summary>The steps of the delay's density up to <paramref name="end"/>. They only speed a series, so rough ones will do.</summary>
    public abstract IEnumerable<(double Delay, double Step)> Steps(double service, double end);

    /// <summary>A moment of the sojourn time of a job of one size, or its variance for the order 0.</summary>
    public abstract Estimate Moment(double service, int order, double tolerance, CancellationToken cancellation);

    /// <summary>The same for a random job whose service time lies in a band.</summary>
    public abstract Estimate Moment(SizeBand band, int order, double tolerance, CancellationToken cancellation);

    /// <summary>The steps of the size law's density at 0 and at its knots below <paramref name="end"/>, if those are finite.</summary>
    private protected IEnumerable<(double Size, double Step)> DensitySteps(double end) => Law.Knots.Length is 0 or > 4096
        ? []
        : Law.Knots.ToArray().Concat(Law.Atoms.ToArray().Select(atom => atom.Position)).Prepend(0).Where(knot => knot < end)
            .Select(knot => (knot, Step: Law.Density(knot) - (knot > 0 ? Law.Density(Math.BitDecrement(knot)) : 0)))
            .Where(knot => double.IsFinite(knot.Step));
}

/// <summary>Which atoms to list.</summary>
/// <param name="From">The least delay.</param>
/// <param name="To">The greatest delay.</param>
/// <param name="Lightest">The mass that may be dropped.</param>
/// <param name="Budget">How many sums of sizes to form at most.</param>
internal readonly record struct AtomWindow(double From, double To, double Lightest, double Budget);
