using System.Globalization;

namespace PsSymbolic.Numeric;

/// <summary>Finds where a tail falls to a level, by a <see cref="ThresholdSearch"/> on the time past the least one.</summary>
internal sealed class QuantileSearch(TimeDistribution distribution, double probability, CancellationToken cancellation)
{
    /// <summary>Times that are closer than this share are one time, as in <see cref="TimeDistribution.Coincide"/>.</summary>
    private const double Precision = 16 * Estimate.Epsilon;

    private readonly double _level = 1 - probability, _least = distribution.Least;
    private double? _atom;
    private readonly RoughFirst _tails = new(probability);
    private string _method = "";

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

        Estimate first = Tail(_least);
        (Estimate found, double tailError) = first.Value + first.Error + Estimate.Epsilon * _level <= _level
            ? (first with { Value = _least, Error = 0 }, first.Error)
            : Search(Math.Min(1, first.Value + first.Error));
        found = found.Widened((Precision + distribution.Blur) * found.Value);
        bool misses = tailError > Tolerance && found.Error > distribution.Accuracy.Probability * found.Value;
        return found with { Method = _method, MissesTolerance = misses };
    }

    // The cumulative hazard since the least time grows in proportion to the time both at first and in an exponential tail.
    private (Estimate Answer, double TailError) Search(double firstTail)
    {
        double defect = distribution.Defect;
        double Hazard(double tail) => Math.Max(Math.Log((firstTail - defect) / Math.Max(tail - defect, 1e-300)), Estimate.Epsilon);
        var search = new ThresholdSearch(Tail, slack => slack == _atom - _least ? _atom.GetValueOrDefault() : _least + slack, _level)
        {
            Precision = Precision,
            Straightened = tail => -Math.Log(Hazard(tail)),
            JumpBetween = (low, high) => (_atom = distribution.AtomBetween(_least + low, _least + high) ?? _atom) - _least,
            JumpAt = time => distribution.ComputeAtom(time, cancellation),
            Refusal = $"The quantile at level {probability.ToString(CultureInfo.InvariantCulture)} is past the limit of the accuracy " +
                "that the tail of this model reaches. Ask for a level further from 1.",
        };
        return search.Run(Math.Max(distribution.Scale - _least, 1e-3 * _least) * Math.Max(Hazard(_level), 0.1), "");
    }

    private Estimate Tail(double time)
    {
        cancellation.ThrowIfCancellationRequested();
        Estimate tail = _tails.Tail(error => distribution.ComputeTail(time, new(error, 0, cancellation)), Tolerance);

        // The probability is known only to its rounding, which shows in a small level.
        _method = tail.Method;
        return tail.Widened(Estimate.Epsilon / 2 * probability);
    }
}
