using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// A size law's transform at one point q. The forms differ only by terms that cancel near q = 0, so each is kept apart.
/// </summary>
/// <param name="Value">β(q) = E exp(−qS), to absolute accuracy.</param>
/// <param name="Complement">1 − β(q), to relative accuracy as q → 0.</param>
/// <param name="Remainder">β(q) − 1 + q E S, to relative accuracy as q → 0.</param>
/// <param name="Slope">β′(q) + E S, the derivative of the remainder, to relative accuracy as q → 0.</param>
internal readonly record struct TransformValue(Complex Value, Complex Complement, Complex Remainder, Complex Slope)
{
    /// <summary>The transform of the sum of two measures.</summary>
    public static TransformValue operator +(TransformValue a, TransformValue b) =>
        new(a.Value + b.Value, a.Complement + b.Complement, a.Remainder + b.Remainder, a.Slope + b.Slope);

    /// <summary>The transform of a measure times a weight.</summary>
    public static TransformValue operator *(double weight, TransformValue a) =>
        new(weight * a.Value, weight * a.Complement, weight * a.Remainder, weight * a.Slope);

    /// <summary>The transform of a unit mass at <paramref name="size"/>.</summary>
    public static TransformValue OfPoint(Complex q, double size)
    {
        (Complex value, Complex complement, Complex remainder) = Elementary.Decay(q * size);
        return new(value, complement, remainder, size * complement);
    }

    /// <summary>
    /// The transform of a measure from ∫ exp(−qx) and ∫ x exp(−qx) over it, and its mass and mean. The forms keep their relative
    /// accuracy only if |qx| is not small where the measure lies.
    /// </summary>
    public static TransformValue OfSums(Complex q, Complex plain, Complex sized, double mass, double mean) =>
        new(plain, mass - plain, plain - mass + (q * mean), mean - sized);

    /// <summary>The transform at the conjugate point.</summary>
    public TransformValue Conjugate() =>
        new(Complex.Conjugate(Value), Complex.Conjugate(Complement), Complex.Conjugate(Remainder), Complex.Conjugate(Slope));

    /// <summary>This transform of S at q·<paramref name="scale"/>, as that of <paramref name="scale"/>·S at q.</summary>
    public TransformValue Stretched(double scale) => this with { Slope = scale * Slope };

    /// <summary>The transform of <paramref name="delay"/> + S, from this one of S at <paramref name="q"/>.</summary>
    public TransformValue Delayed(Complex q, double delay, double mean)
    {
        TransformValue point = OfPoint(q, delay);
        return new(
            point.Value * Value,
            point.Complement + (point.Value * Complement),
            point.Remainder + Remainder + (point.Complement * Complement),
            point.Slope + (point.Value * ((delay * Complement) + Slope)) + (mean * point.Complement));
    }
}
