using System.Globalization;

namespace PsSymbolic.Numeric;

/// <summary>
/// Finds where a tail falls to a level. The error is the width of a bracket whose ends lie on either side of the level by
/// more than their own errors, so it holds at jumps and on flat stretches too.
/// </summary>
internal sealed class QuantileSearch(TimeDistribution distribution, double probability, CancellationToken cancellation)
{
    private readonly double _level = 1 - probability;

    // The ends of the bracket by value, and of the wider one that allows for the errors.
    private Probe _low, _high;
    private double _surelyBelow, _surelyAbove = double.PositiveInfinity;
    private bool _isClose;

    // A level near 0 or 1 needs a finer tail than the model's tolerance, or the quantile would have no digits.
    private double Tolerance
    {
        get
        {
            Accuracy accuracy = distribution.Accuracy;
            double share = Math.Min(accuracy.SmallTail, Math.Min(1e-2, 1e3 * accuracy.Probability));
            return Math.Min(accuracy.Probability, share * Math.Min(_level, probability));
        }
    }

    public Estimate Run()
    {
        if (_level <= distribution.Defect)
        {
            return Estimate.Exact(double.PositiveInfinity);
        }

        _surelyBelow = distribution.Least;
        _low = Evaluate(distribution.Least);
        Probe found = _low.Tail.Value <= _level ? _low : Bracket() ?? Narrow();
        double error = Enclose(found) + distribution.Blur * found.Time;
        return new Estimate(found.Time, error, found.Tail.Method)
        {
            MissesTolerance = found.Tail.Error > Tolerance && error > distribution.Accuracy.Probability * found.Time,
        };
    }

    private Probe Evaluate(double time)
    {
        cancellation.ThrowIfCancellationRequested();

        // Far from the level a rough tail will do, and can be a hundred times cheaper.
        double rough = 1e-3 * Math.Min(_level, probability);
        Estimate tail = _isClose || rough < 10 * Tolerance ? default : distribution.ComputeTail(time, new(rough, 0, cancellation));
        if (tail.Method is null || !(Math.Abs(tail.Value - _level) > 10 * Math.Max(rough, tail.Error)))
        {
            _isClose = true;
            tail = distribution.ComputeTail(time, new(Tolerance, 0, cancellation));
        }

        if (double.IsNaN(tail.Value + tail.Error))
        {
            throw Unreachable();
        }

        double error = tail.Error + Estimate.Epsilon / 2 * probability;
        _surelyBelow = tail.Value - error > _level ? Math.Max(_surelyBelow, time) : _surelyBelow;
        _surelyAbove = tail.Value + error <= _level ? Math.Min(_surelyAbove, time) : _surelyAbove;
        return new Probe(time, tail, Math.Log(Math.Max(tail.Value - distribution.Defect, 1e-300) / (_level - distribution.Defect)));
    }

    // Steps out as if the tail were exponential, which is soon enough for any tail, by at least half the way so far.
    private Probe? Bracket()
    {
        double least = distribution.Least;
        double time = least + Math.Max(distribution.Scale - least, 1e-3 * least) * Math.Max(-Math.Log(_level), 0.1);
        for (int step = 0; step < 400 && time < 1e300; step++)
        {
            _high = Evaluate(time);
            if (_high.Tail.Value <= _level)
            {
                return _high.IsAtLevel(_level) ? _high : null;
            }

            double fall = _low.Excess - _high.Excess;
            double ahead = fall > 0 ? 1.2 * _high.Excess / fall * (time - _low.Time) : double.PositiveInfinity;
            _low = _high;
            time += Math.Clamp(ahead, (time - least) / 2, (time - least) * (4 + step * step));
        }

        throw Unreachable();
    }

    // The secant method on the logarithm of the tail, with a halving whenever two steps have not halved the miss.
    private Probe Narrow()
    {
        (Probe older, Probe newer) = (_low, _high);
        double missBefore = double.PositiveInfinity;
        for (int step = 0; step < 300 && !TimeDistribution.Coincide(_low.Time, _high.Time); step++)
        {
            double time = newer.Time - newer.Excess * (newer.Time - older.Time) / (newer.Excess - older.Excess);
            double miss = Math.Min(Math.Abs(_low.Excess), Math.Abs(_high.Excess));
            bool stalled = step % 2 == 0 && miss > missBefore / 2;
            missBefore = step % 2 == 0 ? miss : missBefore;
            double? jump = null;
            if (stalled || !(time > _low.Time && time < _high.Time))
            {
                jump = distribution.AtomBetween(_low.Time, _high.Time);
                time = jump ?? Middle();
            }

            (older, newer) = (newer, Evaluate(time));
            if (newer.IsAtLevel(_level) || (jump is not null && JumpsOverLevel(newer)))
            {
                return newer;
            }

            (_low, _high) = newer.Tail.Value > _level ? (newer, _high) : (_low, newer);
        }

        return _high;
    }

    private double Middle()
    {
        double low = _low.Time - distribution.Least, high = _high.Time - distribution.Least;
        return distribution.Least + (low <= 0 ? high / 8 : Math.Sqrt(low) * Math.Sqrt(high));
    }

    private bool JumpsOverLevel(Probe probe)
    {
        Estimate atom = distribution.ComputeAtom(probe.Time, cancellation);
        double before = probe.Tail.Value + atom.Value;
        if (probe.Tail.Value > _level || before <= _level)
        {
            return false;
        }

        _surelyBelow = before - probe.Tail.Error - atom.Error > _level ? probe.Time : _surelyBelow;
        return true;
    }

    // Widens from a guess by the bracket's slope until the tail is surely on the right side at both ends.
    private double Enclose(Probe found)
    {
        double floor = 32 * Estimate.Epsilon * found.Time;
        double slope = _high.Time > _low.Time ? _level * (_low.Excess - _high.Excess) / (_high.Time - _low.Time) : 1 / distribution.Scale;
        double guess =
            2.5 * (found.Tail.Error + Estimate.Epsilon) / Math.Max(slope, 1e-6 * _level / Math.Max(found.Time, distribution.Scale));
        double first = Math.Max(floor, Math.Min(guess, 0.1 * Math.Max(found.Time, 1e-300)));
        for (double reach = first; found.Time - reach > _surelyBelow; reach *= 3)
        {
            Evaluate(found.Time - reach);
        }

        for (double reach = first; found.Time + reach < _surelyAbove; reach *= 3)
        {
            Evaluate(reach < 1e6 * Math.Max(found.Time, distribution.Scale) ? found.Time + reach : throw Unreachable());
        }

        return Math.Max(Math.Max(found.Time - _surelyBelow, _surelyAbove - found.Time), 0) + floor;
    }

    private NotComputableException Unreachable() => new(
        $"The quantile at level {probability.ToString(CultureInfo.InvariantCulture)} is past the limit of the accuracy " +
        "that the tail of this model reaches. Ask for a level further from 1.");

    /// <summary>The tail at a time, and the logarithm of its ratio to the level.</summary>
    private readonly record struct Probe(double Time, Estimate Tail, double Excess)
    {
        public bool IsAtLevel(double level) => Math.Abs(Tail.Value - level) <= Tail.Error / 16 && Tail.Error < level;
    }
}
