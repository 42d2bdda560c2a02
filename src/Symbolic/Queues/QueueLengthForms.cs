namespace PsSymbolic.Symbolic;

/// <summary>
/// The double transforms ∫ exp(−st) E z^L(t) dt of the queue length, for any size law. They are written in 1 − π(s) and 1 − β(x), with
/// x = s + λ − λz, which keep their digits where π and β are near 1.
/// </summary>
internal static class QueueLengthForms
{
    public static readonly Symbol Z = new("z"), S = new("s"), ArrivalRate = new("lambda");

    /// <summary>1 − π(s), where π is the busy period's transform.</summary>
    public static readonly Symbol BusyGap = Symbol.Unchecked("#gap");

    /// <summary>1 − β(x).</summary>
    public static readonly Symbol SizeGap = Symbol.Unchecked("#complement");

    /// <summary>The transform over the first busy period, started by one job: P₁.</summary>
    public static readonly Symbol FirstPeriod = Symbol.Unchecked("#first");

    /// <summary>1 − ρ, and the mean size.</summary>
    public static readonly Symbol Idle = Symbol.Unchecked("#idle"), MeanSize = Symbol.Unchecked("#mean");

    /// <summary>With R(q) = β(q) − 1 + q E S: R(x)/x, and the slope of R's chord from x to Φ(s).</summary>
    public static readonly Symbol RemainderRatio = Symbol.Unchecked("#ratio"), RemainderChord = Symbol.Unchecked("#chord");

    /// <summary>ρ, and the time in mean service times.</summary>
    public static readonly Symbol Load = new("rho"), Time = new("t");

    public static Expr MeanAsymptote => Expr.Parse("rho/(1-rho)-rho^(1/4)*exp(-t*(1-sqrt(rho))^2)/(2*sqrt(pi)*(1-sqrt(rho))^4*t^(3/2))");

    /// <summary>From empty, idle and busy periods alternate whatever the discipline: (1 + λP₁)/Φ(s) (Yashkov, 1991, (3.15)).</summary>
    public static Expr FromEmpty => (1 + ArrivalRate * FirstPeriod) / (S + ArrivalRate * BusyGap);

    /// <summary>The limit of s times <see cref="FromEmpty"/> as s → 0, where s/Φ(s) → ψ′(0) = 1 − ρ.</summary>
    public static Expr Stationary => Idle * (1 + ArrivalRate * FirstPeriod);

    /// <summary>From empty under PS (Yashkov, 1991, (3.16)).</summary>
    public static Expr Sharing => 1 / (S + ArrivalRate * (1 - Z) * BusyGap);

    /// <summary>P₁ under FCFS (Yashkov, 1991, (3.17)).</summary>
    public static Expr FirstCome => Z * SizeGap * (Z - 1 + BusyGap) / ((S + ArrivalRate * (1 - Z)) * (Z - 1 + SizeGap));

    /// <summary>The same with the common zero at z = π divided out, for small s.</summary>
    public static Expr FirstComeDeflated => Z * (MeanSize - RemainderRatio) / (Idle + ArrivalRate * RemainderChord);
}
