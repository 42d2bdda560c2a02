namespace PsSymbolic.Numeric;

/// <summary>A truncated power series in doubles that starts with 1, and the absolute error of each coefficient.</summary>
internal sealed record ErrorSeries(double[] Values, double[] Errors)
{
    public static ErrorSeries AfterOne(Estimate[] coefficients) =>
        new([1, .. coefficients.Select(c => c.Value)], [0, .. coefficients.Select(c => c.Error)]);

    /// <summary>The last coefficient of topⁿ/bottomⁿ⁺¹, with its error to first order in those of the two series.</summary>
    public static Estimate LastOfQuotient(ErrorSeries? top, ErrorSeries bottom, int n)
    {
        // One power less of the top, and one more of the bottom, give the two derivatives.
        double[] shared = Power(bottom.Values, -(n + 1.0));
        shared = top is null ? shared : Multiply(shared, Power(top.Values, n - 1.0));
        double[] quotient = top is null ? shared : Multiply(shared, top.Values);
        double error = (n + 1.0) * bottom.Effect(Multiply(quotient, Power(bottom.Values, -1))) + n * (top?.Effect(shared) ?? 0);
        return new Estimate(quotient[^1], error, "");
    }

    // J. C. P. Miller's recurrence, from f · (fᵖ)′ = p f′ · fᵖ.
    private static double[] Power(double[] series, double exponent)
    {
        var power = new double[series.Length];
        power[0] = 1;
        for (int k = 1; k < power.Length; k++)
        {
            for (int j = 1; j <= k; j++)
            {
                power[k] += ((exponent + 1) * j - k) / k * series[j] * power[k - j];
            }
        }

        return power;
    }

    private static double[] Multiply(double[] a, double[] b)
    {
        var product = new double[a.Length];
        for (int k = 0; k < product.Length; k++)
        {
            for (int j = 0; j <= k; j++)
            {
                product[k] += a[j] * b[k - j];
            }
        }

        return product;
    }

    private double Effect(double[] derivative)
    {
        double sum = 0;
        for (int j = 0, order = Values.Length - 1; j <= order; j++)
        {
            sum += Math.Abs(derivative[order - j]) * (Errors[j] + 2 * order * Estimate.Epsilon * Math.Abs(Values[j]));
        }

        return sum;
    }
}
