namespace PsSymbolic.Symbolic;

/// <summary>
/// One of the functions of s and u that the processor-sharing sojourn transform is made of, in the forms that numeric
/// work compiles. Its transform in u is (ψa + sb)/(ψ(q) − s), with a and b free of s. With ψ taken out of a, the
/// residue s(a + b)/ψ′ keeps its digits at a root where the two parts of ψ cancel, as they do in overload.
/// </summary>
/// <remarks>
/// The size law enters by the remainder D = β(q) − 1 + b₁q, and the load by 1 − ρ as a symbol of its own. Then
/// ψ = (1 − ρ)q + λD, and nothing cancels in light or heavy traffic.
/// </remarks>
internal sealed class SojournComponent
{
    public static readonly Symbol Q = new("q"), S = new("s"), U = new("u");

    /// <summary>D is the remainder over the denominator, and a and b are given times the denominator.</summary>
    public static readonly Symbol Remainder = new("D"), Denominator = new("w");

    private static readonly Symbol Lambda = new("lambda"), Mean = new("b1"), Idle = new("idle");

    private static readonly Expr Psi = Idle * Q + Lambda * Remainder / Denominator;

    private static readonly Expr OverDelta = SharingTheorem.ReciprocalDelta(Q, S, Psi);
    private static readonly Expr IdleOverV = SharingTheorem.Work(Q, S, Psi, Idle);

    private readonly (Symbol Symbol, Expr Value) _relation;
    private readonly Expr _constant;

    private SojournComponent(Expr transform, Symbol spare)
    {
        // The three parameters obey 1 − ρ = 1 − λb₁. Where a form needs that, the one that it divides by is kept.
        _relation = spare == Idle ? (Idle, 1 - Lambda * Mean) : (Mean, (1 - Idle) / Lambda);
        Expr Related(Expr formula) => spare == Idle ? formula.Substitute(Lambda, (1 - Idle) / Mean) : formula;
        Expr numerator = Related(transform * (Psi - S) * Denominator).Simplify();
        _constant = numerator.Substitute(S, 0);
        Constant = (_constant / Related(Psi)).Simplify();
        Linear = numerator.Differentiate(S);
    }

    /// <summary>λ, b₁ and 1 − ρ.</summary>
    public static Symbol[] Parameters => [Lambda, Mean, Idle];

    /// <summary>a.</summary>
    public Expr Constant { get; }

    /// <summary>b.</summary>
    public Expr Linear { get; }

    /// <summary>1/v, for a job in the steady state.</summary>
    public static SojournComponent Stationary() => new(IdleOverV / Idle, Mean);

    /// <summary>1/δ, for a job that finds the server empty.</summary>
    public static SojournComponent Alone() => new(OverDelta, Mean);

    /// <summary>φ/δ, from v = (1 − ρ)δ/(1 − ρφ).</summary>
    public static SojournComponent Others() => new((OverDelta - IdleOverV) / (1 - Idle), Idle);

    /// <summary>For exponential sizes, by the residues at two simple poles: Φ − s, the residue at Φ, and the other's term.</summary>
    public Expr[] ForExponentialSizes()
    {
        var law = new Dictionary<Symbol, Expr> { [Denominator] = 1 + Mean * Q, [Remainder] = Expr.Pow(Mean * Q, 2) };
        Expr top = _constant.Substitute(law).Simplify() + S * Linear.Substitute(law).Simplify();
        Expr bottom = ((Psi - S) * Denominator).Substitute(law).Substitute(Idle, 1 - Lambda * Mean).Simplify();

        // The quadratic in the lag q − s, solved in the form that does not cancel for the root that is wanted.
        Expr shifted = bottom.Substitute(Q, S + Q);
        Expr constant = shifted.Substitute(Q, 0).Simplify(), leading = shifted.Differentiate(Q, 2) / 2;
        Expr linear = shifted.Differentiate(Q).Substitute(Q, 0).Substitute(Lambda, (1 - Idle) / Mean).Simplify();
        Expr slope = Expr.Sqrt(linear * linear - 4 * leading * constant), lag = -2 * constant / (linear + slope);
        Expr other = bottom.Substitute(Q, 0).Simplify() / (leading * (S + lag));
        return [lag, top.Substitute(Q, S + lag) / slope, -top.Substitute(Q, other) / slope * Expr.Exp(other * U)];
    }

    /// <summary>
    /// The same for a job that no other is smaller than. It feels the size law only on [0, u], so β may be taken as 0.
    /// </summary>
    public Expr[] ForSmallestJob()
    {
        var law = new Dictionary<Symbol, Expr> { [Denominator] = 1, [Remainder] = Mean * Q - 1 };
        Expr bottom = (Psi - S).Substitute(law).Substitute(Idle, 1 - Lambda * Mean).Simplify();
        Expr root = bottom.Solve(Q)[0];
        Expr transform = (_constant + S * Linear).Substitute(law).Substitute(_relation.Symbol, _relation.Value) / bottom;
        return [(root - S).Simplify(), transform.Residue(Q, root), (transform * Expr.Exp(Q * U)).Residue(Q, 0)];
    }
}
