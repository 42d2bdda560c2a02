namespace PsSymbolic.Symbolic;

/// <summary>
/// The stationary work that delays a job, under FCFS, FB and SRPT. Its transform w obeys ψ(q)w = pq + f(q), where ψ is the exponent of
/// the jobs that count, p the chance of no such work, and f is for work that enters only when there is none.
/// </summary>
/// <param name="paper">Takes the steps.</param>
/// <param name="q">The transform's variable.</param>
/// <param name="load">The load of the jobs that count, which makes ψ(q) start as (1 − load)q.</param>
/// <param name="entering">f(q).</param>
internal sealed class WorkEquation(DerivationWriter paper, Symbol q, Expr load, Expr entering)
{
    private readonly Symbol _work = paper.NewSymbol("w"), _idle = paper.NewSymbol("p");

    /// <summary>The symbol for ψ(q).</summary>
    public Symbol Exponent { get; } = paper.NewSymbol("psi");

    /// <summary>Solves it for w, in <see cref="Exponent"/>.</summary>
    public Expr Solve(string source, string whichJobs)
    {
        Expr left = Exponent * _work, right = (_idle * q) + entering;
        paper.Cite(
            source,
            $"Let {Exponent} be {q} less the arrival rate times the mean of 1 - exp(-{q}*S), over {whichJobs}. The transform {_work} of " +
            $"the work that the job finds, and the chance {_idle} that there is none, balance:",
            left,
            right);
        Expr general = (left - right).Solve(_work)[0].Unrestricted();
        Expr total = general.Substitute(Exponent, (1 - load) * q).Limit(q, 0, paper.Assumptions.WithLess(0, q));
        Expr chance = (total - 1).Solve(_idle, paper.Assumptions)[0].Unrestricted();
        paper.Step($"As {q} falls to 0, {_work} must tend to 1. Take that limit, and solve:", _idle, chance);
        return general.Substitute(_idle, chance);
    }
}
