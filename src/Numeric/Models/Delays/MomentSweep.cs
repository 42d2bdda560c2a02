namespace PsSymbolic.Numeric;

/// <summary>A moment under a <see cref="SizeBasedModel"/>, by one sweep over rising sizes. An instance is one Gauss rule's sweep.</summary>
internal sealed class MomentSweep
{
    private const int MostLevels = 4;

    private readonly SizeBasedModel _model;
    private readonly SizeBand _band;
    private readonly int _order, _power;
    private readonly double _centre;

    // The integrals of the rates, and for a discrete law its moments so far, in units of the size that the sweep has reached.
    private readonly double[] _stay, _atoms;
    private double _reached, _total, _roundOff;

    private MomentSweep(SizeBasedModel model, SizeBand band, int order, double centre)
    {
        (_model, _band, _order, _power, _centre) = (model, band, order, order == 0 ? 2 : order, centre);
        (_stay, _atoms) = (new double[model.Accumulates ? _power : 0], new double[_power + 2]);
    }

    private JobSizes Law => _model.Law;

    private bool IsSingle => _band.Above == _band.UpTo;

    /// <summary>A moment, or the variance for the order 0, over a band of service times. A band of no width is one job.</summary>
    public static Estimate Run(SizeBasedModel model, SizeBand band, int order, double tolerance, CancellationToken cancellation)
    {
        bool isSingle = band.Above == band.UpTo;
        if (double.IsInfinity(band.UpTo) && !model.Law.HasMoment(order == 0 ? 2 : order))
        {
            return Estimate.Exact(double.PositiveInfinity);
        }

        // The mean's own error moves a sum about it only in the second order, but the rounding of each job's mean does in the first.
        Estimate mean = order == 0 && !isSingle ? Run(model, band, 1, tolerance, cancellation) : default;
        Approximation<double> At(int level)
        {
            (double sum, ErrorParts parts) = new MomentSweep(model, band, order, mean.Value).Sum(level, tolerance, cancellation);
            bool suffices = !(parts.Total > tolerance / 2 * sum);
            return new(sum, parts, suffices, source => source == ErrorSource.Discretisation && level < MostLevels ? At(level + 1) : null);
        }

        (double value, ErrorParts errors, _, _) = Refinement.Run(At(0));
        double rounding = 8 * mean.Value * (Estimate.Epsilon + model.Exponent.Load * model.Law.Precision) * Math.Sqrt(value);
        string method = isSingle && !model.Accumulates ? "closed form" : model.Law.IsDiscrete ? "sum over sizes" : "quadrature over sizes";
        Estimate moment = WaitingFormula.Finite(model.Law, value, (errors.Total + mean.Error * mean.Error + rounding) / value, method);
        return errors.Total > errors.RoundOff ? moment with { Basis = Basis.Estimated } : moment;
    }

    private (double Value, ErrorParts Errors) Sum(int level, double tolerance, CancellationToken cancellation)
    {
        var coarse = new MomentSweep(_model, _band, _order, _centre);
        double from = _model.Accumulates ? 0 : _band.Above, last = IsSingle ? _band.UpTo : Math.Min(_band.UpTo, Law.Greatest);
        double end = double.IsFinite(last) ? last : 16 * Math.Max(Law.Mean, _band.Above), change = 0;
        Estimate beyond = default;
        for (double gapBefore = double.PositiveInfinity; from < end;)
        {
            change += Advance(coarse, from, end, level, tolerance, cancellation);
            if (end == last || !double.IsFinite(_total))
            {
                break;
            }

            // What lies beyond is E(Sᵏ; S > end) times a ratio between its value here and its limit. Two small gaps rule out luck.
            double limit = Math.Pow(_model.Exponent.Idle, -_power), ratio = Term(Head(end), _stay) / Math.Pow(end, _power);
            double gap = Math.Abs(ratio - limit), next = end * (end > 1e6 * Law.Mean ? 64 : 4);
            var factor = new Estimate(limit, Math.Min(Math.Max(gap, gapBefore), ratio + limit), "");
            beyond = Law.UpperMoment(_power, end, closely: true) * factor.Widened(2 * _power * limit * _model.Exponent.IdlePrecision);
            bool leavesRange = Math.Pow(next, _power) * limit > 1e290 || (Law.Abscissa == 0 && Law.Density(next) < 1e-290);
            bool isSettled = beyond.Value / limit * factor.Error < tolerance / 8 * _total || Law.Tail(end) == 0 || leavesRange;
            (from, end, gapBefore) = (end, isSettled ? end : next, gap);
        }

        if (IsSingle)
        {
            change = _model.Accumulates && !Law.IsDiscrete ? Math.Abs(Term(Head(end), _stay) - coarse.Term(Head(end), coarse._stay)) : 0;
            Add(SizeStretch.At(end, 1), isOwn: true);
        }

        double share = IsSingle ? 1 : _band.ShareOf(Law);
        double shareError = share < 1 ? 2 * Law.Precision * Law.Tail(_band.Above) / share * _total : 0;
        return ((_total + beyond.Value) / share, new(beyond.Error / share, 0, 2 * change / share, (_roundOff + shareError) / share));
    }

    // Sweeps on to a size with both rules, and returns how far they differ.
    private double Advance(MomentSweep coarse, double from, double to, int level, double tolerance, CancellationToken cancellation)
    {
        if (Law.IsDiscrete)
        {
            foreach (WeightedPoint atom in Law.EachAtom().TakeWhile(atom => atom.Position <= to).Append(new(to, 0)))
            {
                cancellation.ThrowIfCancellationRequested();
                Add(new(_reached, atom.Position, _model.Accumulates ? [new((_reached + atom.Position) / 2, 0)] : []));
                for (int j = 1; j < _atoms.Length; j++)
                {
                    _atoms[j] += atom.Weight;
                }

                Add(SizeStretch.At(atom.Position, atom.Weight));
            }

            return 0;
        }

        // A moment needs all the knots of a table, which later levels of a mesh follow.
        double[] breaks = [from, Math.Clamp(_band.Above, from, to), to];
        level += SizeMesh.FirstLevelFor(Law.Knots.Length);
        var mesh = new SizeMesh(Law, breaks, 1e-3 * Math.Min(Law.Mean, to), _model.Idle, tolerance, level);
        double Radians(double low, double high) => 2 * _power * (1 - low / high);
        double change = 0;
        foreach ((SizeStretch fine, SizeStretch rough) in mesh.Rule(isFine: true, Radians).Zip(mesh.Rule(isFine: false, Radians)))
        {
            cancellation.ThrowIfCancellationRequested();
            change += Math.Abs(Add(fine) - coarse.Add(rough));
        }

        WorkLog.Add("sweep over sizes", (long)mesh.Count(Radians), "sizes");
        return change;
    }

    private double Add(SizeStretch stretch, bool isOwn = false)
    {
        // Everything moves to units of the stretch's end.
        double to = stretch.To, ratio = _reached / to, power = 1, sum = 0;
        for (int j = 1; j < _atoms.Length; j++)
        {
            _atoms[j] *= power *= ratio;
            if (j <= _stay.Length)
            {
                _stay[j - 1] *= power;
            }
        }

        _reached = to;
        bool counts = isOwn || (!IsSingle && to > _band.Above), accumulates = _model.Accumulates && stretch.From < to;
        SizeHead[] heads = counts || accumulates ? Array.ConvertAll(stretch.Points, point => Head(point.Position)) : [];
        double[][] rates = accumulates ? Array.ConvertAll(heads, head => _model.Rates(head, _power)) : [];
        double[] StayAt(int end, double size)
        {
            double[] stay = [.. _stay];
            for (int j = 0; j < stay.Length; j++)
            {
                for (int i = 0; i < rates.Length; i++)
                {
                    stay[j] += (1 - stretch.From / to) * stretch.Partial(end)[i] * rates[i][j] * Math.Pow(heads[i].Size / to, j);
                }

                stay[j] *= Math.Pow(to / size, j + 1);
            }

            return stay;
        }

        for (int i = 0; i < heads.Length && counts; i++)
        {
            double weight = stretch.Points[i].Weight, term = weight == 0 ? 0 : weight * Term(heads[i], StayAt(i, heads[i].Size));
            double precision = _model.IdlePrecision(heads[i].Size, heads[i].Idle) + Law.Precision + 8 * Estimate.Epsilon;
            (sum, _roundOff) = (sum + term, _roundOff + 2 * _power * precision * Math.Abs(term));
        }

        StayAt(heads.Length, to).CopyTo(_stay, 0);
        _total += sum;
        return sum;
    }

    private double Term(in SizeHead head, double[] stay)
    {
        (double moment, double mean) = _model.Given(head, _order, stay);
        return moment * Math.Pow(head.Size, _power) + (_order == 0 && !IsSingle ? Math.Pow(mean * head.Size - _centre, 2) : 0);
    }

    private SizeHead Head(double size)
    {
        var moments = new double[_atoms.Length];
        bool isRunning = Law.IsDiscrete && _reached > 0 && (_model.Accumulates || _band.Above == 0);
        bool isQuick = Law.Knots.Length < 4 && _power < 6 && Math.Max(Math.Abs(Math.Log10(size)), Math.Abs(Math.Log10(Law.Mean))) < 10;
        for (int j = 1; j < moments.Length && (isRunning || isQuick); j++)
        {
            moments[j] = isRunning ? _atoms[j] * Math.Pow(_reached / size, j) : Law.PartialMoment(j, size) / Math.Pow(size, j);
        }

        if (!isRunning && !isQuick)
        {
            Law.AddHeadMoments(size, moments);
        }

        // A load near 1 has too few digits of its distance from 1.
        var head = new SizeHead(size, Law.Tail(size), Law.HasAtoms ? Law.AtomAt(size) : 0, moments, 0);
        double idle = 1 - _model.ArrivalRate * size * _model.Load(head);
        return head with { Idle = idle > 1 - CutLoad.Heavy ? idle : _model.Idle(size) };
    }
}
