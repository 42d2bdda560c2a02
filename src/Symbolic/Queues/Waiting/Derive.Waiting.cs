namespace PsSymbolic.Symbolic;

public static partial class Derive
{
    /// <summary>The sojourn time under FCFS: its transform in s, mean, variance and moments.</summary>
    /// <param name="sizes">The law of the job sizes.</param>
    /// <param name="arrivalRate">Jobs per unit time.</param>
    /// <param name="size">The job's size, or null for a random job.</param>
    /// <param name="options">The capacity, the number of moments and the assumptions.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Derivation SojournFirstCome(
        SizeLaw sizes, Expr arrivalRate, Expr? size = null, DeriveOptions? options = null, CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        Expr? service = size is null ? null : paper.Positive(size, "the job's size") / paper.Options.Capacity;
        var queue = new BusyPeriodEquation(paper, sizes, arrivalRate);
        paper.RequireStable(queue.Load);

        // The work in the server is stationary, so ψ(s) times its transform is s times the chance of an idle server.
        Symbol s = queue.S, work = paper.NewSymbol("w");
        Expr? beta = queue.Law.Transform(s);
        Expr balance = (s - arrivalRate + (arrivalRate * (beta ?? paper.NewSymbol("beta")))) * work;
        Expr found = (balance - ((1 - queue.Load) * s)).Solve(work, queue.OnAxis, cancellation)[0];
        paper.Step(
            $"A job waits for the work that it finds. In the steady state its transform {work} balances:", balance, (1 - queue.Load) * s);
        paper.Step("That is Pollaczek and Khinchine's", work, found);
        if (beta is null)
        {
            paper.Note("The transform of these sizes has no closed form, so the sojourn time's has none.");
        }
        else
        {
            paper.Add("transform", found * (service is null ? beta : Expr.Exp(-s * service)));
        }

        paper.Step("The job's own service follows. The series of the product of their transforms gives the moments.");
        WaitingSeries<Fraction> series = queue.Series();
        queue.AddMoments(1, order => series.FirstComeMoment(order, service is null ? queue.SizeMoment : paper.Space.Of(service).Pow));
        return paper.Finish();
    }

    /// <summary>
    /// The sojourn time under FB: its mean, variance and moments, which for a given size exist in overload too if the job is small
    /// enough. They are written in the moments m1, m2, … of the sizes cut at the job's own. The transform has no closed form, so
    /// <c>implicit_transform</c> gives it in a root sigma. The parameters are those of <see cref="SojournFirstCome"/>.
    /// </summary>
    public static Derivation SojournForegroundBackground(
        SizeLaw sizes, Expr arrivalRate, Expr? size = null, DeriveOptions? options = null, CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        return new ForegroundSojourn(paper, sizes, arrivalRate, size).Derive();
    }
}
