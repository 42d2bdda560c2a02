using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The Taylor coefficients in s of a model's components, and the stationary variance, at each service time of a band.
/// Coefficient k has the transform (a + b)/ψᵏ in u, and is kept in units of <see cref="Unit"/> to the power k.
/// </summary>
internal sealed class BandCoefficients
{
    /// <summary>The period of the series over the top of the band.</summary>
    private const int Stretch = 8;

    private readonly BromwichLine _line;
    private readonly SpectralFilter _filter;
    private readonly ExponentLine _exponents;
    private readonly int _size;
    private readonly double _precision;

    /// <param name="model">The queue.</param>
    /// <param name="top">The top of the octave, or the one service time.</param>
    /// <param name="single">Whether it is the one service time.</param>
    /// <param name="order">The highest coefficient wanted.</param>
    /// <param name="level">How many times the terms are doubled.</param>
    /// <param name="growth">The rate at which the coefficients grow with u: Φ(0).</param>
    /// <param name="cancellation">Stops the work.</param>
    public BandCoefficients(
        SharingModel model, double top, bool single, int order, int level, double growth, CancellationToken cancellation)
    {
        // Without β, ψ has its root at λ.
        bool smallest = single && model.IsSmallest(top);
        growth = smallest ? model.ArrivalRate : growth;

        // Coefficient k grows at most as u to the 2k, in a critical queue, and as u to the k in a stable one.
        int degree = model.IsStationary ? order : 2 * order;
        _line = new BromwichLine(Stretch * top, 34 + degree * Math.Log(1 + (single ? 1 : 2.5) * Stretch), growth);
        _filter = (_line with { Damping = Math.Min(_line.Damping, 42) }).FilterFor(top, single ? top : 0.45 * top, 3 * degree / top);
        _filter = _filter.DoubledTimes(level);
        _size = single ? Stretch : (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1.6 * _filter.Count, 40 * order * growth * top));
        _precision = model.Law.Precision;
        _exponents = new ExponentLine(model, _line, _filter.Count, null, smallest, cancellation);
        Band = single ? new SizeBand(top) : new SizeBand(model.Law, top, _line.Period / _size);
        Unit = model.IsStationary ? top / model.Exponent.Idle : top;
    }

    public SizeBand Band { get; }

    public double Unit { get; }

    public int Terms => _filter.Count;

    public double ServiceAt(int j) => (Band.First + j) * Band.Step;

    /// <summary>Z's series at each service time, or with <paramref name="others"/> N's, up to <paramref name="order"/>.</summary>
    public ErrorSeries[] Series(int order, bool others)
    {
        ExponentLine.Node[] nodes = others ? _exponents.Others : _exponents.Main;
        Complex Coefficient(int i, int k) => (nodes[i].A / nodes[i].Psi + nodes[i].B) * (1 / (nodes[i].Psi * Unit)).Power(k + 1);
        return Array.ConvertAll(Invert(order, Coefficient), ErrorSeries.AfterOne);
    }

    /// <summary>The stationary variance, from a transform of its own in which the square of the mean has already cancelled.</summary>
    public Estimate[] Variance()
    {
        // With c₁ = u/(1 − ρ), the variance c₁² − 2c₂ has the transform 2b/((1 − ρ)qψ).
        ExponentLine.Node[] nodes = _exponents.Main;
        double top = _line.Period / Stretch;
        return Array.ConvertAll(Invert(1, (i, _) => 2 * nodes[i].B / (nodes[i].Q * top) / (nodes[i].Psi * Unit)), row => row[0]);
    }

    // Each of several real functions at each service time. Half of the lanes hold their sums, and half their windows.
    private Estimate[][] Invert(int count, Func<int, int, Complex> transform)
    {
        var rows = new Estimate[Band.Weights.Length][];
        var sums = new LaneFourierTransform(_size);
        int half = ComplexVector.Lanes / 2;
        Span<Complex> lanes = stackalloc Complex[ComplexVector.Lanes];
        var sizes = new double[count];
        for (int start = 0; start < count; start += half)
        {
            int width = Math.Min(half, count - start);
            sums.Clear();
            for (int i = 0; i < _filter.Count; i++)
            {
                for (int lane = 0; lane < width; lane++)
                {
                    Complex term = transform(i, start + lane);
                    (lanes[lane], lanes[half + lane]) = (term * _filter.Weights[i], term * _filter.Window[i]);
                    sizes[start + lane] += lanes[lane].Size;
                }

                sums.Add(i, ComplexVector.Load(lanes));
            }

            sums.Run();
            for (int j = 0; j < rows.Length; j++)
            {
                double scale = 2 * Math.Exp(_line.Abscissa * ServiceAt(j)) / _line.Period;
                ComplexVector sum = sums[Band.First + j];
                for (int lane = 0, k = start; lane < width; lane++, k++)
                {
                    double value = scale * sum[lane].Real,
                        error = scale * (sum[half + lane].Magnitude + (1 + k / 2.0) * _precision * sizes[k]);
                    (rows[j] ??= new Estimate[count])[k] = new Estimate(value, error + 1e-14 * Math.Abs(value), "");
                }
            }
        }

        return rows;
    }
}
