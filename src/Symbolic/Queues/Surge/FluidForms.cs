namespace PsSymbolic.Symbolic;

/// <summary>The fluid sojourn time and its diffusion variance in one regime.</summary>
internal sealed record FluidRegime(Expr Time, Expr Variance);

/// <summary>
/// The limits of Hampshire, Harchol-Balter and Massey for constant rates, derived from their (2.14) and (4.5). Everything is a function
/// of the service that the job has gained, since time passes at the rate 1 + Q per unit of it. Each form is derived when first needed.
/// </summary>
internal static class FluidForms
{
    /// <summary>The drift λ − μ, the rate of events λ + μ, the jobs found, and the job's size.</summary>
    public static readonly Symbol Drift = new("d"), Events = new("sigma"), Initial = new("n"), Size = new("x");

    /// <summary>The time, and the service gained by then.</summary>
    public static readonly Symbol Time = new("T"), Served = new("y");

    /// <summary>The job and the fluid queue, while that is above 0. It is dT/dy.</summary>
    public static Expr Crowd => 1 + Initial + Drift * Time;

    /// <summary>G: how much service one more job from y on would cost, which is ∫ dt/(1 + Q)², or ∫ dy/(1 + Q), up to the end.</summary>
    public static Expr Exposure => field ??= (1 / Pace).Integrate(Served, Served, Size, Positive);

    /// <summary>While the fluid queue stays above 0, whichever way it drifts.</summary>
    public static FluidRegime Backlogged => field ??= new(
        Clock.Substitute(Served, Size),
        (Expr.Pow(Pace.Substitute(Served, Size), 2) * (Events * Exposure * Exposure * Pace).Integrate(Served, 0, Size, Positive))
            .Simplify(Positive));

    /// <summary>λ = μ, as the limit of no drift.</summary>
    public static FluidRegime Balanced =>
        field ??= new(Backlogged.Time.Limit(Drift, 0, Positive), Backlogged.Variance.Limit(Drift, 0, Positive));

    /// <summary>When a falling fluid queue reaches 0.</summary>
    public static Expr EmptyTime => field ??= (Crowd - 1).Solve(Time, Falling)[0];

    /// <summary>The service gained by then.</summary>
    public static Expr EmptySize => field ??= (1 / Crowd).Integrate(Time, 0, EmptyTime, Falling);

    /// <summary>A job that outlasts the fluid queue, and then has the server to itself.</summary>
    public static FluidRegime Drained => field ??= new(
        (EmptyTime + Size - EmptySize).Simplify(Falling), Backlogged.Variance.Substitute(Size, EmptySize).Simplify(Falling));

    private static Expr Clock => field ??= Crowd.SolveOde(Time, Served, 0, null, Positive);

    private static Expr Pace => field ??= Clock.Differentiate(Served, 1, Positive);

    // The sign of the drift only lets the engine divide by it; the forms do not depend on it.
    private static Assumptions Positive => field ??= Assumptions.Parse("n>0, sigma>0, 0<y<x, d>0");

    private static Assumptions Falling => field ??= Assumptions.Parse("n>0, sigma>0, x>0, d<0");
}
