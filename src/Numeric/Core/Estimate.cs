using System.Globalization;

namespace PsSymbolic.Numeric;

/// <summary>A computed number with an absolute error that errs on the safe side, round-off included.</summary>
/// <param name="Value">The number. A quantity that diverges is <see cref="double.PositiveInfinity"/>; it is never NaN.</param>
/// <param name="Error">How far the true value may lie from <paramref name="Value"/>. For a simulation, a 95% half-width.</param>
/// <param name="Method">A few words on how it was found, for people: the wording may change.</param>
public readonly record struct Estimate(double Value, double Error, string Method)
{
    /// <summary>The distance from 1 to the next double.</summary>
    internal const double Epsilon = 2.220446049250313e-16;

    /// <summary>Whether the accuracy asked for was out of reach. <see cref="Error"/> still holds.</summary>
    public bool MissesTolerance { get; init; }

    /// <summary>No answer yet: any other is better.</summary>
    internal static Estimate Unknown => new(0, double.PositiveInfinity, "none");

    /// <summary>The value and its error, as in <c>36.94098923 ± 2E-08</c>.</summary>
    public override string ToString() =>
        Error == 0
            ? Value.ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{Value:G10} ± {Error:G2}");

    /// <summary>The one with the smaller error, or the first.</summary>
    internal static Estimate Better(Estimate first, Estimate second) =>
        second.Error < first.Error || double.IsNaN(first.Error) ? second : first;

    /// <summary>This estimate, marked if its error is above the absolute <paramref name="tolerance"/>.</summary>
    internal Estimate Against(double tolerance) => this with { MissesTolerance = !(Error <= tolerance) };

    /// <summary>This estimate of a probability, held to [0, 1].</summary>
    internal Estimate AsProbability() => this with { Value = Math.Clamp(Value, 0, 1), Error = Math.Min(Error, 1) };
}
