namespace PsSymbolic.Symbolic;

/// <summary>A multiple of a step's value, as one term of an error bound.</summary>
internal readonly record struct ErrorTerm(double Scale, int Step);

/// <summary>
/// A step's value v with its error, in roundings: at most <paramref name="Relative"/>·|v| plus the sum of <see cref="Absolute"/>.
/// A value with no absolute part is settled: its error is known before the point is, and it can neither overflow nor underflow.
/// </summary>
/// <param name="Value">The step.</param>
/// <param name="Relative">The relative part. It is at least 1 for a value that may overflow, whose whole error is then infinite.</param>
internal sealed record Tracked(int Value, double Relative)
{
    public ErrorTerm[] Absolute { get; init; } = [];

    /// <summary>For a settled value other than 0, a bound on |log₁₀|v||.</summary>
    public double Decades { get; init; }

    /// <summary>1 if it is real and never negative, −1 if real and never positive, and otherwise 0.</summary>
    public int Sign { get; init; }

    public bool MayBeZero { get; init; } = true;

    /// <summary>Whether it is an input times other factors, and that input reaches the result only through it.</summary>
    public bool CarriesInput { get; init; }

    /// <summary>For a sum that may cancel, the sizes of its terms, which together bound it.</summary>
    public int[] Addends { get; init; } = [];

    public bool IsSettled => Absolute.Length == 0;

    public bool IsExact => IsSettled && Relative == 0;
}
