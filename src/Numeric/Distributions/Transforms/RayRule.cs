using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// The transform of an analytic density for Re q ≥ 0, by the trapezoid rule in ln x along a ray turned against arg q, where
/// exp(−qx) decays instead of oscillating. One rule serves every q: nodes with a small |qx| enter through their moments, and
/// those that exp(−qx) kills through their mass, so that a value takes some fifty exponentials.
/// </summary>
internal sealed class RayRule
{
    private const int HeadOrders = 12;
    private const int Block = 8;
    private const double HeadReach = 0.125;

    private readonly double _first, _step;
    private readonly Complex _turn;
    private readonly int _count;
    private readonly Lazy<RayRule>? _longer;
    private readonly double[] _radii, _weightsRe, _weightsIm;

    // For each block of nodes: Σ w (|x|/|x at its start|)^k over the nodes before it, and Σ w and Σ w |x| from it on.
    private readonly Complex[] _heads, _masses, _means;

    /// <param name="logDensity">The density of ln S at a complex point.</param>
    /// <param name="from">The ln x below which the law has no mass that counts.</param>
    /// <param name="to">The ln x above which it has no second moment that counts, or falls as a plain power.</param>
    /// <param name="angle">How far to turn, at most π/4. The density must stay of modest size up to twice this angle.</param>
    /// <param name="tailIndex">The α of a tail that falls as x^−α.</param>
    public RayRule(Func<Complex, Complex> logDensity, double from, double to, double angle, double tailIndex = double.PositiveInfinity)
    {
        // The rule's error is exp(−2π·angle/step). A step of few bits makes every node exact.
        int exponent = Math.ILogB(angle / 7) - 4;
        _step = Math.ScaleB(Math.Floor(Math.ScaleB(angle / 7, -exponent)), exponent);
        _first = _step * Math.Floor(from / _step);
        int blocks = (int)Math.Ceiling((to - _first) / _step / Block);
        _count = blocks * Block;

        // A power tail matters out to 1/|q|. The rare q that pass the end get a rule that runs on until the tail underflows.
        double farthest = 660 / Math.Max(1, tailIndex);
        _longer = to < farthest ? new(() => new RayRule(logDensity, from, farthest, angle, tailIndex)) : null;
        _turn = Complex.FromPolarCoordinates(1, -angle);
        (_radii, _weightsRe, _weightsIm) = (new double[_count + 1], new double[_count], new double[_count]);
        for (int j = 0; j < _count; j++)
        {
            Complex weight = _step * logDensity(new(_first + (j * _step), -angle));
            (_radii[j], _weightsRe[j], _weightsIm[j]) = (Math.Exp(_first + (j * _step)), weight.Real, weight.Imaginary);
        }

        _radii[_count] = Math.Exp(_first + (_count * _step));
        (_heads, _masses, _means) = (new Complex[(blocks + 1) * HeadOrders], new Complex[blocks + 1], new Complex[blocks + 1]);
        _masses[blocks] = Weight(_count - 1) / Elementary.ExpMinusOne(tailIndex * _step);
        _means[blocks] = tailIndex > 1 ? Weight(_count - 1) * _radii[_count - 1] / Elementary.ExpMinusOne((tailIndex - 1) * _step) : 0;
        for (int block = blocks - 1; block >= 0; block--)
        {
            (Complex mass, Complex mean) = BlockSums(block);
            (_masses[block], _means[block]) = (_masses[block + 1] + mass, _means[block + 1] + mean);
        }

        for (int block = 0; block < blocks; block++)
        {
            ExtendHead(block);
        }
    }

    /// <summary>The transform at <paramref name="q"/>.</summary>
    public TransformValue At(Complex q) =>
        _longer is not null && q != 0 && q.Size * _radii[_count] < 100 ? _longer.Value.At(q)
        : q.Imaginary < 0 ? Upper(Complex.Conjugate(q)).Conjugate()
        : Upper(q);

    private Complex Weight(int node) => new(_weightsRe[node], _weightsIm[node]);

    private (Complex Mass, Complex Mean) BlockSums(int block)
    {
        Complex mass = 0, mean = 0;
        for (int j = block * Block; j < (block + 1) * Block; j++)
        {
            (mass, mean) = (mass + Weight(j), mean + (Weight(j) * _radii[j]));
        }

        return (mass, mean);
    }

    private void ExtendHead(int block)
    {
        Span<Complex> next = _heads.AsSpan((block + 1) * HeadOrders, HeadOrders);
        double end = _radii[(block + 1) * Block];
        for (int j = block * Block; j < (block + 1) * Block; j++)
        {
            Complex term = Weight(j);
            for (int k = 0; k < HeadOrders; k++, term *= _radii[j] / end)
            {
                next[k] += term;
            }
        }

        double power = 1;
        for (int k = 0; k < HeadOrders; k++, power *= _radii[block * Block] / end)
        {
            next[k] += _heads[(block * HeadOrders) + k] * power;
        }
    }

    private int BlockAt(double radius) => (int)Math.Clamp((Math.Log(radius) - _first) / (_step * Block), 0, _count / Block);

    private TransformValue Upper(Complex q)
    {
        if (q == 0)
        {
            return new(1, 0, 0, 0);
        }

        // Along the ray qx = p|x|. The head takes |qx| up to 1/8 by a series, and the nodes up to |qx| = 1 take one each.
        Complex p = q * _turn;
        double modulus = q.Magnitude;
        int start = BlockAt(HeadReach / modulus), stop = Math.Clamp(BlockAt(42 / Math.Max(p.Real, 1e-300)) + 1, start, _count / Block);
        double reach = _radii[start * Block];
        ReadOnlySpan<Complex> head = _heads.AsSpan(start * HeadOrders, HeadOrders);
        Complex z = start == 0 ? 0 : -p * reach, remainder = 0, slope = 0;
        for (int k = HeadOrders - 1; k >= 2; k--)
        {
            remainder = (remainder + head[k]) * (z * (1.0 / k));
            slope = (slope + head[k]) * (z * (1.0 / (k - 1)));
        }

        remainder *= z;
        Complex complement = -((z * head[1]) + remainder);
        TransformValue total = new TransformValue(head[0] - complement, complement, remainder, -reach * slope)
            + Nodes(p, modulus, start * Block, stop * Block);
        if (start < _count / Block)
        {
            total += new TransformValue(0, _masses[stop], (p * _means[stop]) - _masses[stop], _means[stop]);
        }
        else
        {
            total += new TransformValue(_masses[stop], 0, 0, 0);
        }

        return total with { Slope = total.Slope * _turn };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TransformValue Nodes(Complex p, double modulus, int from, int to)
    {
        Vector<double> valueRe = default, valueIm = default, lostRe = default, lostIm = default;
        Vector<double> restRe = default, restIm = default, slopeRe = default, slopeIm = default, one = Vector<double>.One;
        for (int j = from; j < to; j += Vector<double>.Count)
        {
            // With z = qx: e = exp(−z), c = 1 − e and r = z − c.
            Vector<double> x = new(_radii, j), zRe = x * p.Real, zIm = x * p.Imaginary, eRe, eIm, cRe, cIm, rRe, rIm;
            if (modulus * _radii[j + Vector<double>.Count - 1] <= 0.75)
            {
                (rRe, rIm) = (one, Vector<double>.Zero);
                for (int k = 17; k >= 3; k--)
                {
                    double share = 1.0 / k;
                    (rRe, rIm) = (one - (share * ((rRe * zRe) - (rIm * zIm))), -share * ((rRe * zIm) + (rIm * zRe)));
                }

                Vector<double> halfRe = 0.5 * ((zRe * zRe) - (zIm * zIm)), halfIm = zRe * zIm;
                (rRe, rIm) = ((rRe * halfRe) - (rIm * halfIm), (rRe * halfIm) + (rIm * halfRe));
                (cRe, cIm) = (zRe - rRe, zIm - rIm);
                (eRe, eIm) = (one - cRe, -cIm);
            }
            else
            {
                Vector<double> decay = Vector.Exp(Vector.Max(-zRe, new(-700.0)));
                (Vector<double> sin, Vector<double> cos) = Vector.SinCos(zIm);
                (eRe, eIm) = (decay * cos, -decay * sin);
                (cRe, cIm) = (one - eRe, -eIm);
                (rRe, rIm) = (zRe - cRe, zIm - cIm);
            }

            Vector<double> wRe =
                new(_weightsRe, j), wIm = new(_weightsIm, j), re = (wRe * cRe) - (wIm * cIm), im = (wRe * cIm) + (wIm * cRe);
            (valueRe, valueIm) = (valueRe + ((wRe * eRe) - (wIm * eIm)), valueIm + ((wRe * eIm) + (wIm * eRe)));
            (restRe, restIm) = (restRe + ((wRe * rRe) - (wIm * rIm)), restIm + ((wRe * rIm) + (wIm * rRe)));
            (lostRe, lostIm, slopeRe, slopeIm) = (lostRe + re, lostIm + im, slopeRe + (x * re), slopeIm + (x * im));
        }

        return new(
            new(Vector.Sum(valueRe), Vector.Sum(valueIm)),
            new(Vector.Sum(lostRe), Vector.Sum(lostIm)),
            new(Vector.Sum(restRe), Vector.Sum(restIm)),
            new(Vector.Sum(slopeRe), Vector.Sum(slopeIm)));
    }
}
