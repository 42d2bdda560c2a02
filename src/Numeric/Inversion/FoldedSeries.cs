using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Evaluates a transform at neighbouring nodes of a line, and gives the absolute error of each value.</summary>
internal delegate void BatchTransform(ReadOnlySpan<Complex> s, Span<Complex> values, Span<double> errors);

/// <summary>
/// Inverts the transform of a real function that is smooth between the multiples of a spacing, as well on a jump or kink as between
/// them. With a period of whole spacings, the terms fall into classes that turn alike at every multiple, and <see cref="LatticeFold"/>
/// sums each class to infinity. Far from the origin only a band of classes around each harmonic counts, so the work does not grow with
/// the time. It keeps the transform's values. Not safe across threads.
/// </summary>
internal sealed class FoldedSeries
{
    private readonly BatchTransform _transform;
    private readonly double _spacing;
    private readonly long _classes;
    private readonly BromwichLine _line;

    // Each holds the nodes from a band below one harmonic to a band above it; the first has only those above 0.
    private readonly List<(Complex[] Values, double[] Errors)> _harmonics = [];
    private SpectralFilter _filter;

    /// <param name="time">The latest time that will be asked for.</param>
    /// <param name="spacing">The lattice.</param>
    /// <param name="shift">The function grows no faster than exp(shift · t).</param>
    /// <param name="fine">Whether more than five digits are wanted.</param>
    /// <param name="width">How far from a harmonic, in angular frequency, its peak may lie.</param>
    /// <param name="transform">The transform, asked for at ascending nodes above the real axis.</param>
    public FoldedSeries(double time, double spacing, double shift, bool fine, double width, BatchTransform transform)
    {
        // A longer period lowers the round-off, and a shorter one the work.
        double span = Math.Max(time, spacing), stretch = !fine ? 4 : time < 16 * spacing ? 14 : 6;
        (_spacing, _transform, _classes) = (spacing, transform, (long)Math.Ceiling(stretch * span / (2 * spacing)));
        _line = new BromwichLine(2 * _classes * spacing, fine ? 38 : 24, shift);
        _filter = _line.FilterFor(span, 0.8 * span).After((int)Math.Min(_classes, width / _line.Spacing));
    }

    /// <summary>The aliasing error, over a bound on the function that falls as the shift says.</summary>
    public double Aliasing => Math.Exp(-_line.Damping);

    /// <summary>The number of nodes on each side of a harmonic.</summary>
    public int Band => (int)Math.Min(_filter.Count, _classes);

    // The number of harmonics taken.
    private int Reach => _harmonics.Count - 1;

    /// <summary>
    /// Doubles the harmonics from <paramref name="reach"/>, or their bands, until the sum meets the goal for its value, is all noise, or
    /// would need more harmonics than <paramref name="mostReach"/> allows for the band. The errors leave out aliasing.
    /// </summary>
    public OldSum Converge(
        double time, Func<double, double> goal, int reach, Func<int, double> mostReach, CancellationToken cancellation)
    {
        for (double before = double.PositiveInfinity; ;)
        {
            Extend(reach, cancellation);
            (OldSum sum, double folding) = Sum(time, early: false);
            bool isMet = sum.Truncation + folding <= Math.Max(goal(sum.Value), sum.Noise);
            if (!isMet && sum.Truncation > folding && reach <= mostReach(2 * Band))
            {
                _filter = _filter.Doubled;
                _harmonics.Clear();
            }
            else if (!isMet && 2 * reach <= mostReach(Band))
            {
                (reach, before) = (2 * reach, folding);
            }
            else
            {
                // Sums that do not draw together faster than the harmonics grow may be far from their limit.
                return sum with { Truncation = sum.Truncation + (!isMet && folding > before / 1.5 ? 30 : 1) * folding };
            }
        }
    }

    /// <summary>
    /// The sum for a tail, held against its value just before the last multiple, less the <paramref name="atom"/> there. A fast phase
    /// leaves a thin layer just after a jump, never before it, and one too thin to be resolved would pass for part of the atom.
    /// </summary>
    public OldSum PastLayer(OldSum sum, double time, Estimate atom)
    {
        double fraction = LatticeFold.Fraction(time, _spacing), jump = LatticeFold.Steps(time, _spacing) * _spacing;
        if (fraction * Reach >= 8)
        {
            return sum;
        }

        OldSum before = jump == 0 ? new OldSum(1, 0, Estimate.Epsilon) : At(jump, early: true);
        before = before with { Value = before.Value - atom.Value, Noise = before.Noise + atom.Error };
        OldSum after = fraction == 0 ? sum : At(jump, early: false);
        double layer = Math.Abs(after.Value - before.Value);
        return layer <= after.Error + before.Error ? sum : fraction == 0 ? before : sum with { Truncation = sum.Truncation + 2 * layer };
    }

    private OldSum At(double time, bool early)
    {
        (OldSum sum, double folding) = Sum(time, early);
        return sum with { Truncation = sum.Truncation + folding };
    }

    private (OldSum Sum, double Folding) Sum(double time, bool early)
    {
        SpectralFilter? filter = Band < _classes ? _filter : null;
        double fraction = LatticeFold.Fraction(time, _spacing);
        fraction = early && fraction == 0 ? 1 : fraction;
        (Complex[] values, double[] errors) = Fold(LatticeFold.Weights(Reach, fraction));
        OldSum sum = OldSum.Of(_line, filter, values, errors, time);

        // One shorter reach may agree by luck. So take two, and count a little of the terms' differences whatever their signs.
        double folding = 0;
        foreach (int shorter in (ReadOnlySpan<int>)[Reach - Math.Max(1, Reach / 8), 3 * Reach / 4 - (Reach < 8 ? 1 : 0)])
        {
            Complex[] rough = Fold(LatticeFold.Weights(shorter, fraction)).Values;
            OldSum other = OldSum.Of(_line, filter, rough, [.. values.Select((value, k) => (value - rough[k]).Size)], time);
            folding = Math.Max(folding, 3 * Math.Abs(sum.Value - other.Value) + 1e-3 * other.Noise);
        }

        return (sum, folding);
    }

    private (Complex[] Values, double[] Errors) Fold(Complex[] weights)
    {
        int band = Band, reach = weights.Length / 2;
        var values = new Complex[band];
        var errors = new double[band];
        for (int m = reach; m >= 0; m--)
        {
            (Complex[] terms, double[] doubts) = _harmonics[m];
            (Complex above, Complex below) = (weights[reach + m], m == 0 ? 0 : weights[reach - m]);
            (double aboveSize, double belowSize) = (above.Magnitude, below.Magnitude);
            for (int k = 0; k < band; k++)
            {
                Complex mirrored = Complex.Conjugate(terms[band - 1 - k]);
                values[k] += above * terms[band + k] + below * mirrored;
                errors[k] += aboveSize * (doubts[band + k] + Estimate.Epsilon * terms[band + k].Size)
                    + belowSize * (doubts[band - 1 - k] + Estimate.Epsilon * mirrored.Size);
            }
        }

        return (values, errors);
    }

    private void Extend(int reach, CancellationToken cancellation)
    {
        int band = Band;
        var nodes = new Complex[2 * band];
        for (int m = _harmonics.Count; m <= reach; m++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int k = 0; k < nodes.Length; k++)
            {
                nodes[k] = _line[2 * _classes * m + k - band];
            }

            (Complex[] values, double[] errors) = (new Complex[nodes.Length], new double[nodes.Length]);
            int first = m == 0 ? band : 0;
            _transform(nodes.AsSpan(first), values.AsSpan(first), errors.AsSpan(first));
            _harmonics.Add((values, errors));
        }
    }
}
