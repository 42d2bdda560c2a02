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
        Expr? service = paper.ServiceTime(size);
        var queue = new BusyPeriodEquation(paper, sizes, arrivalRate);
        paper.RequireStable(queue.Load);

        Symbol s = queue.S;
        Expr? beta = queue.Law.Transform(s);
        var equation = new WorkEquation(paper, s, queue.Load, entering: 0);
        Expr found = equation.Solve(Sources.Work, "all service times S")
            .Substitute(equation.Exponent, s - arrivalRate + (arrivalRate * (beta ?? paper.NewSymbol("beta"))));
        paper.Step("So the wait has Pollaczek and Khinchine's transform", null, found);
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

    /// <summary>
    /// The sojourn time under SRPT, where equal sizes are served in order of arrival. A job of a given size gets its mean, variance and
    /// moments, and a <c>transform</c> if no job is smaller, or else an <c>implicit_transform</c>. A row that holds an integral with no
    /// closed form starts with <c>implicit_</c> too, and a note gives the integral. The parameters are those of
    /// <see cref="SojournFirstCome"/>.
    /// </summary>
    /// <exception cref="NotComputableException">
    /// The law's tail has no closed form, or the job is a random one and the sizes are not all fixed ones.
    /// </exception>
    public static Derivation SojournShortestRemaining(
        SizeLaw sizes, Expr arrivalRate, Expr? size = null, DeriveOptions? options = null, CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        return new ShortestSojourn(paper, sizes, arrivalRate, size).Derive();
    }

    /// <summary>
    /// The sojourn time under preemptive LCFS: its transform in s, mean, variance and moments. Where the busy period's transform r has no
    /// closed form, <c>implicit_transform</c> is in r. The parameters are those of <see cref="SojournFirstCome"/>.
    /// </summary>
    public static Derivation SojournLastCome(
        SizeLaw sizes, Expr arrivalRate, Expr? size = null, DeriveOptions? options = null, CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        Expr? service = paper.ServiceTime(size);
        var queue = new BusyPeriodEquation(paper, sizes, arrivalRate);
        paper.RequireStable(queue.Load);
        (Symbol root, bool hasRoot) = queue.NameRoot();
        Expr transform = service is null ? root : Expr.Exp(-service * (queue.S + arrivalRate - (arrivalRate * root)));
        paper.Cite(
            Sources.BusyPeriod,
            "The job never waits for earlier ones, and each later one goes first. So it stays for the busy period that it starts:",
            null,
            transform);
        paper.AddAsWritten(hasRoot ? "transform" : "implicit_transform", transform);
        if (!hasRoot)
        {
            queue.NoteImplicit(root);
        }

        paper.Step("Lagrange's inversion gives its series in s, whose coefficients are the moments.");
        WaitingSeries<Fraction> series = queue.Series();
        queue.AddMoments(0, order => series.BusyMoment(order, service is null ? queue.SizeMoment : paper.Space.Of(service).Pow));
        return paper.Finish();
    }
}
