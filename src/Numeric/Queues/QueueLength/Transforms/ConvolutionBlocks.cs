using System.Collections.Concurrent;

namespace PsSymbolic.Numeric;

/// <summary>
/// Convolution with a size law, as matrices between the polynomials on two panels. They do not depend on s, and panels of the same
/// widths and distance share one. Safe across threads.
/// </summary>
internal sealed class ConvolutionBlocks(JobSizes law)
{
    private const int Order = SizePanel.Order, MostKept = 200_000;

    private readonly ConcurrentDictionary<(double Width, double SourceWidth, double Distance), double[]?> blocks = new();
    private readonly ConcurrentDictionary<(double From, double Width), double[]> tails = new();
    private int kept;

    /// <summary>The law's tail, projected on a panel's nodes.</summary>
    public double[] Tails(double from, double width) => tails.GetOrAdd(
        (from, width),
        static (key, law) =>
        {
            var panel = new SizePanel(law, key.From, key.From + key.Width);
            return Array.ConvertAll(panel.Tails, tail => tail + panel.TailAfter);
        },
        law);

    /// <summary>
    /// Row i, column j: the projection on node i of ∫ ℓⱼ(v − x) dB(x), where ℓⱼ is a Lagrange polynomial of the source panel.
    /// Null where no size is large enough to reach that far.
    /// </summary>
    public double[]? Between(double from, double width, double sourceFrom, double sourceWidth)
    {
        var key = (width, sourceWidth, from - sourceFrom);
        if (!blocks.TryGetValue(key, out double[]? block))
        {
            block = Compute(width, sourceWidth, from - sourceFrom);
            if (Volatile.Read(ref kept) < MostKept && blocks.TryAdd(key, block))
            {
                Interlocked.Increment(ref kept);
            }
        }

        return block;
    }

    private double[]? Compute(double width, double sourceWidth, double distance)
    {
        if (distance > sourceWidth && law.Tail(distance - sourceWidth) < 1e-19)
        {
            return null;
        }

        // The overlap of the two panels is linear in the size x between these four sizes, so the integrand has degree 15 there.
        Span<double> ends = [distance - sourceWidth, distance, distance + width - sourceWidth, distance + width];
        ends.Sort();
        var rule = new List<WeightedPoint>();
        for (int k = 0; k < 3; k++)
        {
            double from = Math.Max(ends[k], 0), to = ends[k + 1];
            if (to > from)
            {
                law.Quadrature(from, to, to - from, rule);
            }
        }

        var block = new double[Order * Order];
        Span<double> here = stackalloc double[Order], there = stackalloc double[Order];
        foreach ((double size, double mass) in rule)
        {
            double shift = size - distance, from = Math.Max(shift, 0), overlap = Math.Min(width, shift + sourceWidth) - from;
            for (int k = 0; k < Order && overlap > 0 && mass != 0; k++)
            {
                double point = overlap * SizePanel.Nodes[k];
                SizePanel.Basis((from + point) / width, here);
                SizePanel.Basis((from - shift + point) / sourceWidth, there);
                for (int i = 0; i < Order; i++)
                {
                    double weight = mass * overlap / width * SizePanel.Weights[k] * here[i] / SizePanel.Weights[i];
                    for (int j = 0; j < Order; j++)
                    {
                        block[i * Order + j] += weight * there[j];
                    }
                }
            }
        }

        return block;
    }
}
