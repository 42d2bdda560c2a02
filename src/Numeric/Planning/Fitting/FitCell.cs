namespace PsSymbolic.Numeric;

/// <summary>One polynomial on a box, held against every sample in the box that did not go into it.</summary>
internal sealed class FitCell
{
    // How far the worst miss anywhere may exceed the worst one seen. On a line each gap between nodes has a check, which sees a third
    // of a jump there. In more dimensions the checks are scattered. The tests of random kinks and jumps hold both factors.
    private const double LineSafety = 3, BoxSafety = 6;

    // Beyond this ratio of its values a piece fits their logarithm, so that its error is relative.
    private const double MostPlainRatio = 1.5;

    // The share of the tolerance that dropping terms and digits may take, before the safety factor.
    private const double TrimmedShare = 0.3;

    private static readonly double[] Irrationals = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];

    public FitCell(FitBox box, int[] counts, IEnumerable<FitSample> earlier, FitSampler sampler, double demand, double tolerance)
    {
        (Box, Counts) = (box, counts);
        int size = ChebyshevGrid.Size(counts);
        FitSample[] kept = [.. earlier.Where(sample => box.Holds(sample) && sample.Meets(demand))];
        FitSample[] fresh = sampler.At([.. Enumerable.Range(0, size).Select(Node), .. CheckPoints(size, kept)], demand);
        FitSample[] nodes = fresh[..size];
        Samples = [.. fresh.Union(kept)];
        Checks = Samples.Except(nodes).Count();
        Noise = Samples.Max(sample => sample.Noise);
        IsMixed = Samples.Exists(sample => sample.Kind != nodes[0].Kind);
        if (IsMixed || Math.Abs(nodes[0].Kind) != 1)
        {
            Piece = PieceTable.Constant(box, IsMixed ? double.NaN : nodes[0].Value);
            Miss = IsMixed || !nodes[0].IsKnown ? double.PositiveInfinity : 0;
            return;
        }

        double least = Samples.Min(sample => Math.Abs(sample.Value));
        bool isPlain = Samples.TrueForAll(sample => Math.Abs(sample.Value) <= MostPlainRatio * least);
        var grid = new ChebyshevGrid(counts, Array.ConvertAll(nodes, node => isPlain ? node.Value : Math.Log(Math.Abs(node.Value))));
        double unit = isPlain ? least : 1;
        Spectra = [.. counts.Select((_, axis) => Array.ConvertAll(grid.Spectrum(axis), term => term / unit))];

        // A polynomial that is far from the tolerance needs fewer digits.
        double residual = counts.Select((_, axis) => Residual(axis)).DefaultIfEmpty().Max();
        double reach = Math.Max(Math.Max(tolerance, Noise), residual > 100 * tolerance ? 6 * residual : 0);
        Piece = PieceTable.Piece(box, isPlain ? 0 : nodes[0].Kind, grid.Polynomial(unit * TrimmedShare * reach / Safety));
        (Miss, Worst) = Samples.Select(sample => (Math.Abs((PieceTable.At(Piece, box.Axes, sample.Point) / sample.Value) - 1), sample))
            .MaxBy(pair => pair.Item1);
    }

    public FitBox Box { get; }

    /// <summary>The nodes along each axis.</summary>
    public int[] Counts { get; }

    public List<FitSample> Samples { get; }

    /// <summary>How many samples did not go into the polynomial.</summary>
    public int Checks { get; }

    /// <summary>Whether the samples are of several kinds, so that there is no polynomial.</summary>
    public bool IsMixed { get; }

    /// <summary>Its part of a <see cref="PieceTable"/>.</summary>
    public double[] Piece { get; }

    /// <summary>The worst relative distance from a sample.</summary>
    public double Miss { get; }

    /// <summary>The sample that is missed by that; null without a polynomial.</summary>
    public FitSample? Worst { get; }

    /// <summary>The widest relative error of a sample.</summary>
    public double Noise { get; }

    public double Safety => Counts.Length > 1 ? BoxSafety : LineSafety;

    /// <summary>The relative distance from the true function, on the safe side.</summary>
    public double Error => (Safety * Miss) + Noise;

    /// <summary>The axis along which <see cref="Parts"/> lie.</summary>
    public int Axis { get; set; }

    /// <summary>The cells that replace this one, ascending; none if it stands.</summary>
    public FitCell[] Parts { get; set; } = [];

    /// <summary>For each axis, the relative size of the terms by degree; null without a polynomial.</summary>
    private double[][]? Spectra { get; }

    /// <summary>The relative size of the last two terms along an axis, or of those so many degrees before.</summary>
    public double Residual(int axis, int before = 0) =>
        Spectra?[axis] is { Length: > 2 } terms ? Math.Max(terms[^(before + 1)], terms[^(before + 2)]) : 0;

    private double[] Node(int entry) => Box.At(axis => (1 + Chebyshev.Node(ChebyshevGrid.Place(Counts, entry, axis), Counts[axis])) / 2);

    /// <summary>On a line, the ends and a point between each two nodes. In a box, the corners and points that crowd to the faces.</summary>
    private IEnumerable<double[]> CheckPoints(int nodes, FitSample[] kept) => Counts.Length switch
    {
        0 => [],
        1 => Enumerable.Range(0, nodes + 1).Where(i => i % nodes == 0 || !HasCheck(i, nodes, kept))
            .Select(i => Box.At(_ => Crowded((double)i / nodes))),
        _ => Enumerable.Range(0, 1 << Counts.Length).Select(corner => Box.At(axis => (corner >> axis) & 1))
            .Concat(Enumerable.Range(1, 16 + (nodes / 3)).Select(i => Box.At(axis => Crowded(i * Irrationals[axis] % 1)))),
    };

    /// <summary>Whether a sample lies in the middle third of a gap between nodes.</summary>
    private bool HasCheck(int gap, int nodes, FitSample[] samples)
    {
        FitBox third = Box.Slice(0, Box.Along(0, Crowded((gap - (1 / 6.0)) / nodes)), Box.Along(0, Crowded((gap + (1 / 6.0)) / nodes)));
        return Array.Exists(samples, third.Holds);
    }

    private static double Crowded(double share) => (1 - double.CosPi(share)) / 2;
}
