namespace PsSymbolic.Numeric;

/// <summary>Marsaglia and Tsang's ziggurats: 256 layers of equal area under exp(−x) and exp(−x²/2). Layer 0 holds the tail.</summary>
internal static class Ziggurat
{
    /// <summary>The right end of each layer, descending to 0.</summary>
    public static readonly double[] ExponentialEdges = Edges(7.69711747013105, 3.949659822581557e-3, x => Math.Exp(-x), y => -Math.Log(y));

    /// <summary>The density at each edge.</summary>
    public static readonly double[] ExponentialHeights = Array.ConvertAll(ExponentialEdges, x => Math.Exp(-x));

    /// <summary>The right end of each layer, descending to 0.</summary>
    public static readonly double[] NormalEdges = Edges(3.654152885361009, 4.928673233974655e-3, Bell, y => Math.Sqrt(-2 * Math.Log(y)));

    /// <summary>The density at each edge.</summary>
    public static readonly double[] NormalHeights = Array.ConvertAll(NormalEdges, Bell);

    private static double Bell(double x) => Math.Exp(-0.5 * x * x);

    private static double[] Edges(double tailStart, double area, Func<double, double> density, Func<double, double> inverse)
    {
        double[] edges = new double[257];
        (edges[0], edges[1]) = (area / density(tailStart), tailStart);
        for (int layer = 2; layer < 256; layer++)
        {
            edges[layer] = inverse(density(edges[layer - 1]) + (area / edges[layer - 1]));
        }

        return edges;
    }
}
