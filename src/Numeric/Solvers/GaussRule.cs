namespace PsSymbolic.Numeric;

/// <summary>A Gauss-Legendre rule on [−1, 1], with ascending nodes.</summary>
internal sealed class GaussRule
{
    private static readonly GaussRule?[] Known = new GaussRule?[65];

    private readonly double[] _nodes;
    private readonly double[] _weights;

    private GaussRule(int count)
    {
        _nodes = new double[count];
        _weights = new double[count];
        for (int i = 0; i < count; i++)
        {
            // Newton's method on the Legendre polynomial, from the root of the Chebyshev-like first guess.
            double x = -Math.Cos(Math.PI * (i + 0.75) / (count + 0.5));
            double slope = 1;
            for (int step = 0; step < 6; step++)
            {
                (double value, double previous) = (x, 1);
                for (int k = 2; k <= count; k++)
                {
                    (value, previous) = ((((2 * k) - 1) * x * value - (k - 1) * previous) / k, value);
                }

                slope = count * (x * value - previous) / (x * x - 1);
                x -= value / slope;
            }

            _nodes[i] = x;
            _weights[i] = 2 / ((1 - x * x) * slope * slope);
        }
    }

    public ReadOnlySpan<double> Nodes => _nodes;

    public ReadOnlySpan<double> Weights => _weights;

    /// <summary>The rule with <paramref name="count"/> nodes, at most 64.</summary>
    public static GaussRule Of(int count) => Known[count] ??= new GaussRule(count);

    public double Integrate(Func<double, double> f, double from, double to)
    {
        double half = (to - from) / 2;
        double sum = 0;
        for (int i = 0; i < _nodes.Length; i++)
        {
            sum += _weights[i] * f(from + half * (1 + _nodes[i]));
        }

        return half * sum;
    }
}
