namespace PsSymbolic.Numeric;

/// <summary>The exact sojourn time under rates that vary, from the Fourier series of the service gained.</summary>
internal sealed class SurgeSojourn : TimeDistribution
{
    private const string Method = "forward equations";

    /// <summary>With no tolerance given, terms are added up to this accuracy while they take under a small share of the budget.</summary>
    private const double Fine = 1e-10, Cheap = 0.02;

    /// <summary>A series that converges as 1/terms has 2.4 times its last change to go; the rest is the margin.</summary>
    private const double Margin = 6;

    private readonly Lock _gate = new();
    private readonly SurgeModel _model;
    private readonly SurgeQueueLength _found;
    private readonly SurgeJob _job;
    private readonly ServiceSeries _series;
    private readonly double _size, _horizon, _beyondHorizon;

    public SurgeSojourn(SurgeModel model, SurgeQueueLength found, SurgeJob job, double size, double typical, CancellationToken cancellation)
        : base(model.Accuracy)
    {
        (_model, _found, _job, _size, Scale) = (model, found, job, size, typical);
        _series = new ServiceSeries(model, found, job, size);
        if (!_series.CanReach(typical, cancellation))
        {
            throw PastLimit(typical);
        }

        // The horizon is the first of a rising run of times at which the tail is lost in its own error.
        for (_horizon = 1.25 * typical; ; _horizon *= 1.25)
        {
            Refined tail = TailAt(_horizon, sum => Math.Max(sum.Floor, sum.Value / 2), 0, cancellation);
            _beyondHorizon = Math.Max(0, tail.Value) + tail.Error;
            if (tail.Value + tail.Truncation <= 3 * tail.Floor)
            {
                break;
            }
        }
    }

    internal override double Least => _size;

    internal override double Scale { get; }

    internal override Estimate ComputeTail(double time, double absolute, double relative, CancellationToken cancellation)
    {
        if (time > _horizon)
        {
            return new Estimate(0, _beyondHorizon, Method);
        }

        Refined tail = TailAt(time, _ => absolute, Fine, cancellation);
        return new Estimate(tail.Value, tail.Error, Method);
    }

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        MomentTo(order, Accuracy.Probability, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation)
    {
        Estimate variance = default;
        for (int round = 0; round < 2 && !(variance.Error < Accuracy.Probability * variance.Value); round++)
        {
            double relative = Accuracy.Probability * (round == 0 ? 1 : variance.Value / (4 * Scale * Scale + variance.Value));
            Estimate mean = MomentTo(1, relative, cancellation), square = MomentTo(2, relative, cancellation);
            double error = square.Error + (2 * mean.Value + mean.Error) * mean.Error;
            variance = new Estimate(Math.Max(0, square.Value - mean.Value * mean.Value), error, Method);
        }

        return variance;
    }

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation)
    {
        // Differences of the tail, extrapolated to no width, that stop short of the next multiple of the size if it holds an atom.
        double next = (Math.Floor(time / _size * (1 + 16 * Estimate.Epsilon)) + 1) * _size;
        double room = ComputeAtom(next, cancellation).Value > 1e-12 ? (next - time) / 8 : double.PositiveInfinity;
        double width = Math.Min(room, 2e-3 * Math.Max(1e-3 * Scale, Math.Sqrt(ComputeVariance(cancellation).Value)));
        Estimate here = ComputeTail(time, Accuracy.Probability, 1, cancellation);
        double noise = 0;
        double Slope(double reach)
        {
            Estimate later = ComputeTail(time + reach, Accuracy.Probability, 1, cancellation);
            noise += (here.Error + later.Error) / reach;
            return (here.Value - later.Value) / reach;
        }

        double near = Slope(width), middle = Slope(2 * width), far = Slope(4 * width), change = (2 * near - 3 * middle + far) / 3;
        return new Estimate(2 * near - middle + change, 3 * (Math.Abs(change) + noise), Method);
    }

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation)
    {
        double crowd = Math.Round(time / _size);
        return crowd <= _found.Lowest + _found.Probabilities.Length && Coincide(time, crowd * _size)
            ? new QuietPaths(_model, _found, _job, time).Atom((int)crowd - 1)
            : base.ComputeAtom(time, cancellation);
    }

    internal override double? AtomBetween(double from, double to)
    {
        double first = Math.Max(Math.Floor(from / _size), _found.Lowest + 1), last = Math.Ceiling(to / _size);
        (double? place, double heaviest) = (null, 1e-12);
        for (double crowd = first; crowd <= Math.Min(last, _found.Lowest + _found.Probabilities.Length) && last - first < 64; crowd++)
        {
            double time = crowd * _size, atom = time > from && time < to ? ComputeAtom(time, default).Value : 0;
            (place, heaviest) = atom > heaviest ? (time, atom) : (place, heaviest);
        }

        return place;
    }

    private Estimate MomentTo(int order, double relative, CancellationToken cancellation)
    {
        Refined moment = Refine(_horizon, sum => relative * sum.Value, sum => Fine * sum.Value, level =>
            _series.Moment(level, order, _horizon, cancellation) is { } sum
                ? new Refined(sum.Value, Margin * sum.Change.Magnitude, sum.Floor, sum.Cost)
                : null);

        // The few paths that outlast the horizon are taken to end within as long again.
        double scale = Math.Pow(_horizon, order);
        return new Estimate(scale * moment.Value, scale * (moment.Error + _beyondHorizon * (Math.Pow(2, order) - 1)), Method);
    }

    private Refined TailAt(double time, Func<Refined, double> required, double wanted, CancellationToken cancellation)
    {
        QuietPaths? quiet = null;
        double plainChange = double.PositiveInfinity, smoothedChange = double.PositiveInfinity;
        return Refine(time, required, sum => wanted > 0 ? wanted : required(sum), level =>
        {
            if (_series.Tail(level, time, cancellation) is not { } sum)
            {
                return null;
            }

            quiet ??= new QuietPaths(_model, _found, _job, time);

            // Once the series is past the ripple's frequency, two changes in a row span an octave, and so meet one of its multiples.
            bool seesRipple = ServiceSeries.CountAt(level) >= 6 * time / _size;
            double ripple = quiet.Ripple(_size);
            Refined With(QuietPaths.Correction correction, ref double lastChange)
            {
                double change = Margin * (sum.Change + correction.Change).Magnitude;
                double truncation = change + (seesRipple ? Math.Min(ripple, lastChange / 2) : ripple);
                lastChange = change;
                return new Refined(sum.Value + correction.Value, truncation, sum.Floor + correction.Error, sum.Cost);
            }

            // Taking out the jumps of the density helps only once the series can tell them apart.
            (QuietPaths.Correction atoms, QuietPaths.Correction both) = quiet.Correct(_series, level, _size);
            (Refined plain, Refined smoothed) = (With(atoms, ref plainChange), With(both, ref smoothedChange));
            return smoothed.Error < plain.Error ? smoothed : plain;
        });
    }

    private Refined Refine(double time, Func<Refined, double> required, Func<Refined, double> wanted, Func<int, Refined?> atLevel)
    {
        lock (_gate)
        {
            Refined sum = atLevel(ServiceSeries.FirstLevel) ?? throw PastLimit(time);
            for (int level = ServiceSeries.FirstLevel + 1; level <= ServiceSeries.LastLevel && sum.Truncation > sum.Floor; level++)
            {
                bool worthwhile = sum.Truncation > required(sum) / 2
                    ? sum.Cost < 0.55
                    : _model.Tolerance is null && sum.Truncation > wanted(sum) && sum.Cost < Cheap;
                if (!worthwhile || atLevel(level) is not { } finer)
                {
                    break;
                }

                sum = finer;
            }

            return sum;
        }
    }

    private static LimitExceededException PastLimit(double time) => new(
        $"Following the job for {Require.Show(time)} time units passes the work limit of the exact sojourn time: there are too many " +
        "events, queue lengths or turns of the rates on the way.");

    /// <summary>A sum of the series, with the error that more terms would lessen and the error that they would not.</summary>
    private readonly record struct Refined(double Value, double Truncation, double Floor, double Cost)
    {
        public double Error => Truncation + 2 * Floor;
    }
}
