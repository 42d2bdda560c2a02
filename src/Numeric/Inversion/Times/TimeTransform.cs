namespace PsSymbolic.Numeric;

/// <summary>Which function of a distribution is wanted.</summary>
internal enum Curve
{
    Tail,
    Density,
}

/// <summary>What a model knows of a random time T on one line. Times count from the model's origin.</summary>
/// <param name="Complement">1 − E exp(−sT), less the same for the <see cref="Known"/> part. It is s times the tail's transform.</param>
internal sealed record TimeTransform(ITransform Complement)
{
    /// <summary>The atoms and the steps of the density near the line's times.</summary>
    public Jumps Jumps { get; init; } = new();

    /// <summary>A part that the model has taken out of the transform, as a curve at a time.</summary>
    public Func<Curve, double, Goal, Estimate>? Known { get; init; }

    /// <summary>The lattice that holds all jumps and kinks.</summary>
    public TimeLattice? Lattice { get; init; }

    /// <summary>
    /// The oscillations at a time, given the smoothed density there. Each amplitude is the probability that one period may hold at a
    /// single point.
    /// </summary>
    public Func<double, double, IEnumerable<Oscillation>>? Oscillations { get; init; }

    /// <summary>How far past the line's latest time the model has cut its work short, which makes a jump.</summary>
    public double Horizon { get; init; } = double.PositiveInfinity;
}
