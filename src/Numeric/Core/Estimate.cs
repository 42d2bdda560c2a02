using System.Globalization;

namespace PsSymbolic.Numeric;

/// <summary>
/// A computed number with an absolute error that errs on the safe side, round-off included. Arithmetic carries the errors as intervals
/// do, adds its own rounding, and keeps the weakest <see cref="Basis"/> and the method of the part with the larger error.
/// </summary>
/// <param name="Value">The number. A quantity that diverges is <see cref="double.PositiveInfinity"/>; it is never NaN.</param>
/// <param name="Error">How far the true value may lie from <paramref name="Value"/>. For a simulation, a 95% half-width.</param>
/// <param name="Method">A few words on how it was found, for people: the wording may change.</param>
public readonly record struct Estimate(double Value, double Error, string Method)
{
    /// <summary>The distance from 1 to the next double.</summary>
    internal const double Epsilon = 2.220446049250313e-16;

    private const string ExactMethod = "exact";

    /// <summary>Whether the accuracy asked for was out of reach. <see cref="Error"/> still holds.</summary>
    public bool MissesTolerance { get; init; }

    /// <summary>What <see cref="Error"/> rests on.</summary>
    public Basis Basis { get; init; }

    /// <summary>No answer yet: any other is better.</summary>
    internal static Estimate Unknown => new(0, double.PositiveInfinity, "none");

    /// <summary>The sum.</summary>
    public static Estimate operator +(Estimate left, Estimate right) => Combined(
        left, right, left.Value + right.Value, left.Error, right.Error, isRounded: left.Value != 0 && right.Value != 0);

    /// <summary>The difference.</summary>
    public static Estimate operator -(Estimate left, Estimate right) => left + -right;

    /// <summary>The negative.</summary>
    public static Estimate operator -(Estimate operand) => operand with { Value = -operand.Value };

    /// <summary>The product.</summary>
    public static Estimate operator *(Estimate left, Estimate right) => Combined(
        left,
        right,
        left.Value * right.Value,
        Times(left.Error, Math.Abs(right.Value) + right.Error),
        Times(right.Error, Math.Abs(left.Value)),
        isRounded: true);

    /// <summary>The quotient. Its error is infinite if the divisor may be 0.</summary>
    public static Estimate operator /(Estimate left, Estimate right)
    {
        double value = left.Value / right.Value, least = Math.Abs(right.Value) - right.Error;
        return least > 0
            ? Combined(left, right, value, left.Error / least, Times(right.Error, Math.Abs(value)) / least, isRounded: true)
            : Combined(left, right, value, 0, double.PositiveInfinity, isRounded: false);
    }

    /// <summary>The sum with an exact number.</summary>
    public static Estimate operator +(Estimate left, double right) => left + Exact(right);

    /// <summary>The sum with an exact number.</summary>
    public static Estimate operator +(double left, Estimate right) => right + left;

    /// <summary>The difference from an exact number.</summary>
    public static Estimate operator -(Estimate left, double right) => left + -right;

    /// <summary>The difference from an exact number.</summary>
    public static Estimate operator -(double left, Estimate right) => -right + left;

    /// <summary>The product with an exact number.</summary>
    public static Estimate operator *(Estimate left, double right) => left * Exact(right);

    /// <summary>The product with an exact number.</summary>
    public static Estimate operator *(double left, Estimate right) => right * left;

    /// <summary>The quotient by an exact number.</summary>
    public static Estimate operator /(Estimate left, double right) => left / Exact(right);

    /// <summary>An exact number over an estimate.</summary>
    public static Estimate operator /(double left, Estimate right) => Exact(left) / right;

    /// <summary>A number that has no error.</summary>
    public static Estimate Exact(double value) => new(value, 0, ExactMethod) { Basis = Basis.Proved };

    /// <summary>The value and its error, as in <c>36.94098923 ± 2E-08</c>.</summary>
    public override string ToString() =>
        Error == 0
            ? Value.ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{Value:G10} ± {Error:G2}");

    /// <summary>The value of a closed form, with a bound on its relative error.</summary>
    internal static Estimate Rounded(double value, double relativeError, string method = ExactMethod) =>
        new(value, double.IsFinite(value) ? Math.Abs(value) * relativeError : 0, method) { Basis = Basis.Proved };

    /// <summary>The one with the smaller error, or the first.</summary>
    internal static Estimate Better(Estimate first, Estimate second) =>
        second.Error < first.Error || double.IsNaN(first.Error) ? second : first;

    /// <summary>The basis of a result that rests on both.</summary>
    internal static Basis Weaker(Basis first, Basis second) => first == Basis.Proved || second == Basis.Statistical ? second : first;

    /// <summary>This estimate with a further error.</summary>
    internal Estimate Widened(double error) => this with { Error = Error + error };

    /// <summary>This estimate, marked if its error is above the absolute <paramref name="tolerance"/>.</summary>
    internal Estimate Against(double tolerance) => this with { MissesTolerance = !(Error <= tolerance) };

    /// <summary>This estimate of a probability, held to [0, 1].</summary>
    internal Estimate AsProbability() => this with { Value = Math.Clamp(Value, 0, 1), Error = Math.Min(Error, 1) };

    // An exact factor adds no error, even beside an infinite one.
    private static double Times(double error, double factor) => error == 0 ? 0 : error * factor;

    private static Estimate Combined(Estimate left, Estimate right, double value, double fromLeft, double fromRight, bool isRounded)
    {
        double error = fromLeft + fromRight + (isRounded ? Epsilon / 2 * Math.Abs(value) : 0);
        static bool IsPlain(string? method) => method is null or "" or ExactMethod;
        bool namesRight = IsPlain(left.Method) || (fromRight > fromLeft && !IsPlain(right.Method));
        bool diverges = double.IsInfinity(value) && (double.IsInfinity(left.Value) || double.IsInfinity(right.Value));
        return new(double.IsNaN(value) ? 0 : value, diverges ? 0 : double.IsNaN(error + value) ? double.PositiveInfinity : error,
            (namesRight ? right.Method : left.Method) ?? "")
        {
            Basis = Weaker(left.Basis, right.Basis),
            MissesTolerance = left.MissesTolerance || right.MissesTolerance,
        };
    }
}
