namespace PsSymbolic.Symbolic;

/// <summary>Massey's expansion of the Mt/Mt/1 queue under rates that change slowly, derived from the forward equations.</summary>
internal static class SlowChangeForms
{
    /// <summary>The load of the moment, its change per mean service time ρ′/μ, and a number of jobs.</summary>
    public static readonly Symbol Load = RateForms.Load, Drift = new("drift"), Count = new("n");

    /// <summary>The probability of n jobs, to first order in the drift.</summary>
    public static Expr Probability => field ??= Expand();

    private static Expr Expand()
    {
        // Across the cut between n and n + 1, d/dt P(N ≤ n) = μ p(n+1) − λ p(n). Summed against zⁿ, that is
        // (∂P/∂t)/(μ (1 − z)) = (P − P(0))/z − ρP. Each order of P drives the next through the left side.
        var stable = Assumptions.Parse("0<rho<1");
        Symbol z = RateForms.Z, unknown = new("P"), empty = new("p0");
        Expr Order(Expr change, Expr total)
        {
            Expr general = ((unknown - empty) / z - Load * unknown - change / (1 - z)).Solve(unknown, stable)[0];
            return general.Substitute(empty, (general.Limit(z, 1, stable) - total).Solve(empty, stable)[0]);
        }

        Expr still = Order(0, 1), correction = Order(still.Differentiate(Load, 1, stable), 0);
        return RateForms.Coefficient(still, Count) + Drift * RateForms.Coefficient(correction, Count);
    }
}
