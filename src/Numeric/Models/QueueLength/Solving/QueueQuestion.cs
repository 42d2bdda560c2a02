namespace PsSymbolic.Numeric;

/// <summary>Several functionals of a queue's double transform, and how well they must be known.</summary>
/// <param name="Read">Takes them from the transform.</param>
/// <param name="Allowed">The error that will do for one of them, from the values of all.</param>
/// <param name="Tolerance">The error to aim for in the generating function.</param>
/// <param name="Aliasing">The share of a later value that the inversion may add to each.</param>
internal sealed record QueueQuestion(TermReader Read, Func<double[], int, double> Allowed, double Tolerance, double Aliasing)
{
    /// <summary>A bound on a functional one period later, from its value and its index.</summary>
    public Func<double, int, double> Aliased { get; init; } = (_, _) => 1;

    /// <inheritdoc cref="QueueProblem.Weight"/>
    public Func<double, double>? Weight { get; init; }

    /// <inheritdoc cref="QueueProblem.HighestCount"/>
    public int? HighestCount { get; init; }

    /// <inheritdoc cref="QueueProblem.IsCentred"/>
    public bool IsCentred { get; init; }

    /// <summary>Errors of up to this many times those allowed are worth only spare work to remove.</summary>
    public double Slack { get; init; } = 1;
}
