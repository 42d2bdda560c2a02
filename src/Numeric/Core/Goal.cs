namespace PsSymbolic.Numeric;

/// <summary>How small an engine is to make an error, and what it may spend on that.</summary>
/// <param name="Absolute">An error that will do.</param>
/// <param name="Relative">A share of the value that will do as well.</param>
/// <param name="Cancellation">Stops the work.</param>
internal readonly record struct Goal(double Absolute, double Relative, CancellationToken Cancellation)
{
    /// <summary>No larger error will do, whatever the value.</summary>
    public double Ceiling { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// The most work for one step of refinement, in steps of about a nanosecond. Work is counted and not timed, so that an answer does
    /// not depend on the machine.
    /// </summary>
    public double Work { get; init; } = 2e9;

    /// <summary>The goal of meeting both tolerances; a relative one of 1 asks nothing.</summary>
    public static Goal Both(double absolute, double relative, CancellationToken cancellation) =>
        relative < 1 ? new(1e-290, relative, cancellation) { Ceiling = absolute } : new(absolute, 0, cancellation);

    /// <summary>The error that will do for a value.</summary>
    public double For(double value) => Math.Min(Ceiling, Math.Max(Absolute, Relative * Math.Abs(value)));

    public bool IsMetBy(Estimate estimate) => estimate.Error <= For(estimate.Value);

    /// <summary>The goal of a part that may have this share of the error.</summary>
    public Goal Share(double share) => this with { Absolute = share * Absolute, Relative = share * Relative, Ceiling = share * Ceiling };
}
