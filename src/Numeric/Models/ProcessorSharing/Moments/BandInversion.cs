using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Inverts the transforms that moments are made of, at one service time or at those of an octave. Times are in units of the top of
/// the band.
/// </summary>
internal sealed class BandInversion
{
    /// <summary>A law with more atoms and knots than this is as good as smooth.</summary>
    private const int MostKinks = 5000;

    /// <summary>The damping is 34 more than the growth over a period, so each later period adds under exp(−34) = 1.7e-15.</summary>
    private const double Aliasing = 1e-14;

    private readonly SharingModel _model;
    private readonly BromwichLine _line;
    private readonly SpectralFilter _filter;
    private readonly Node[] _nodes;
    private readonly double _top;
    private readonly int _size;
    private readonly bool _removesKinks;

    // The first of the grid points that are summed, and their count.
    private readonly (int First, int Count) _grid;

    /// <param name="model">The queue.</param>
    /// <param name="band">The service times, and how finely to work.</param>
    /// <param name="order">The highest order of a moment.</param>
    /// <param name="growth">The rate at which the moments of each order grow with u: Φ(0).</param>
    /// <param name="cancellation">Stops the work.</param>
    public BandInversion(SharingModel model, MomentBand band, int order, double growth, CancellationToken cancellation)
    {
        (_model, _top) = (model, band.Top);

        // The smallest job feels no β, and without it ψ has its root at λ.
        bool smallest = band.IsSingle && model.IsSmallest(_top);
        growth = _top * (smallest ? model.ArrivalRate : growth);

        // Coefficient k grows at most as u to the 2k, in a critical queue, and as u to the k in a stable one.
        int degree = model.IsStationary ? order : 2 * order;
        _line = new BromwichLine(band.Period, 34 + degree * Math.Log(1 + (band.IsSingle ? 1 : 2.5) * band.Period), growth);
        _filter = (_line with { Damping = Math.Min(_line.Damping, 42) }).FilterFor(1, band.IsSingle ? 1 : 0.45, 3 * degree);
        _filter = _filter.DoubledTimes(band.Level);
        _size = band.IsSingle
            ? band.Period
            : (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1.6 * _filter.Count, 5 * band.Period * order * growth));
        _nodes = Nodes(smallest, cancellation);

        // ē(1/u) is the chance that a job found has more left than an exponential time of mean u.
        double outlasted = smallest || model.IsStationary ? 1 : model.Law.Transform(1 / _top).Remainder.Real * _top / model.Law.Mean;
        OutlastsOthers = outlasted < 0.5;
        IsLong = model.Exponent.Idle > 0 && outlasted < model.Exponent.Idle * (1 - outlasted);
        _removesKinks = !model.IsStationary && !smallest && HasKinks(model.Law);

        SizeGrid sizes = band.IsSingle ? new SizeGrid(_top) : new SizeGrid(model.Law, _top, _top * band.Period / _size);
        WeightedPoint[]? between = _removesKinks && !band.IsSingle ? AtKinks(8 * sizes.Step) : null;
        _removesKinks &= band.IsSingle || between is not null;
        _grid = (sizes.First, sizes.Weights.Length);
        Jobs = between ?? [.. sizes.Weights.Select((weight, j) => new WeightedPoint((sizes.First + j) * sizes.Step, weight))];
    }

    /// <summary>The service times, in the model's units, with weights that integrate against the size law.</summary>
    public WeightedPoint[] Jobs { get; }

    public int Terms => _filter.Count;

    /// <summary>Whether these jobs outlast most of those that they find.</summary>
    public bool OutlastsOthers { get; }

    /// <summary>Whether they are so long that their slowdown is nearer to the stationary one than to none.</summary>
    public bool IsLong { get; }

    /// <summary>Whether the moments have kinks in u, or bends as sharp: at an atom, a knot or the size of a narrow law.</summary>
    public static bool HasKinks(JobSizes law) => law.HasAtoms || !law.Knots.IsEmpty || law.Moment(2) < 1.01 * law.Mean * law.Mean;

    /// <summary>The inverses of the transforms, for each of the <see cref="Jobs"/>.</summary>
    public Estimate[][] Invert(MomentTransform transform) => Invert(transform, transform.Count, 1);

    /// <summary>The coefficients of a series in s from the first one's transform, in a unit of time, for each of the jobs.</summary>
    public Estimate[][] Series(MomentTransform first, int order, double unit) => Invert(first, order, 1 / unit);

    private Node[] Nodes(bool smallest, CancellationToken cancellation)
    {
        var nodes = new Node[_filter.Count];
        double mean = _model.Law.Mean;
        for (int i = 0; i < nodes.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Complex q = _line[i] / _top, inverse = 1 / (q * mean);
            TransformValue at = smallest ? new TransformValue(0, 1, q * mean - 1, mean) : _model.Law.Transform(q);
            nodes[i] = new Node(_line[i], _model.Exponent.At(q, at) * _top, at.Complement * inverse, at.Remainder * inverse);
        }

        return nodes;
    }

    // A rule for the octave whose panels end at each atom and knot, or null if they are too many.
    private WeightedPoint[]? AtKinks(double width)
    {
        JobSizes law = _model.Law;
        if (law.EachAtom().Take(MostKinks + 1).Count() + law.Knots.Length > MostKinks)
        {
            return null;
        }

        double[] kinks = [.. law.EachAtom().Select(atom => atom.Position), .. law.Knots.Span];
        List<WeightedPoint> rule = [];
        double from = _top / 2;
        foreach (double to in kinks.Where(kink => kink > _top / 2 && kink < _top).Order().Append(_top))
        {
            law.Quadrature(from, to, width, rule);
            from = to;
        }

        // The last point tells how the moments run at the top of the band.
        return [.. rule, new WeightedPoint(_top, 0)];
    }

    private Estimate[][] Invert(MomentTransform transform, int count, double scale)
    {
        // The roughest term is taken out and added back exactly, from whichever of e/q² and −ē/q² is the smaller.
        double roughness = _removesKinks ? scale * transform.Roughness(_model.Exponent) : 0;
        var terms = new Complex[_nodes.Length * count];
        for (int i = 0; i < _nodes.Length; i++)
        {
            (Complex q, Complex psi, Complex residual, Complex complement) = _nodes[i];
            Span<Complex> row = terms.AsSpan(i * count, count);
            transform.Values.Evaluate([q, psi, residual, complement, _model.Exponent.Load, _model.Exponent.Idle], row[..transform.Count]);
            row[0] *= scale;
            for (int k = transform.Count; k < count; k++)
            {
                row[k] = row[k - 1] * (scale / psi);
            }

            row[0] -= roughness == 0 ? 0 : roughness * (OutlastsOthers ? -complement : residual) / (q * q);
        }

        Estimate[][] rows = Sum(terms, count);
        return _removesKinks ? Array.ConvertAll(Jobs, job => WithKink(rows, job.Position, roughness)) : rows;
    }

    // Each of several real functions at each grid point. Half of the lanes hold their sums, and half their windows.
    private Estimate[][] Sum(Complex[] terms, int count)
    {
        var rows = new Estimate[_grid.Count][];
        var sums = new LaneFourierTransform(_size);
        int half = ComplexVector.Lanes / 2;
        Span<Complex> lanes = stackalloc Complex[ComplexVector.Lanes];
        var sizes = new double[count];
        for (int start = 0; start < count; start += half)
        {
            int width = Math.Min(half, count - start);
            sums.Clear();
            for (int i = 0; i < _nodes.Length; i++)
            {
                for (int lane = 0; lane < width; lane++)
                {
                    Complex term = terms[i * count + start + lane];
                    (lanes[lane], lanes[half + lane]) = (term * _filter.Weights[i], term * _filter.Window[i]);
                    sizes[start + lane] += lanes[lane].Size;
                }

                sums.Add(i, ComplexVector.Load(lanes));
            }

            sums.Run();
            for (int j = 0; j < rows.Length; j++)
            {
                double scale = 2 * Math.Exp(_line.Abscissa * _line.Period * (_grid.First + j) / _size) / _line.Period;
                ComplexVector sum = sums[_grid.First + j];
                for (int lane = 0, k = start; lane < width; lane++, k++)
                {
                    double value = scale * sum[lane].Real;
                    double error = scale * (sum[half + lane].Magnitude + (1 + k / 2.0) * _model.Law.Precision * sizes[k]);
                    (rows[j] ??= new Estimate[count])[k] = new Estimate(value, error + Aliasing * Math.Abs(value), "");
                }
            }
        }

        return rows;
    }

    // The functions at any service time: their smooth parts from the grid, and the inverse of the rough term.
    private Estimate[] WithKink(Estimate[][] grid, double service, double roughness)
    {
        Estimate[] row = grid.Length == 1 ? grid[0] : Between(grid, service / _top * _size / _line.Period);
        JobSizes law = _model.Law;

        // e/q² and ē/q² are the transforms of the integrals of a residual size's distribution and of its tail.
        double square = law.LimitedMoment(2, service) / 2;
        double integral = OutlastsOthers ? -(square + service * law.Excess(service)) : service * law.LimitedMoment(1, service) - square;
        double rough = roughness * integral / (law.Mean * _top);
        row[0] = new Estimate(row[0].Value + rough, row[0].Error + 4 * law.Precision * Math.Abs(rough), "");
        return row;
    }

    private Estimate[] Between(Estimate[][] grid, double position)
    {
        Span<double> shares = stackalloc double[SizeGrid.Stencil];
        int start = SizeGrid.Shares(position, shares) - _grid.First;
        var row = new Estimate[grid[0].Length];
        for (int j = 0; j < shares.Length; j++)
        {
            for (int k = 0; k < row.Length; k++)
            {
                Estimate known = grid[start + j][k];
                row[k] = new Estimate(row[k].Value + shares[j] * known.Value, row[k].Error + Math.Abs(shares[j]) * known.Error, "");
            }
        }

        return row;
    }

    private readonly record struct Node(Complex Q, Complex Psi, Complex Residual, Complex Complement);
}
