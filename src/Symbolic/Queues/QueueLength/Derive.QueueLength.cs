namespace PsSymbolic.Symbolic;

public static partial class Derive
{
    /// <summary>
    /// The busy period at any load: its <c>transform</c> in s, <c>finite_probability</c>, mean, variance and moments. Where the transform
    /// has no closed form, <c>implicit_transform</c> is the right side of its equation.
    /// </summary>
    /// <param name="sizes">The law of the job sizes.</param>
    /// <param name="arrivalRate">Jobs per unit time.</param>
    /// <param name="options">The capacity, the number of moments and the assumptions.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Derivation BusyPeriod(
        SizeLaw sizes, Expr arrivalRate, DeriveOptions? options = null, CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        var equation = new BusyPeriodEquation(paper, sizes, arrivalRate);
        Symbol root = paper.NewSymbol("r");
        Expr? transform = equation.Solve();
        equation.WriteSteps(root, transform);
        if (transform is not null)
        {
            paper.AddAsWritten("transform", transform);
        }
        else
        {
            equation.NoteImplicit(root);
            if (equation.Law.Transform(equation.S + arrivalRate - arrivalRate * root) is { } right)
            {
                paper.AddAsWritten("implicit_transform", right);
            }
        }

        if (equation.IsStable)
        {
            paper.Step("The root tends to 1 with s. Lagrange's inversion gives its series there, whose coefficients are the moments.");
            paper.AddAsWritten("finite_probability", Expr.One);
            WaitingSeries<Fraction> series = equation.Series();
            equation.AddMoments(0, order => series.BusyMoment(order, equation.SizeMoment));
            return paper.Finish();
        }

        Expr? finite = equation.Load.IsEquivalentTo(1, paper.Assumptions, cancellation)
            ? Expr.One
            : transform?.Limit(equation.S, 0, equation.OnAxis, cancellation);
        paper.Cite(
            Sources.BusyPeriod,
            "At a load of 1 or more the mean is infinite. The period ends with the chance that the root tends to with s, which is 1 at a " +
            "load of exactly 1.");
        if (finite is not null)
        {
            paper.Step("Here that chance is", null, finite);
            paper.Add("finite_probability", finite);
        }

        paper.AddMoments(_ => Expr.Infinity);
        return paper.Finish();
    }

    /// <summary>
    /// The queue length under processor sharing. From empty, at any load: <c>transform</c>, which is ∫ exp(−st) E z^L(t) dt, and
    /// <c>mean_transform</c>. In the steady state: <c>generating_function</c> in z, mean, variance, moments, <c>probability</c> by count,
    /// and <c>relaxation_time</c>. Where the busy period's transform r has no closed form, the first two are in r and start with
    /// <c>implicit_</c>.
    /// </summary>
    /// <param name="sizes">The law of the job sizes.</param>
    /// <param name="arrivalRate">Jobs per unit time.</param>
    /// <param name="counts">The numbers of jobs whose stationary probabilities to derive, up to 40.</param>
    /// <param name="options">The capacity, the number of moments and the assumptions.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Derivation QueueLength(
        SizeLaw sizes, Expr arrivalRate, IEnumerable<int>? counts = null, DeriveOptions? options = null,
        CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        return new QueueLengthDerivation(paper, sizes, arrivalRate, counts).Sharing();
    }

    /// <summary>The queue length under FCFS. The rows and parameters are those of <see cref="QueueLength"/>.</summary>
    public static Derivation QueueLengthFirstCome(
        SizeLaw sizes, Expr arrivalRate, IEnumerable<int>? counts = null, DeriveOptions? options = null,
        CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        return new QueueLengthDerivation(paper, sizes, arrivalRate, counts).FirstCome();
    }

    /// <summary>
    /// The queue length under FB, which has closed forms for exponential and deterministic sizes. The rows and parameters are those of
    /// <see cref="QueueLength"/>.
    /// </summary>
    public static Derivation QueueLengthForegroundBackground(
        SizeLaw sizes, Expr arrivalRate, IEnumerable<int>? counts = null, DeriveOptions? options = null,
        CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        return new QueueLengthDerivation(paper, sizes, arrivalRate, counts).LeastAttained();
    }
}
