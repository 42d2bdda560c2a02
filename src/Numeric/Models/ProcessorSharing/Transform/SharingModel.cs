namespace PsSymbolic.Numeric;

/// <summary>
/// What every job of one processor-sharing question has in common. The sojourn transform of a job that needs u is
/// φ(s,u)ⁿ/Z(s,u): in the steady state n = 0 and Z = 1/v, and with n others found Z = 1/δ and φ = N/Z.
/// </summary>
internal sealed class SharingModel
{
    private const double LightestAtom = 2e-6;

    /// <param name="exponent">The arrivals and their service times.</param>
    /// <param name="found">The number of others found on arrival, or null for the steady state.</param>
    public SharingModel(LaplaceExponent exponent, int? found)
    {
        Exponent = exponent;
        IsStationary = found is null;
        Found = found ?? 0;
        Main = new Component(IsStationary ? ComponentKernel.Stationary : ComponentKernel.Alone, exponent);
        Others = Found > 0 ? new Component(ComponentKernel.Others, exponent) : null;
    }

    public LaplaceExponent Exponent { get; }

    public JobSizes Law => Exponent.ServiceTimes;

    public double ArrivalRate => Exponent.ArrivalRate;

    public bool IsStationary { get; }

    /// <summary>Whether the closed form of exponential sizes serves. In overload its root would cancel as s → 0.</summary>
    public bool IsExponential => Exponent.Load < 1 && Law.Phases == 1;

    public int Found { get; }

    /// <summary>Z.</summary>
    public Component Main { get; }

    /// <summary>N, when others are found.</summary>
    public Component? Others { get; }

    /// <summary>The sizes with a probability of their own, ascending, but for the lightest of a huge sample.</summary>
    public WeightedPoint[] Atoms => field ??= HeavyAtoms();

    /// <summary>The relative error of 1 − ρ, where the answers depend on it.</summary>
    public double IdlePrecision => IsStationary ? Exponent.IdlePrecision : 0;

    /// <summary>Whether no job needs less than <paramref name="service"/>.</summary>
    public bool IsSmallest(double service) => service <= Law.Least * (1 + 4 * Estimate.Epsilon);

    /// <summary>A rough sojourn time for a job that needs <paramref name="service"/>.</summary>
    public double TypicalTime(double service) => IsStationary
        ? service / Exponent.Idle
        : (service + Found * Math.Min(service, Exponent.MeanService)) / Math.Max(0.1, 1 - LoadBelow(service));

    /// <summary>
    /// How many times faster than exp(−su) the transform turns with u, as far as that counts at <paramref name="time"/>: as many
    /// as the job is slowed, if it is to leave about then.
    /// </summary>
    public double Slowdown(double service, double time) => Math.Clamp(time / service, 1, 2 * TypicalTime(service) / service);

    /// <summary>The load of the jobs cut off at <paramref name="service"/>.</summary>
    public double LoadBelow(double service) => Exponent.ArrivalRate * Law.LimitedMoment(1, service);

    /// <summary>
    /// The atoms of a job that meets no arrival while all that it found outlast it, times <paramref name="weight"/>.
    /// In the steady state it finds k − 1 such jobs with probability (1 − ρ)(ρ B̄ₑ(u))^(k−1), and then takes ku.
    /// </summary>
    public AtomTrain PrincipalAtoms(double service, double weight = 1)
    {
        double outlasts = Outlasts(service), quiet = Math.Exp(-ArrivalRate * service);
        return IsStationary
            ? new AtomTrain(service, weight * Exponent.Idle * quiet, Exponent.Load * outlasts * quiet)
            : new AtomTrain((Found + 1.0) * service, weight * quiet * Math.Pow(outlasts * quiet, Found), 0);
    }

    /// <summary>B̄ₑ(u): the chance that a job found has more than <paramref name="service"/> left.</summary>
    public double Outlasts(double service) => Math.Min(1, Law.Excess(service) / Exponent.MeanService);

    /// <summary>A bound on the chance that a job needs at most <paramref name="service"/> and is still there at a time.</summary>
    public double Lingers(double service, double time)
    {
        double share = Math.Max(1 - Law.Tail(service), Estimate.Epsilon);
        if (IsStationary)
        {
            // Markov's inequality at the best order, from E Vᵏ ≤ k! (u/(1 − ρ))ᵏ.
            double x = time * Exponent.Idle / service;
            return x < 2 ? share : share * Math.Min(1, 3 * Math.Sqrt(x) * Math.Exp(-x));
        }

        // Chernoff's bound on the busy period that n + 1 jobs start, with every size cut at u.
        double load = LoadBelow(service), y = Math.Min(1, (1 - load) / 2);
        return load >= 1 ? share : share * Math.Min(1, Math.Exp(y * (Found + 1) - time / service * (y - load * (Math.Exp(y) - 1))));
    }

    private WeightedPoint[] HeavyAtoms()
    {
        var atoms = new List<WeightedPoint>();
        Law.HeavyAtoms(double.PositiveInfinity, LightestAtom, atoms);
        return [.. atoms];
    }
}
