namespace PsSymbolic.Numeric;

/// <summary>
/// Paths of the Mt/Mt/1 queue, by thinning: candidate events come at a constant rate that bounds the true ones on a piece of time, and each
/// is kept with the ratio of the two. No draw reaches past the end of its piece, so no burst is stepped over.
/// </summary>
internal sealed class SurgePath(SurgeModel model, BatchContext batch)
{
    private const long MostEvents = 10_000_000;

    private readonly RatePiece _firstArrivals = model.ArrivalRate.PieceAt(0), _firstService = model.ServiceRate.PieceAt(0);
    private RandomStream _random = batch.NewRandom();
    private RatePiece _arrivals = null!, _service = null!;
    private double _clock;
    private long _events;

    /// <summary>The jobs present, without the job of interest.</summary>
    public int Length { get; private set; }

    /// <summary>The <paramref name="events"/> of one replication, if they are within the limit.</summary>
    public static double RequireFew(double events) => events <= MostEvents
        ? events
        : throw new LimitExceededException("One replication is past the limit of 1e7 events. Try a smaller size or an earlier time.");

    /// <summary>Goes back to time 0, with <paramref name="done"/> replications finished.</summary>
    public void Restart(long done)
    {
        if (done % 256 == 0 || _events > 1000)
        {
            batch.Check(done);
        }

        (_clock, _events, Length, _arrivals, _service) = (0, 0, model.Initial, _firstArrivals, _firstService);
    }

    public void RunTo(double time)
    {
        while (_clock < time)
        {
            Step(time - _clock, SurgeJob.Virtual);
        }
    }

    /// <summary>Admits a job that gains service at the rate 1/(n + 1) among n others, and returns how long it stays.</summary>
    public double Follow(double size, SurgeJob job)
    {
        double stay = 0;
        for (double remaining = size; ;)
        {
            double sharers = Length + 1.0, needed = remaining * sharers, passed = Step(needed, job);
            stay += passed;
            remaining -= passed / sharers;
            if (passed >= needed || remaining <= 0)
            {
                return stay;
            }
        }
    }

    /// <summary>
    /// Moves to the next candidate event or end of a piece, but by no more than <paramref name="most"/>. Returns how far.
    /// </summary>
    private double Step(double most, SurgeJob job)
    {
        if (++_events % 65536 == 0)
        {
            batch.Cancellation.ThrowIfCancellationRequested();
            RequireFew(_events);
        }

        _arrivals = _clock < _arrivals.End ? _arrivals : model.ArrivalRate.PieceAt(_clock);
        _service = _clock < _service.End ? _service : model.ServiceRate.PieceAt(_clock);

        // A real job takes its share of the server from the others.
        double share = Length == 0 ? 0 : job == SurgeJob.Real ? Length / (Length + 1.0) : 1;
        double bound = _arrivals.Upper + share * _service.Upper, end = Math.Min(_arrivals.End, _service.End);
        double wait = bound > 0 ? _random.NextExponential() / bound : double.PositiveInfinity, room = end - _clock;
        if (wait >= Math.Min(most, room))
        {
            _clock = most < room ? Math.Max(_clock + most, Math.BitIncrement(_clock)) : end;
            return Math.Min(most, room);
        }

        _clock += wait;
        double pick = _random.NextUniform() * bound;
        if (pick < _arrivals.Upper)
        {
            Length += pick < _arrivals.At(_clock) ? 1 : 0;
        }
        else
        {
            Length -= pick - _arrivals.Upper < share * _service.At(_clock) ? 1 : 0;
        }

        return wait;
    }
}
