namespace PsSymbolic.Numeric;

/// <summary>
/// β(q) = N(x)/D(x) with x = q E S, in lowest terms, with exact coefficients that round to these. They ascend from
/// N(0) = D(0) = 1, and N has the lower degree.
/// </summary>
internal sealed record RationalTransform(double[] Numerator, double[] Denominator)
{
    /// <summary>Past this degree, rounded coefficients no longer fix the roots.</summary>
    public const int GreatestDegree = 12;
}
