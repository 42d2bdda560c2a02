namespace PsSymbolic.Numeric;

/// <summary>The tail and the density of a time on one line. It keeps the transform's values. Safe across threads.</summary>
internal sealed class LineInverter
{
    /// <summary>
    /// A density one period on, over the tail now times the hazard rate that the line suggests. Only a peak there that is narrower than
    /// a fiftieth of its time could be higher.
    /// </summary>
    private const double DensityPerTail = 10;

    private readonly TailLine _line;
    private readonly TimeTransform _model;
    private readonly KeptTransform _rest;
    private readonly Lock _gate = new();

    public LineInverter(TailLine line, TimeTransform model)
    {
        // Each jump that is taken out costs a little at every node, and a fold does without.
        model.Jumps.Merged(model.Lattice is { } lattice && Inverter.Folds(lattice) ? 256 : 6000, line.Latest / 100);
        (_line, _model, _rest) = (line, model, new(new WithoutJumps(model)));
    }

    /// <summary>A curve at a time of the line. Jumps within <paramref name="blur"/> of it have happened.</summary>
    public Estimate At(Curve curve, double time, double blur, Goal goal)
    {
        double step = _model.Lattice?.Step ?? 0;
        bool isOnLattice = Math.Abs(Math.IEEERemainder(time, step)) <= blur && time > step / 2;
        time = isOnLattice ? Math.Round(time / step) * step : time;
        lock (_gate)
        {
            Estimate known = Known(curve, time, blur, goal.Share(0.1));
            if (double.IsInfinity(known.Value))
            {
                return Estimate.Exact(known.Value);
            }

            Features features = Describe(curve, time, goal);
            Estimate Rest(double at, Features facts, Goal own) =>
                Inverter.At(new CurveTransform(_rest, curve), _line.Line, at, facts, own, known.Value);

            // A density that is singular at 0 leaves its mark just after each jump, where no fold can follow. The tail without its atoms
            // is continuous, and smooth before. Extrapolation magnifies the errors of its eight samples some 500 times.
            Estimate found = curve == Curve.Tail && isOnLattice && !Inverter.Folds(_model.Lattice!) && time < 64 * step
                ? known + Extrapolation.To(
                    time,
                    at => Rest(at, features with { Distance = step / 32 }, goal.Share(1e-3)),
                    time - step / 32,
                    -step / 32).Widened(_model.Jumps.Missing)
                : Estimate.Unknown;
            found = goal.IsMetBy(found) ? found : Estimate.Better(found, Rest(time, features, goal.Share(0.5)) + known);
            return found.Widened(Aliasing(curve, time, blur, found, goal));
        }
    }

    private Estimate Known(Curve curve, double time, double blur, Goal goal) =>
        _model.Jumps.At(curve, time, blur) + (_model.Known?.Invoke(curve, time, goal) ?? Estimate.Exact(0));

    private Features Describe(Curve curve, double time, Goal goal)
    {
        var smooth = new Features { Distance = Math.Min(_line.Earliest, _model.Horizon) };
        IEnumerable<Oscillation> oscillations = [];
        if (_model.Oscillations is not null)
        {
            // The tail is off by half of what one period holds at most, and the density by that spread over half the period.
            double density = Rough(Curve.Density, time, goal);
            oscillations = _model.Oscillations(time, density).Select(one => one with
            {
                Amplitude =
                    Math.Min(one.Amplitude, density * 2 * Math.PI / one.Frequency) * (curve == Curve.Tail ? 0.5 : one.Frequency / Math.PI),
            });
        }

        return smooth with
        {
            Lattice = _model.Lattice is { } lattice ? lattice with { HasImpulses = curve == Curve.Density } : null,
            Oscillations = [.. oscillations],
        };
    }

    // A bound on a curve without its known parts, from the first series alone.
    private double Rough(Curve curve, double time, Goal goal)
    {
        var features = new Features { Distance = Math.Min(_line.Earliest, _model.Horizon) };
        Estimate found =
            Inverter.At(new CurveTransform(_rest, curve), _line.Line, time, features, new(double.MaxValue, 0, goal.Cancellation));
        return Math.Abs(found.Value) + found.Error;
    }

    // A period on, the tail has fallen, and its known parts are no larger than it. On a shifted line, Chernoff's bound holds it.
    private double Aliasing(Curve curve, double time, double blur, Estimate found, Goal goal)
    {
        double tail = _line.Saddle.Shift < 0 ? _line.Saddle.Bound * Math.Exp(_line.Saddle.Shift * (time - _line.Latest))
            : curve == Curve.Tail ? Math.Abs(found.Value) + found.Error
            : Rough(Curve.Tail, time, goal) + Math.Abs(_model.Jumps.At(Curve.Tail, time, blur).Value);
        double later = curve == Curve.Tail ? tail : Math.Abs(found.Value) + DensityPerTail * tail * (1 / time - _line.Saddle.Shift);
        return 1.01 * _line.Line.Aliasing * later;
    }

    private sealed class WithoutJumps(TimeTransform model) : ITransform
    {
        public double Work(Nodes nodes) => model.Complement.Work(nodes) + (50 + 5.0 * model.Jumps.Count) * nodes.Count;

        public TransformTerm[][]? Evaluate(Nodes nodes, CancellationToken cancellation)
        {
            TransformTerm[][]? terms = model.Complement.Evaluate(nodes, cancellation);
            WorkLog.Add("transform of the time", nodes.Count, "values");
            model.Jumps.Subtract(nodes, terms?[0]);
            return terms;
        }
    }
}
