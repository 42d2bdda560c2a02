namespace PsSymbolic.Symbolic;

/// <summary>
/// The double transforms ∫ exp(−st) E z^L(t) dt of the queue length, for any size law. They are written in 1 − z, 1 − π(s) and 1 − β(x),
/// with x = s + λ − λz, which keep their digits where z, π and β are near 1.
/// </summary>
internal static class QueueLengthForms
{
    public static readonly Symbol S = Symbol.Unchecked("#s"), ArrivalRate = Symbol.Unchecked("#lambda");

    /// <summary>1 − z, 1 − π(s) and 1 − β(x), where π is the busy period's transform and β the size's.</summary>
    public static readonly Symbol MarkGap = Symbol.Unchecked("#w"), BusyGap = Symbol.Unchecked("#c"), SizeGap = Symbol.Unchecked("#b");

    /// <summary>The transform over the first busy period, started by one job: P₁.</summary>
    public static readonly Symbol FirstPeriod = Symbol.Unchecked("#P");

    /// <summary>1 − ρ, and the mean size.</summary>
    public static readonly Symbol Idle = Symbol.Unchecked("#idle"), MeanSize = Symbol.Unchecked("#mean");

    /// <summary>With R(q) = β(q) − 1 + q E S: R(x)/x, and the slope of R's chord from x to Φ(s).</summary>
    public static readonly Symbol RemainderRatio = Symbol.Unchecked("#ratio"), RemainderChord = Symbol.Unchecked("#chord");

    /// <summary>From empty, idle and busy periods alternate whatever the discipline: (1 + λP₁)/Φ(s) (Yashkov, 1991, (3.15)).</summary>
    public static Expr FromEmpty => (1 + ArrivalRate * FirstPeriod) / (S + ArrivalRate * BusyGap);

    /// <summary>The limit of s times <see cref="FromEmpty"/> as s → 0, written out for numbers. A test takes the limit.</summary>
    public static Expr Stationary => Idle * (1 + ArrivalRate * FirstPeriod);

    /// <summary><see cref="FirstComePeriod"/> with the common zero at z = π divided out, which small s needs.</summary>
    public static Expr FirstComeDeflated => (1 - MarkGap) * (MeanSize - RemainderRatio) / (Idle + ArrivalRate * RemainderChord);

    /// <summary>The numerator of the transform in virtual time of Yashkov's w (1991, (2.3)), at its dominant pole q = −λπ.</summary>
    public static Expr SharingNumerator => S + ArrivalRate * BusyGap - ArrivalRate * (1 - MarkGap) * BusyGap;

    /// <summary>
    /// P₁ under PS. By Yashkov's Theorem 2.1 it is the limit of −(z/λ) ∂ ln w/∂z, in which only that numerator depends on z.
    /// </summary>
    public static Expr SharingPeriod() => (1 - MarkGap) / ArrivalRate * SharingNumerator.Differentiate(MarkGap) / SharingNumerator;

    /// <summary>The whole transform from empty under PS.</summary>
    public static Expr Sharing() => FromEmpty.Substitute(FirstPeriod, SharingPeriod()).Simplify();

    /// <summary>
    /// Under FCFS, the sum D of exp(−st) z^L(t) over the starts of service in a busy period satisfies this: each service but the first
    /// starts as another ends, and each end but the last starts another.
    /// </summary>
    public static Expr FirstComeStarts(Expr starts) => 1 - MarkGap + starts * (1 - SizeGap) / (1 - MarkGap) - (1 - BusyGap);

    /// <summary>P₁ under FCFS: each start of service contributes (1 − β(x))/x.</summary>
    public static Expr FirstComePeriod() =>
        ((FirstComeStarts(FirstPeriod) - FirstPeriod).Solve(FirstPeriod)[0] * SizeGap / (S + ArrivalRate * MarkGap)).Simplify();

    /// <summary>
    /// The mean from empty under PS at a late time, written out for numbers. A test holds it against the derived <c>mean_asymptote</c>.
    /// </summary>
    public static Expr MeanAsymptote(Expr stationaryMean, Expr relaxationTime, Expr curvature, Expr time) =>
        stationaryMean - Expr.Pow(relaxationTime, 2) * Expr.Exp(-time / relaxationTime) / Expr.Sqrt(
            2 * Expr.Pi * curvature * Expr.Pow(time, 3));
}
