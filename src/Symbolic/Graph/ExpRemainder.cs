namespace PsSymbolic.Symbolic;

/// <summary>
/// What is left of exp(x) after the first k terms of its series, over the next term: 1 + x/(k+1) + x²/((k+1)(k+2)) + …. For k = 1
/// it is expm1(x)/x. It is positive, and neither way of computing it here cancels much.
/// </summary>
internal static class ExpRemainder
{
    public const int MostOrder = 48;

    private static readonly double[] Reciprocals = [.. Enumerable.Range(0, 4 * MostOrder).Select(n => 1.0 / n)];

    /// <summary>A bound on the relative error of <see cref="Of"/>, in roundings, which a test calibrates.</summary>
    public static double Roundings(int order) => 9 + order;

    public static double Of(double x, int order)
    {
        if (!(Math.Abs(x) <= order))
        {
            double rest = Math.Exp(x);
            for (int k = 1; k <= order; k++)
            {
                rest = (rest - 1) * (k / x);
            }

            return rest;
        }

        double sum = 0, term = 1;
        for (int k = order + 1; Math.Abs(term) > 1e-17; k++)
        {
            term *= x * Reciprocals[k];
            sum += term;
        }

        return 1 + sum;
    }
}
