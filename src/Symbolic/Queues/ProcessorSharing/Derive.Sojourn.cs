namespace PsSymbolic.Symbolic;

/// <summary>
/// Derives the formulas of single-server queues with Poisson arrivals from their defining equations. Any number of the model may be a
/// formula. Every method throws <see cref="InvalidInputException"/> for parameters that make no model,
/// <see cref="NotComputableException"/> where there is no steady state, and <see cref="LimitExceededException"/> past the limit on work.
/// </summary>
public static partial class Derive
{
    /// <summary>The sojourn time under processor sharing: its transform in s, mean, variance and moments.</summary>
    /// <param name="sizes">The law of the job sizes.</param>
    /// <param name="arrivalRate">Jobs per unit time.</param>
    /// <param name="size">The job's size, or null for a random job.</param>
    /// <param name="options">The capacity, the number of moments and the assumptions.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><c>Derive.Sojourn(SizeLaw.Exponential(mu), lambda, u).Mean</c> is <c>mu*u/(mu-lambda)</c>.</example>
    public static Derivation Sojourn(
        SizeLaw sizes, Expr arrivalRate, Expr? size = null, DeriveOptions? options = null, CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        return new SharingSojourn(paper, sizes, arrivalRate, size, found: null).Derive();
    }

    /// <summary>
    /// The sojourn time under processor sharing of a job that finds <paramref name="found"/> others, whose remaining sizes follow the
    /// equilibrium law. It holds at any load. The other parameters are those of <see cref="Sojourn"/>.
    /// </summary>
    public static Derivation SojournFinding(
        SizeLaw sizes, Expr arrivalRate, Expr found, Expr? size = null, DeriveOptions? options = null,
        CancellationToken cancellation = default)
    {
        using var paper = new DerivationWriter(options, cancellation);
        return new SharingSojourn(paper, sizes, arrivalRate, size, found).Derive();
    }
}
