namespace PsSymbolic.Numeric;

/// <summary>What a model knows of a function near the time asked for. These are facts, never a choice of method.</summary>
internal sealed record Features
{
    /// <summary>A function that is smooth after time 0.</summary>
    public static Features Smooth { get; } = new();

    /// <summary>How far from the time the function is smooth, if that is less than back to time 0.</summary>
    public double Distance { get; init; } = double.PositiveInfinity;

    /// <summary>The lattice that holds all its jumps and kinks, if there is one.</summary>
    public TimeLattice? Lattice { get; init; }

    public Oscillation[] Oscillations { get; init; } = [];

    /// <summary>The factor on the amplitudes for a function of a given value, where that is not 1.</summary>
    public Func<double, double>? AmplitudeScale { get; init; }
}

/// <summary>The multiples of a step, between which a function is smooth up to both ends.</summary>
/// <param name="Step">The step.</param>
/// <param name="PeakWidth">How far from a harmonic of the lattice, in angular frequency, the transform's peak may lie.</param>
/// <param name="Detail">The shortest time over which the function changes between two points, if that is less than the step.</param>
internal sealed record TimeLattice(double Step, double PeakWidth = 0, double Detail = double.PositiveInfinity)
{
    /// <summary>Whether the function may have impulses at the points, as a density has at atoms. They are left out.</summary>
    public bool HasImpulses { get; init; }

    public double Harmonic => 2 * Math.PI / Step;

    /// <summary>How far a time is past the last point, in steps: exactly 0 on one, rounding aside.</summary>
    public double Fraction(double time) => LatticeFold.Fraction(time, Step);
}

/// <summary>
/// An oscillation of a function of time. A series measures its own error near the frequency where it ends, so it gives no sign of an
/// oscillation far above that. The inverter either reaches it, or counts its amplitude as error.
/// </summary>
/// <param name="Frequency">Its angular frequency.</param>
/// <param name="Amplitude">About the most that it amounts to at the time asked for.</param>
internal readonly record struct Oscillation(double Frequency, double Amplitude)
{
    /// <summary>Whether it is a plain wave. Otherwise it may be a comb, with all harmonics.</summary>
    public bool IsWave { get; init; }

    /// <summary>
    /// The cut-off that a series needs, over the frequency. From the second harmonic of a comb on, its window is wide enough to hold one,
    /// and so to measure the rest.
    /// </summary>
    public int Harmonics => IsWave ? 1 : 2;

    public static Oscillation OfPeriod(double period, double amplitude) => new(2 * Math.PI / period, amplitude);
}
