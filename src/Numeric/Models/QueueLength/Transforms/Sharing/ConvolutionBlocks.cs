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

    private readonly ConcurrentDictionary<(double Width, double SourceWidth, double Distance), double[]?> _blocks = new();
    private readonly ConcurrentDictionary<double, ConvolutionRow> _firstRows = new();
    private int _kept;

    /// <summary>The row of the panel that follows that of <paramref name="before"/>, or of a first panel.</summary>
    public ConvolutionRow Next(ConvolutionRow? before, double from, double width)
    {
        ConcurrentDictionary<double, ConvolutionRow> known = before?.NextByWidth ?? _firstRows;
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
        if (!_blocks.TryGetValue(key, out double[]? block) && _blocks.TryAdd(key, block = Compute(width, sourceWidth, distance)))
        {
            return Interlocked.Increment(ref _kept) <= MostKept ? block : throw WorkMeter.Refusal();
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

        // Lane k of each sum is the part of Gauss node k of the overlap.
        Span<Vector512<double>> sums = stackalloc Vector512<double>[Order * Order];
        Span<Vector512<double>> here = stackalloc Vector512<double>[Order], there = stackalloc Vector512<double>[Order];
        Vector512<double> nodes = Vector512.Create(SizePanel.Nodes), weights = Vector512.Create(SizePanel.Weights);
        foreach ((double size, double mass) in rule)
        {
            double shift = size - distance, from = Math.Max(shift, 0), overlap = Math.Min(width, shift + sourceWidth) - from;
            if (overlap > 0 && mass != 0)
            {
                SizePanel.Basis((nodes * overlap + Vector512.Create(from - shift)) / sourceWidth, weights * (mass * overlap), there);
                SizePanel.Basis((nodes * overlap + Vector512.Create(from)) / width, Vector512<double>.One, here);
                AddOuterProduct(here, there, sums);
            }
        }

        var block = new double[Order * Order];
        for (int i = 0; i < block.Length; i++)
        {
            block[i] = Vector512.Sum(sums[i]) / (width * SizePanel.Weights[i / Order]);
        }

        return block;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddOuterProduct(Span<Vector512<double>> left, Span<Vector512<double>> right, Span<Vector512<double>> sums)
    {
        for (int i = 0; i < Order; i++)
        {
            Vector512<double> factor = left[i];
            Span<Vector512<double>> row = sums.Slice(i * Order, Order);
            for (int j = 0; j < Order; j += 2)
            {
                row[j] = Vector512.MultiplyAddEstimate(factor, right[j], row[j]);
                row[j + 1] = Vector512.MultiplyAddEstimate(factor, right[j + 1], row[j + 1]);
            }
        }
    }
}
