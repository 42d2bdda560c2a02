using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// A size law's transform at one point q. The forms differ only by terms that cancel near q = 0, so each is kept apart.
/// </summary>
/// <param name="Value">β(q) = E exp(−qS), to absolute accuracy.</param>
/// <param name="Complement">1 − β(q), to relative accuracy as q → 0.</param>
/// <param name="Remainder">β(q) − 1 + q E S, to relative accuracy as q → 0.</param>
/// <param name="Slope">β′(q) + E S, the derivative of the remainder, to relative accuracy as q → 0.</param>
internal readonly record struct TransformValue(Complex Value, Complex Complement, Complex Remainder, Complex Slope);

/// <summary>A point and its mass: an atom, or a node of a quadrature rule.</summary>
internal readonly record struct WeightedPoint(double Position, double Weight);

/// <summary>
/// β(q) = N(x)/D(x) with x = q E S, in lowest terms, with exact coefficients that round to these. They ascend from
/// N(0) = D(0) = 1, and N has the lower degree.
/// </summary>
internal sealed record RationalTransform(double[] Numerator, double[] Denominator);

/// <summary>The classes of law that differ in default accuracy.</summary>
internal enum LawKind
{
    /// <summary>Exponential, deterministic and phase-type: probabilities to 1e-9.</summary>
    Exact,

    /// <summary>Other named laws and linear tables: 1e-6.</summary>
    Continuous,

    /// <summary>Step tables, samples and other laws with several atoms: 1e-4.</summary>
    Steps,
}
