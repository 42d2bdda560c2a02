namespace PsSymbolic.Numeric;

/// <summary>Several functionals of a queue's double transform, and how well they must be known.</summary>
/// <param name="Width">How many.</param>
/// <param name="Aliasing">The share of a later value that the inversion may add to each.</param>
/// <param name="Tolerance">The error to aim for in the generating function.</param>
/// <param name="Shortfall">How many times too large the errors of estimates of them all are.</param>
/// <param name="Read">Takes the functionals of a transform.</param>
internal sealed record QueueQuestion(
    int Width, double Aliasing, double Tolerance, Func<Estimate[], double> Shortfall, Func<QueueTransform, VectorTransform> Read)
{
    /// <summary>A bound on a functional one period later, from its value.</summary>
    public Func<double, double> Aliased { get; init; } = _ => 1;

    /// <summary>A factor on the usual period of the series.</summary>
    public double Lengthening { get; init; } = 1;

    /// <summary>The weight by age of a Laplace functional.</summary>
    public Func<double, double>? Weight { get; init; }

    /// <inheritdoc cref="QueueProblem.HighestCount"/>
    public int? HighestCount { get; init; }

    /// <inheritdoc cref="QueueProblem.IsCentred"/>
    public bool IsCentred { get; init; }

    /// <inheritdoc cref="KinkedInversion.Slack"/>
    public double Slack { get; init; } = 1;
}
