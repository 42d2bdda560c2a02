namespace PsSymbolic.Numeric;

/// <summary>
/// Paths of the Mt/Mt/1 queue, by thinning: candidate events come at a constant rate that bounds the true ones on a piece of time, and each
/// is kept with the ratio of the two. No draw reaches past the end of its piece, so no burst is stepped over.
/// </summary>
internal sealed class SurgePath(SurgeModel model, BatchContext batch)
{
    private const long MostEvents = 10_000_000;

    private readonly RatePiece firstArrivals = model.ArrivalRate.PieceAt(0), firstService = model.ServiceRate.PieceAt(0);
    private RandomStream random = batch.NewRandom();
    private RatePiece arrivals = null!, service = null!;
    private double clock;
    private long events;

    /// <summary>The jobs present, without the job of interest.</summary>
    public int Length { get; private set; }

    /// <summary>The <paramref name="events"/> of one replication, if they are within the limit.</summary>
    public static double RequireFew(double events) => events <= MostEvents
        ? events
        : throw new LimitExceededException("One replication is past the limit of 1e7 events. Try a smaller size or an earlier time.");

    /// <summary>Goes back to time 0, with <paramref name="done"/> replications finished.</summary>
    public void Restart(long done)
    {
        if (done % 256 == 0 || events > 1000)
        {
            batch.Check(done);
        }

        (clock, events, Length, arrivals, service) = (0, 0, model.Initial, firstArrivals, firstService);
    }

    public void RunTo(double time)
    {
        while (clock < time)
        {
            Step(time - clock, SurgeJob.Virtual);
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
        if (++events % 65536 == 0)
        {
            batch.Cancellation.ThrowIfCancellationRequested();
            RequireFew(events);
        }

        arrivals = clock < arrivals.End ? arrivals : model.ArrivalRate.PieceAt(clock);
        service = clock < service.End ? service : model.ServiceRate.PieceAt(clock);

        // A real job takes its share of the server from the others.
        double share = Length == 0 ? 0 : job == SurgeJob.Real ? Length / (Length + 1.0) : 1;
        double bound = arrivals.Upper + share * service.Upper, end = Math.Min(arrivals.End, service.End);
        double wait = bound > 0 ? random.NextExponential() / bound : double.PositiveInfinity, room = end - clock;
        if (wait >= Math.Min(most, room))
        {
            clock = most < room ? Math.Max(clock + most, Math.BitIncrement(clock)) : end;
            return Math.Min(most, room);
        }

        clock += wait;
        double pick = random.NextUniform() * bound;
        if (pick < arrivals.Upper)
        {
            Length += pick < arrivals.At(clock) ? 1 : 0;
        }
        else
        {
            Length -= pick - arrivals.Upper < share * service.At(clock) ? 1 : 0;
        }

        return wait;
    }
}
