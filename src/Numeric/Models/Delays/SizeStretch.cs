namespace PsSymbolic.Numeric;

/// <summary>A stretch of sizes, with the points of a Gauss rule on it and the law's weight for each. An atom has no length.</summary>
internal readonly record struct SizeStretch(double From, double To, WeightedPoint[] Points)
{
    private static readonly double[]?[] Tables = new double[]?[SizeMesh.MostPoints + 1];

    public static SizeStretch At(double size, double weight) => new(size, size, [new(size, weight)]);

    /// <summary>
    /// The weight of each point's value in the integral over the size from the start up to point <paramref name="end"/>, or up to the
    /// end of the stretch for the number of points. It is to be multiplied by the length.
    /// </summary>
    public ReadOnlySpan<double> Partial(int end) =>
        (Tables[Points.Length] ??= Table(Points.Length)).AsSpan(end * Points.Length, Points.Length);

    /// <summary>Adds <paramref name="weight"/> times each Lagrange polynomial of the Gauss nodes, at an x in [−1, 1].</summary>
    public static void Spread(double x, double weight, Span<double> shares)
    {
        GaussRule rule = GaussRule.Of(shares.Length);
        Span<double> terms = stackalloc double[shares.Length];
        double total = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            double node = rule.Nodes[i], barycentric = (i % 2 == 0 ? 1 : -1) * Math.Sqrt((1 - node * node) * rule.Weights[i]);
            total += terms[i] = barycentric / (x == node ? 1e-100 : x - node);
        }

        for (int i = 0; i < terms.Length; i++)
        {
            shares[i] += weight * terms[i] / total;
        }
    }

    private static double[] Table(int count)
    {
        GaussRule rule = GaussRule.Of(count);
        var table = new double[(count + 1) * count];
        for (int end = 0; end <= count; end++)
        {
            double half = ((end < count ? rule.Nodes[end] : 1) + 1) / 2;
            for (int i = 0; i < count; i++)
            {
                Spread(half * (1 + rule.Nodes[i]) - 1, half * rule.Weights[i] / 2, table.AsSpan(end * count, count));
            }
        }

        return table;
    }
}
