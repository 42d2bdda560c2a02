using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>What the convolution with a size law gives on the last panel of a mesh.</summary>
/// <param name="From">The panel's start.</param>
/// <param name="Width">Its width.</param>
/// <param name="Before">The row of the panel before.</param>
/// <param name="Tail">The law's tail at its start.</param>
/// <param name="Blocks">The matrices from itself and then from each earlier panel, as far back as any size reaches.</param>
internal sealed record ConvolutionRow(double From, double Width, ConvolutionRow? Before, double Tail, double[][] Blocks)
{
    public ConcurrentDictionary<double, ConvolutionRow> NextByWidth { get; } = new(1, 1);
}

/// <summary>
/// Convolution with a size law, as matrices between the polynomials on two panels. They do not depend on s, and panels of the same
/// widths and distance share one. Safe across threads.
/// </summary>
internal sealed class ConvolutionBlocks(JobSizes law)
{
    private const int Order = SizePanel.Order, MostKept = 400_000;

    private readonly ConcurrentDictionary<(double Width, double SourceWidth, double Distance), double[]?> blocks = new();
    private readonly ConcurrentDictionary<double, ConvolutionRow> firstRows = new();
    private int kept;

    /// <summary>The row of the panel that follows that of <paramref name="before"/>, or of a first panel.</summary>
    public ConvolutionRow Next(ConvolutionRow? before, double from, double width)
    {
        ConcurrentDictionary<double, ConvolutionRow> known = before?.NextByWidth ?? firstRows;
        if (known.TryGetValue(width, out ConvolutionRow? row))
        {
            return row;
        }

        List<double[]> reached = [Between(width, width, 0)!];
        for (ConvolutionRow? source = before; source is not null && Between(width, source.Width, from - source.From) is double[] block;)
        {
            reached.Add(block);
            source = source.Before;
        }

        return known.GetOrAdd(width, new ConvolutionRow(from, width, before, law.Tail(from), [.. reached]));
    }

    /// <summary>
    /// Row i, column j: the projection on node i of ∫ ℓⱼ(v − x) dB(x), where ℓⱼ is a Lagrange polynomial of the source panel.
    /// Null where no size is large enough to reach that far.
    /// </summary>
    private double[]? Between(double width, double sourceWidth, double distance)
    {
        var key = (width, sourceWidth, distance);
        if (!blocks.TryGetValue(key, out double[]? block) && blocks.TryAdd(key, block = Compute(width, sourceWidth, distance)))
        {
            return Interlocked.Increment(ref kept) <= MostKept
                ? block
                : throw new LimitExceededException(
                    "Under PS, these initial jobs and this time are past the limit of memory for this size law. Simulate the " +
                    "queue instead.");
        }

        return block;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

        Span<Vector512<double>> rows = stackalloc Vector512<double>[Order];
        Span<double> here = stackalloc double[Order];
        foreach ((double size, double mass) in rule)
        {
            double shift = size - distance, from = Math.Max(shift, 0), overlap = Math.Min(width, shift + sourceWidth) - from;
            for (int k = 0; k < Order && overlap > 0 && mass != 0; k++)
            {
                double point = overlap * SizePanel.Nodes[k];
                Vector512<double> there = SizePanel.Basis((from - shift + point) / sourceWidth) * (mass * overlap * SizePanel.Weights[k]);
                SizePanel.Basis((from + point) / width).CopyTo(here);
                for (int i = 0; i < Order; i++)
                {
                    rows[i] += there * here[i];
                }
            }
        }

        var block = new double[Order * Order];
        for (int i = 0; i < Order; i++)
        {
            (rows[i] / (width * SizePanel.Weights[i])).CopyTo(block, i * Order);
        }

        return block;
    }
}
