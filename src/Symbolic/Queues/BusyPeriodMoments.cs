namespace PsSymbolic.Symbolic;

/// <summary>The busy period's moments, from the series of its equation π = β(s + λ − λπ).</summary>
internal static class BusyPeriodMoments
{
    /// <summary>The moment whose order is the number of <paramref name="sizeMoments"/>, which start with the mean.</summary>
    public static double Numeric(double arrivalRate, double[] sizeMoments)
    {
        // With m(w) = E exp(wS), Lagrange's inversion gives the moment of order k as (k − 1)! [w^(k−1)] m′(w) (1 − λ(m(w) − 1)/w)^(−k).
        int order = sizeMoments.Length;
        double[] terms = new double[order], power = new double[order];
        double factorial = 1, idle = 1 - arrivalRate * sizeMoments[0];
        for (int j = 0; j < order; j++)
        {
            terms[j] = sizeMoments[j] / (factorial *= j + 1);
        }

        power[0] = Math.Pow(idle, -order);
        for (int n = 1; n < order; n++)
        {
            power[n] = Enumerable.Range(1, n).Sum(j => (n - j + order * j) * terms[j] * power[n - j]) * arrivalRate / (n * idle);
        }

        return factorial / order * Enumerable.Range(0, order).Sum(j => (j + 1) * terms[j] * power[order - 1 - j]);
    }
}
