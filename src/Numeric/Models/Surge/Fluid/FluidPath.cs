namespace PsSymbolic.Numeric;

/// <summary>A stretch of time over which the fluid queue is one polynomial, and only rises or only falls.</summary>
internal sealed record FluidSegment : IStretch
{
    public required Chebyshev Queue { get; init; }

    /// <summary>The variance of the diffusion: ∫ (λ + μ) since the overloaded stretch began. Null outside one.</summary>
    public required Chebyshev? Spread { get; init; }

    /// <summary>How far the true fluid queue may lie from <see cref="Queue"/>.</summary>
    public required double Error { get; init; }

    /// <summary>Whether an overloaded stretch ends with this segment.</summary>
    public bool Empties { get; init; }

    /// <summary>Whether the queue is 0 while λ = μ, where the diffusion is reflected and so is not Gaussian.</summary>
    public bool IsCritical => Spread is { Bound: > 0 } && Queue.Bound == 0;

    public double Start => Queue.Start;

    public double End => Queue.End;
}

/// <summary>
/// The fluid queue of Hampshire, Harchol-Balter and Massey's (2.7): it moves at the rate λ − μ, and stays at 0 while that is negative.
/// </summary>
internal sealed class FluidPath(SurgeModel model)
{
    /// <summary>The latest time and the longest queue that are followed; a variance is their square.</summary>
    public const double Greatest = 1e100;

    private const int MostSegments = 1 << 20, FineSegments = 1 << 14;

    private double _time, _queue = model.Initial, _spread, _error;
    private int _count;

    public static LimitExceededException PastLimit() => new(
        "The answer lies past the limit of 1e100 for a time or a fluid queue: the overload grows too fast for a job of this size " +
        "to finish. Ask about a smaller job or an earlier time.");

    public IEnumerable<FluidSegment> Segments()
    {
        while (_time < Greatest && _queue < Greatest)
        {
            RateSpan span = model.RatesAt(_time);
            double end = double.IsFinite(span.End) ? span.End : _time + Math.Max(_time, span.Upper > 1e-100 ? 1 / span.Upper : 1);
            (Chebyshev arrival, Chebyshev service) = span.On(_time, end);
            Chebyshev net = arrival.Plus(-1, service).Chopped(0), events = arrival.Plus(1, service);
            foreach (double turn in net.Roots().Append(end))
            {
                bool falling = net.At(_time + (turn - _time) / 2) < 0;
                while (_time < turn)
                {
                    FluidSegment segment = falling && _queue == 0 ? Idle(span, net, turn) : Busy(span, net, events, turn, falling);
                    _time = segment.End;
                    yield return ++_count <= MostSegments ? segment : throw RateResolver.PastLimit(_time);
                }
            }
        }

        throw PastLimit();
    }

    private FluidSegment Idle(RateSpan span, Chebyshev net, double end)
    {
        // The server's slack would have worked off any queue that the errors hide.
        net = net.On(_time, end);
        double unseen = span.Miscount(_time, end), slack = -net.Mean * (end - _time);
        bool surelyIdle = net.Level + net.Spread < -2 * (span.Arrival.Error + span.Service.Error);
        var segment = new FluidSegment
        {
            Queue = Chebyshev.Constant(_time, end, 0),
            Spread = null,
            Error = _error + (surelyIdle ? 0 : unseen),
        };
        (_spread, _error) = (0, Math.Max(0, _error + unseen - Math.Max(0, slack)));
        return segment;
    }

    private FluidSegment Busy(RateSpan span, Chebyshev whole, Chebyshev events, double turn, bool falling)
    {
        // A segment has one error, so it may not hold many more events or jobs than came before it. A long history gives up three digits
        // of that, so that a row of counts takes a segment or two.
        double grain = _count < FineSegments ? 1 : 2e3;
        double end = Math.Min(turn, Math.Max(Math.BitIncrement(_time), _time + Math.Max(1e3 * grain, _spread) / span.Upper));
        Chebyshev net = whole.On(_time, end);
        while (net.Bound * (end - _time) > (grain + _queue) / 2 && _time + (end - _time) / 4 > _time)
        {
            end = _time + (end - _time) / 2;
            net = whole.On(_time, end);
        }

        Chebyshev queue = net.Integral(_queue);
        _error += span.Miscount(_time, end) + 2 * Estimate.Epsilon * queue.Bound;
        bool empties = falling && queue.Last <= _error;
        if (empties && queue.Last < 0)
        {
            end = queue.Crossing(0, _time, end);
            queue = queue.On(_time, end);
        }

        Chebyshev spread = events.On(_time, end).Integral(_spread);
        _error += empties ? Math.Abs(queue.Last) : 0;
        (_queue, _spread) = empties ? (0, 0) : (Math.Max(0, queue.Last), spread.Last);
        return new FluidSegment { Queue = queue, Spread = spread, Error = _error, Empties = empties };
    }
}
