namespace PsSymbolic.Symbolic;

/// <summary>
/// The moments of the SRPT sojourn time of a job of size 1, from the series of Schrage and Miller's transform, as formulas to compile.
/// </summary>
/// <param name="arrivalRate">λ.</param>
/// <param name="idle">1 − λE(S; S ≤ 1).</param>
/// <param name="sizeMoment">E(Sʲ; S ≤ 1) for each order from 2 on.</param>
/// <param name="ties">P(S = 1).</param>
/// <param name="entering">The share of the jobs that are larger, and come down to 1.</param>
internal sealed class ShortestRemainingSeries(Expr arrivalRate, Expr idle, Func<int, Expr> sizeMoment, Expr ties, Expr entering)
{
    private static readonly FormulaField Field = FormulaField.Instance;

    // The busy periods of the jobs that overtake.
    private readonly WaitingSeries<Expr> _smaller = new(Field, arrivalRate, idle + arrivalRate * ties, j => sizeMoment(j) - ties);

    // The transform of the work that has at most 1 left, in w = −q: 1 + λ Σ (bⱼ₊₁ + entering) wʲ/(j + 1)! over ψ(q)/q.
    private readonly Series<Expr> _work =
        new Series<Expr>(Field, 1, (_, j) => arrivalRate * (sizeMoment(j + 1) + entering) / Factorial(j + 1))
        / new Series<Expr>(Field, 0, (_, j) => j == 0 ? idle : -arrivalRate * sizeMoment(j + 1) / Factorial(j + 1));

    /// <summary>A cumulant of the time that a unit of service takes: of the busy period that it starts.</summary>
    public Expr StayRate(int order) => _smaller.BusyMoment(order, j => j == 1 ? 1 : 0);

    /// <summary>A moment of the wait plus the stay, which is independent of it and has the given cumulants.</summary>
    public Expr Moment(int order, Func<int, Expr> stay)
    {
        var wait = new Series<Expr>(Field, 0, (_, j) => j == 0 ? 1 : Wait(j) / Factorial(j));
        return (wait * new Series<Expr>(Field, 1, (_, j) => stay(j) / Factorial(j)).Exp(1))[order] * Factorial(order);
    }

    /// <summary>The variance of the same.</summary>
    public Expr Variance(Func<int, Expr> stay) => Wait(2) - Wait(1) * Wait(1) + stay(2);

    private static Expr Factorial(int n) => (Rational)Integers.Factorial(n);

    private Expr Wait(int order) => _smaller.BusyMoment(order, j => _work[j] * Factorial(j));
}
