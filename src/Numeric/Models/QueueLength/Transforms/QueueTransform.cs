using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A queue-length question, in units of time that suit it.</summary>
/// <param name="Exponent">The arrival rate and the law of the service time.</param>
/// <param name="Initial">The fresh jobs present at time 0.</param>
/// <param name="Horizon">Nothing that happens after this time matters.</param>
/// <param name="IsOnLattice">Whether the law's atoms and knots are whole numbers.</param>
/// <param name="Tolerance">The error to aim for in s times the transform, where it is not a closed form.</param>
/// <param name="Work">Counts the work done.</param>
internal sealed record QueueProblem(
    LaplaceExponent Exponent, int Initial, double Horizon, bool IsOnLattice, double Tolerance, WorkMeter Work)
{
    /// <summary>The highest count whose probability is wanted, where z lies on a circle; null where z is a jet.</summary>
    public int? HighestCount { get; init; }

    /// <summary>Whether the transform is that of L less the initial jobs, whose variance does not cancel while most are there.</summary>
    public bool IsCentred { get; init; }

    /// <summary>The imaginary part of s up to which all terms should share one mesh.</summary>
    public double Frequency { get; init; }

    /// <summary>Older jobs are not counted.</summary>
    public double MaxAge { get; init; } = double.PositiveInfinity;

    /// <summary>f, if z is to be multiplied by exp(−f(age)).</summary>
    public Func<double, double>? Weight { get; init; }

    public JobSizes Law => Exponent.ServiceTimes;

    public double ArrivalRate => Exponent.ArrivalRate;

    /// <summary>The relative error that a root of ψ(q) = s brings, where |ψ′| is <paramref name="slope"/>.</summary>
    public double Precision(double slope) => (4 + Initial) * Estimate.Epsilon + Law.Precision * (1 + Math.Min(Exponent.Load, 1) / slope);

    /// <summary>The product of a factor for each of so many initial jobs. If centred, each brings a factor 1/z too.</summary>
    public T ForEach<T>(in T factor, in T z, int jobs)
        where T : unmanaged, IMarks<T> => Marks.Pow(IsCentred ? factor / z : factor, jobs);

    /// <summary>
    /// The transform where the initial jobs are served one after another. The first busy period then passes the levels n, n − 1, …, 1,
    /// each by a busy period of its own above the jobs still waiting, so the whole is P₁ Σ z^j π^(n−1−j) + πⁿ P₀.
    /// </summary>
    public T ByLevels<T>(in T z, Complex busyPeriod, in T firstPeriod, in T fromEmpty)
        where T : unmanaged, IMarks<T>
    {
        T one = T.From(1), each = ForEach(one, z, 1), mark = IsCentred ? one : z, busy = T.From(busyPeriod) * each;
        T sum = default, markPower = one, busyPower = one;
        for (int bit = BitOperations.Log2((uint)Initial); bit >= 0; bit--)
        {
            (sum, markPower, busyPower) = (sum * (markPower + busyPower), markPower * markPower, busyPower * busyPower);
            if (((Initial >> bit) & 1) == 1)
            {
                (sum, markPower, busyPower) = (sum * mark + busyPower, markPower * mark, busyPower * busy);
            }
        }

        return sum * each * firstPeriod + busyPower * fromEmpty;
    }
}

/// <summary>A discipline's way to its queue length.</summary>
/// <param name="Transform">Makes the transform for one question.</param>
internal sealed record LengthRoute(Func<QueueProblem, QueueTransform> Transform)
{
    /// <summary>Whether the transform needs no integration.</summary>
    public bool IsClosedForm { get; init; }

    /// <summary>Whether it is the reciprocal of a linear function of z.</summary>
    public bool IsGeometric { get; init; }
}

/// <summary>
/// The double transform ∫ exp(−st) E z^L(t) dt under one discipline; at s = 0, the stationary E z^L. Safe across threads.
/// </summary>
internal abstract class QueueTransform
{
    /// <summary>Whether all terms share a mesh that each level halves, so that their changes are the terms of a function of time.</summary>
    public virtual bool HasLevels => false;

    /// <summary>The transform at a point s with a positive real part, or 0, and at each z in the unit disc.</summary>
    public abstract MarkedValues<T> Evaluate<T>(Complex s, int level, T[] z)
        where T : unmanaged, IMarks<T>;
}

/// <summary>A transform at several z.</summary>
/// <param name="Values">Its values.</param>
/// <param name="Changes">A change in each that is as large as its error is likely to be, or larger.</param>
/// <param name="Precision">Their relative round-off.</param>
internal readonly record struct MarkedValues<T>(T[] Values, T[] Changes, double Precision);
