namespace PsSymbolic.Numeric;

/// <summary>
/// The service times in one octave, moved onto an even grid: weights that integrate any function smooth on the grid's
/// scale against the size law. Their number does not depend on the law, however long its table.
/// </summary>
internal sealed class SizeGrid
{
    /// <summary>How many grid points a value between them comes from.</summary>
    public const int Stencil = 12;

    private static readonly double[] Barycentric = Binomials();

    /// <summary>The sizes in (top/2, top] and above <paramref name="least"/>, on a grid whose step is at most top/32.</summary>
    public SizeGrid(JobSizes law, double top, double step, double least = 0)
    {
        Step = step;
        First = (int)(top / 2 / step) - Stencil / 2;
        Weights = new double[(int)(top / step) + Stencil / 2 + 2 - First];
        var rule = new List<WeightedPoint>();
        law.Quadrature(Math.Max(least, top / 2), top, 8 * step, rule);
        foreach (WeightedPoint point in rule)
        {
            Spread(point.Position / step, point.Weight);
            Mass += point.Weight;
        }
    }

    /// <summary>A single service time, which is the grid's first point.</summary>
    public SizeGrid(double service) => (Step, First, Weights, Mass) = (service, 1, [1], 1);

    public double Step { get; }

    /// <summary>The index on the grid of the first weight.</summary>
    public int First { get; }

    public double[] Weights { get; }

    public double Mass { get; }

    /// <summary>Whether the law has no mass in the band.</summary>
    public static bool IsEmpty(JobSizes law, double top) =>
        law.Tail(top / 2) == law.Tail(top) && law.PartialMoment(1, top / 2) == law.PartialMoment(1, top);

    /// <summary>Lagrange's weights of the grid points nearest to a position, and the index of the first.</summary>
    public static int Shares(double position, Span<double> shares)
    {
        int start = (int)position - (Stencil / 2 - 1);
        double total = 0;
        for (int j = 0; j < Stencil; j++)
        {
            double distance = position - (start + j);
            total += shares[j] = position == Math.Floor(position) ? (distance == 0 ? 1 : 0) : Barycentric[j] / distance;
        }

        for (int j = 0; j < Stencil; j++)
        {
            shares[j] /= total;
        }

        return start;
    }

    private static double[] Binomials()
    {
        var row = new double[Stencil];
        row[0] = 1;
        for (int j = 1; j < Stencil; j++)
        {
            row[j] = -row[j - 1] * (Stencil - j) / j;
        }

        return row;
    }

    // Interpolation, transposed.
    private void Spread(double position, double weight)
    {
        Span<double> shares = stackalloc double[Stencil];
        int start = Shares(position, shares) - First;
        for (int j = 0; j < Stencil; j++)
        {
            Weights[start + j] += weight * shares[j];
        }
    }
}
