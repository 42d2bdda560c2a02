using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>How many items of each kind a <see cref="BoxSum"/> has.</summary>
internal readonly record struct BoxCounts(int Boxes, int Points, int Edges)
{
    public int Total => Boxes + Points + Edges;
}

/// <summary>
/// A piece of a law, laid out for summing exp(−qx) over it at any q with |q|·<see cref="Width"/> ≤ 4. Where the law is dense it is
/// held as boxes of that width with their moments; where it is sparse, as lone atoms and the ends of long stretches on which
/// the density is even, or a polynomial.
/// </summary>
internal sealed class BoxSum(double width)
{
    /// <summary>The widths past which a polynomial's ends stand for it without loss of digits.</summary>
    public const int LongStretch = 20;

    private const int BoxRows = BoxMoments.Count + 1;
    private const int PointRows = 3;
    private const int EdgeRows = BoxMoments.RulePoints + 1;

    // Blocks of one vector's worth of items, row by row. A box has its centre, then each moment over its factorial; a point its
    // position, mass and jump of density; an edge its position, then the jump of each derivative k times (width/4)^(k + 1).
    private double[] _boxes = [], _points = [], _edges = [];
    private int _boxCount, _pointCount, _edgeCount;

    /// <summary>The length of a box.</summary>
    public double Width { get; } = width;

    /// <summary>How many items there are.</summary>
    public BoxCounts Counts => new(_boxCount, _pointCount, _edgeCount);

    /// <summary>Forgets the items, and keeps their room.</summary>
    public void Clear() => (_boxCount, _pointCount, _edgeCount) = (0, 0, 0);

    /// <summary>Adds a box with moments in (x − <paramref name="centre"/>)/(<see cref="Width"/>/2).</summary>
    public void AddBox(double centre, ReadOnlySpan<double> moments)
    {
        int at = Place(ref _boxes, _boxCount++, BoxRows);
        _boxes[at] = centre;
        for (int k = 0; k < BoxMoments.Count; k++)
        {
            _boxes[at + ((k + 1) * Vector<double>.Count)] = moments[k] * BoxMoments.InverseFactorials[k];
        }
    }

    /// <summary>Adds an atom.</summary>
    public void AddAtom(double position, double mass) => AddPoint(position, mass, 0);

    /// <summary>Adds a stretch of even density that is at least <see cref="Width"/> long.</summary>
    public void AddStretch(double from, double to, double density)
    {
        AddPoint(from, 0, density);
        AddPoint(to, 0, -density);
    }

    /// <summary>
    /// Adds a stretch at least <see cref="LongStretch"/> widths long, on which the density is the polynomial with the given values at
    /// the Gauss nodes. Integration by parts leaves only its derivatives at the two ends.
    /// </summary>
    public void AddStretch(double from, double to, ReadOnlySpan<double> densities)
    {
        Span<double> legendre = stackalloc double[BoxMoments.RulePoints];
        BoxMoments.ToLegendre(densities, legendre);
        int start = Place(ref _edges, _edgeCount++, EdgeRows), end = Place(ref _edges, _edgeCount++, EdgeRows);
        (_edges[start], _edges[end]) = (from, to);
        double ratio = Width / 2 / (to - from), scale = Width / 4;
        for (int k = 0; k < legendre.Length; k++, scale *= ratio)
        {
            // Derivative k of P(n, t) is (n + k)!/(2^k k! (n − k)!) at t = 1, and that times (−1)^(n − k) at t = −1.
            double left = 0, right = 0;
            for (int n = k; n < legendre.Length; n++)
            {
                (left, right) = (left + ((n - k) % 2 == 0 ? legendre[n] : -legendre[n]), right + legendre[n]);
                legendre[n] *= (n + k + 1) * (n - k) / (2.0 * (k + 1));
            }

            int row = (k + 1) * Vector<double>.Count;
            (_edges[start + row], _edges[end + row]) = (scale * left, -scale * right);
        }
    }

    /// <summary>Adds the first so many items of another sum of the same width, times a weight.</summary>
    public void Add(BoxSum other, BoxCounts counts, double weight)
    {
        Copy(other._boxes, counts.Boxes, ref _boxes, _boxCount, BoxRows, weight);
        Copy(other._points, counts.Points, ref _points, _pointCount, PointRows, weight);
        Copy(other._edges, counts.Edges, ref _edges, _edgeCount, EdgeRows, weight);
        (_boxCount, _pointCount, _edgeCount) = (_boxCount + counts.Boxes, _pointCount + counts.Points, _edgeCount + counts.Edges);
    }

    /// <summary>∫ exp(−qx) dB and ∫ x exp(−qx) dB over the first so many items.</summary>
    public (Complex Plain, Complex Sized) Sum(Complex q, BoxCounts counts)
    {
        (Complex plain, Complex sized) = counts.Boxes > 0 ? SumBoxes(q, counts.Boxes) : default;
        (Complex plainPoints, Complex sizedPoints) = counts.Points > 0 ? SumPoints(q, counts.Points) : default;
        (Complex plainEdges, Complex sizedEdges) = counts.Edges > 0 ? SumEdges(q, counts.Edges) : default;
        return (plain + plainPoints + plainEdges, sized + sizedPoints + sizedEdges);
    }

    private static void Copy(double[] source, int count, ref double[] target, int first, int rows, double weight)
    {
        for (int i = count - 1; i >= 0; i--)
        {
            int from = Place(ref source, i, rows), to = Place(ref target, first + i, rows);
            target[to] = source[from];
            for (int offset = Vector<double>.Count; offset < rows * Vector<double>.Count; offset += Vector<double>.Count)
            {
                target[to + offset] = weight * source[from + offset];
            }
        }
    }

    private static int Place(ref double[] blocks, int index, int rows)
    {
        (int block, int lane) = Math.DivRem(index, Vector<double>.Count);
        int length = rows * Vector<double>.Count;
        if ((block + 1) * length > blocks.Length)
        {
            // Readers on other threads may hold the old array: it stays right for the items they know of.
            double[] larger = new double[Math.Max(2 * blocks.Length, (block + 1) * length)];
            blocks.CopyTo(larger, 0);
            Volatile.Write(ref blocks, larger);
        }

        return (block * length) + lane;
    }

    // exp(−qx) in the first `count` lanes, and 0 in the rest.
    private static (Vector<double> Real, Vector<double> Imaginary) Decay(Complex q, Vector<double> x, int count)
    {
        Vector<long> live = Vector.LessThan(Vector<long>.Indices, new Vector<long>(count));
        x = Vector.ConditionalSelect(live, x, Vector<double>.Zero);
        Vector<double> modulus = Vector.ConditionalSelect(live, Vector.Exp(Vector.Max(x * -q.Real, new(-700.0))), Vector<double>.Zero);
        (Vector<double> sin, Vector<double> cos) = Vector.SinCos(x * -q.Imaginary);
        return (modulus * cos, modulus * sin);
    }

    private static Complex Total(Vector<double> real, Vector<double> imaginary) => new(Vector.Sum(real), Vector.Sum(imaginary));

    private void AddPoint(double position, double mass, double jump)
    {
        int at = Place(ref _points, _pointCount++, PointRows);
        (_points[at], _points[at + Vector<double>.Count], _points[at + (2 * Vector<double>.Count)]) = (position, mass, jump);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Complex Plain, Complex Sized) SumBoxes(Complex q, int count)
    {
        int lanes = Vector<double>.Count;
        double radius = Width / 2;
        Complex z = q * -radius;
        Vector<double> twice = new(2 * z.Real), norm = new(-Elementary.Norm(z));
        double[] blocks = _boxes;
        Vector<double> plainRe = default, plainIm = default, sizedRe = default, sizedIm = default;
        for (int first = 0, at = 0; first < count; first += lanes, at += BoxRows * lanes)
        {
            // Within a box, a = ∫ exp(zt) dB and b = ∫ t exp(zt) dB: a power series and its derivative, by Goertzel's recurrence.
            Vector<double> a0 = default, a1 = default, b0 = default, b1 = default, order = new(BoxMoments.Count), higher = default;
            for (int row = at + (BoxMoments.Count * lanes); row > at; row -= lanes)
            {
                Vector<double> term = new(blocks, row);
                (a0, a1) = (Vector.MultiplyAddEstimate(twice, a0, Vector.MultiplyAddEstimate(norm, a1, term)), a0);
                (b0, b1) = (Vector.MultiplyAddEstimate(twice, b0, Vector.MultiplyAddEstimate(norm, b1, order * higher)), b0);
                (order, higher) = (order - Vector<double>.One, term);
            }

            Vector<double> aRe = a0 - (a1 * z.Real), aIm = a1 * z.Imaginary, bRe = b0 - (b1 * z.Real), bIm = b1 * z.Imaginary;
            Vector<double> centre = new(blocks, at);
            (Vector<double> eRe, Vector<double> eIm) = Decay(q, centre, count - first);
            (bRe, bIm) = ((centre * aRe) + (radius * bRe), (centre * aIm) + (radius * bIm));
            plainRe += (eRe * aRe) - (eIm * aIm);
            plainIm += (eRe * aIm) + (eIm * aRe);
            sizedRe += (eRe * bRe) - (eIm * bIm);
            sizedIm += (eRe * bIm) + (eIm * bRe);
        }

        return (Total(plainRe, plainIm), Total(sizedRe, sizedIm));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Complex Plain, Complex Sized) SumEdges(Complex q, int count)
    {
        // An edge gives exp(−qx)·w·Σ cₖ wᵏ with w = 4/(q·width), and minus the derivative of that in q.
        int lanes = Vector<double>.Count;
        Complex inverse = Elementary.Reciprocal(q), w = inverse * (4 / Width);
        Vector<double> twice = new(2 * w.Real), norm = new(-Elementary.Norm(w));
        double[] blocks = _edges;
        Vector<double> plainRe = default, plainIm = default, sizedRe = default, sizedIm = default, slopeRe = default, slopeIm = default;
        for (int first = 0, at = 0; first < count; first += lanes, at += EdgeRows * lanes)
        {
            Vector<double> a0 = default, a1 = default, b0 = default, b1 = default, x = new(blocks, at);
            for (int order = BoxMoments.RulePoints; order > 0; order--)
            {
                Vector<double> term = new(blocks, at + (order * lanes));
                (a0, a1) = (Vector.MultiplyAddEstimate(twice, a0, Vector.MultiplyAddEstimate(norm, a1, term)), a0);
                (b0, b1) = (Vector.MultiplyAddEstimate(twice, b0, Vector.MultiplyAddEstimate(norm, b1, term * order)), b0);
            }

            (Vector<double> eRe, Vector<double> eIm) = Decay(q, x, count - first);
            (a0, a1, b0, b1) = (a0 - (a1 * w.Real), a1 * w.Imaginary, b0 - (b1 * w.Real), b1 * w.Imaginary);
            Vector<double> re = (eRe * a0) - (eIm * a1), im = (eRe * a1) + (eIm * a0);
            (plainRe, plainIm, sizedRe, sizedIm) = (plainRe + re, plainIm + im, sizedRe + (x * re), sizedIm + (x * im));
            (slopeRe, slopeIm) = (slopeRe + ((eRe * b0) - (eIm * b1)), slopeIm + ((eRe * b1) + (eIm * b0)));
        }

        return (w * Total(plainRe, plainIm), w * (Total(sizedRe, sizedIm) + (Total(slopeRe, slopeIm) * inverse)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Complex Plain, Complex Sized) SumPoints(Complex q, int count)
    {
        // A point gives exp(−qx)(mass + jump/q), and minus the derivative of that in q.
        int lanes = Vector<double>.Count;
        Complex inverse = Elementary.Reciprocal(q);
        double[] blocks = _points;
        Vector<double> plainRe = default, plainIm = default, sizedRe = default, sizedIm = default, jumpRe = default, jumpIm = default;
        for (int first = 0, at = 0; first < count; first += lanes, at += PointRows * lanes)
        {
            Vector<double> x = new(blocks, at), mass = new(blocks, at + lanes), jump = new(blocks, at + (2 * lanes));
            (Vector<double> eRe, Vector<double> eIm) = Decay(q, x, count - first);
            Vector<double> edgeRe = jump * ((eRe * inverse.Real) - (eIm * inverse.Imaginary));
            Vector<double> edgeIm = jump * ((eRe * inverse.Imaginary) + (eIm * inverse.Real));
            Vector<double> re = (mass * eRe) + edgeRe, im = (mass * eIm) + edgeIm;
            (plainRe, plainIm, sizedRe, sizedIm) = (plainRe + re, plainIm + im, sizedRe + (x * re), sizedIm + (x * im));
            (jumpRe, jumpIm) = (jumpRe + edgeRe, jumpIm + edgeIm);
        }

        return (Total(plainRe, plainIm), Total(sizedRe, sizedIm) + (Total(jumpRe, jumpIm) * inverse));
    }
}
