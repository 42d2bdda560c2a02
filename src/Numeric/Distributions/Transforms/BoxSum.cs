using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// A piece of a law, laid out for summing exp(−qx) over it at any q with |q|·<see cref="Width"/> ≤ 4. Where the law is dense it is
/// held as boxes of that width with their moments; where it is sparse, as lone atoms and the ends of long even stretches.
/// </summary>
internal sealed class BoxSum(double width)
{
    private const int BoxRows = BoxMoments.Count + 1;
    private const int PointRows = 3;

    // Blocks of one vector's worth of items, row by row: the centres and then each moment; or position, mass and jump of density.
    private double[] boxes = [], points = [];

    /// <summary>The length of a box.</summary>
    public double Width { get; } = width;

    /// <summary>How many boxes there are.</summary>
    public int Boxes { get; private set; }

    /// <summary>How many lone points there are.</summary>
    public int Points { get; private set; }

    /// <summary>Forgets the items, and keeps their room.</summary>
    public void Clear() => (Boxes, Points) = (0, 0);

    /// <summary>Adds a box with moments in (x − <paramref name="centre"/>)/(<see cref="Width"/>/2).</summary>
    public void AddBox(double centre, ReadOnlySpan<double> moments)
    {
        int at = Place(ref boxes, Boxes++, BoxRows);
        boxes[at] = centre;
        for (int k = 0; k < BoxMoments.Count; k++)
        {
            boxes[at + ((k + 1) * Vector<double>.Count)] = moments[k];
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

    /// <summary>Adds all the items of another sum of the same width, times a weight.</summary>
    public void Add(BoxSum other, double weight)
    {
        int lanes = Vector<double>.Count;
        Span<double> moments = stackalloc double[BoxMoments.Count];
        for (int i = 0; i < other.Boxes; i++)
        {
            int at = Place(ref other.boxes, i, BoxRows);
            for (int k = 0; k < moments.Length; k++)
            {
                moments[k] = weight * other.boxes[at + ((k + 1) * lanes)];
            }

            AddBox(other.boxes[at], moments);
        }

        for (int i = 0; i < other.Points; i++)
        {
            int at = Place(ref other.points, i, PointRows);
            AddPoint(other.points[at], weight * other.points[at + lanes], weight * other.points[at + (2 * lanes)]);
        }
    }

    /// <summary>∫ exp(−qx) dB and ∫ x exp(−qx) dB over the first so many boxes and points.</summary>
    public (Complex Plain, Complex Sized) Sum(Complex q, int boxCount, int pointCount)
    {
        (Complex plain, Complex sized) = boxCount > 0 ? SumBoxes(q, boxCount) : default;
        (Complex plainPoints, Complex sizedPoints) = pointCount > 0 ? SumPoints(q, pointCount) : default;
        return (plain + plainPoints, sized + sizedPoints);
    }

    private static int Place(ref double[] blocks, int index, int rows)
    {
        (int block, int lane) = Math.DivRem(index, Vector<double>.Count);
        int length = rows * Vector<double>.Count;
        if ((block + 1) * length > blocks.Length)
        {
            // Readers on other threads may hold the old array: it stays right for the items they know of.
            double[] larger = new double[2 * (block + 1) * length];
            blocks.CopyTo(larger, 0);
            Volatile.Write(ref blocks, larger);
        }

        return (block * length) + lane;
    }

    // exp(−qx) in the first `count` lanes, and 0 in the rest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
        int at = Place(ref points, Points++, PointRows);
        (points[at], points[at + Vector<double>.Count], points[at + (2 * Vector<double>.Count)]) = (position, mass, jump);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Complex Plain, Complex Sized) SumBoxes(Complex q, int count)
    {
        int lanes = Vector<double>.Count;
        double radius = Width / 2;
        Span<Complex> powers = stackalloc Complex[BoxMoments.Count];
        powers[0] = 1;
        for (int k = 1; k < powers.Length; k++)
        {
            powers[k] = powers[k - 1] * (q * (-radius / k));
        }

        double[] blocks = boxes;
        Vector<double> plainRe = default, plainIm = default, sizedRe = default, sizedIm = default;
        for (int first = 0, at = 0; first < count; first += lanes, at += BoxRows * lanes)
        {
            // Within a box: a = ∫ exp(−q·radius·t) dB and b = ∫ t exp(−q·radius·t) dB, by Taylor's series.
            Vector<double> aRe = default, aIm = default, bRe = default, bIm = default, higher = default;
            for (int k = BoxMoments.Count - 1; k >= 0; k--)
            {
                Vector<double> moment = new(blocks, at + ((k + 1) * lanes)), re = new(powers[k].Real), im = new(powers[k].Imaginary);
                (aRe, aIm) = (Vector.MultiplyAddEstimate(moment, re, aRe), Vector.MultiplyAddEstimate(moment, im, aIm));
                (bRe, bIm) = (Vector.MultiplyAddEstimate(higher, re, bRe), Vector.MultiplyAddEstimate(higher, im, bIm));
                higher = moment;
            }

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
    private (Complex Plain, Complex Sized) SumPoints(Complex q, int count)
    {
        // A point gives exp(−qx)(mass + jump/q), and minus the derivative of that in q.
        int lanes = Vector<double>.Count;
        Complex inverse = 1 / q;
        double[] blocks = points;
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
