namespace PsSymbolic.Numeric;

/// <summary>A truncated power series in doubles, and the absolute error of each coefficient.</summary>
internal sealed record ErrorSeries(double[] Values, double[] Errors)
{
    public static ErrorSeries After(double first, Estimate[] coefficients) =>
        new([first, .. coefficients.Select(c => c.Value)], [0, .. coefficients.Select(c => c.Error)]);

    /// <summary>
    /// The last coefficient of φⁿ/Z, with its error to first order in those of the two series. <paramref name="shared"/> is φZ if it
    /// starts with 1, and (1 − φ)Z if it starts with 0. Both φ and 1/Z are transforms, so their products do not cancel.
    /// </summary>
    public static Estimate LastOfSojourn(ErrorSeries z, ErrorSeries? shared, int n)
    {
        double[] delta = Reciprocal(z.Values), square = Multiply(delta, delta);
        if (shared is null)
        {
            return new Estimate(delta[^1], z.Effect(square), "");
        }

        double[] quotient = Multiply(shared.Values, delta);
        double[] phi = shared.Values[0] == 1 ? quotient : [1, .. quotient.Skip(1).Select(term => -term)];
        double[] others = Power(phi, n - 1), slope = Multiply(others, square);
        double value = Multiply(Multiply(others, phi), delta)[^1];
        double error = z.Effect(Multiply(slope, phi)) + n * (shared.Effect(slope) + z.Effect(Multiply(slope, quotient)));
        return new Estimate(value, error + 2 * delta.Length * Math.Log2(2 * n) * Estimate.Epsilon * Math.Abs(value), "");
    }

    private static double[] Reciprocal(double[] series)
    {
        var inverse = new double[series.Length];
        inverse[0] = 1;
        for (int k = 1; k < inverse.Length; k++)
        {
            for (int j = 1; j <= k; j++)
            {
                inverse[k] -= series[j] * inverse[k - j];
            }
        }

        return inverse;
    }

    private static double[] Power(double[] series, int exponent)
    {
        if (exponent == 0)
        {
            return [1, .. new double[series.Length - 1]];
        }

        double[] half = Power(series, exponent / 2), square = Multiply(half, half);
        return exponent % 2 == 0 ? square : Multiply(square, series);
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
        for (int j = 1, order = Values.Length - 1; j <= order; j++)
        {
            sum += Math.Abs(derivative[order - j]) * (Errors[j] + 2 * order * Estimate.Epsilon * Math.Abs(Values[j]));
        }

        return sum;
    }
}
