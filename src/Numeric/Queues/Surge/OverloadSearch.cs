namespace PsSymbolic.Numeric;

/// <summary>A stretch of time over which the fluid queue is above 0.</summary>
/// <param name="Start">When it starts.</param>
/// <param name="End">When it ends: infinite if never, and null if it outlasts the search.</param>
/// <param name="Peak">The longest fluid queue in it, up to the last time asked about.</param>
public sealed record OverloadedStretch(Estimate Start, Estimate? End, Estimate Peak);

/// <summary>Reads the overloaded stretches off the fluid queue.</summary>
internal sealed class OverloadSearch(SurgeModel model, CancellationToken cancellation)
{
    private const string Method = "fluid limit";

    /// <summary>
    /// The work spent looking for the end of a stretch beyond the times asked about: polynomial terms, over all segments.
    /// </summary>
    private const int LookAhead = 40_000;

    /// <summary>The stretches that start at or before a time.</summary>
    public List<OverloadedStretch> Until(double until)
    {
        var stretches = new List<OverloadedStretch>();
        Estimate? start = null;
        Estimate peak = default;
        for (double time = 0; time <= until;)
        {
            cancellation.ThrowIfCancellationRequested();
            FluidSegment segment = model.FluidAt(time);
            if (IsOverloaded(segment))
            {
                start ??= Zero(segment, segment.Start);
                double highest = Math.Max(segment.Queue.At(time), segment.Queue.At(Math.Min(until, segment.End)));
                peak = new Estimate(Math.Max(peak.Value, highest), Math.Max(peak.Error, segment.Doubt), Method);
            }

            time = segment.End;
            if (start is { } began && (segment.Empties || time > until))
            {
                stretches.Add(new OverloadedStretch(began, EmptyTime(segment.Start), peak));
                (start, peak) = (null, default);
            }
        }

        return stretches;
    }

    /// <summary>The end of the stretch in progress at a time, or else of the next; that time itself if none is found.</summary>
    public Estimate? EmptyTime(double from)
    {
        FluidSegment segment = model.FluidAt(from);
        bool overloaded = false;
        try
        {
            for (int count = 0; count < LookAhead; count += 1 + segment.Queue.Degree)
            {
                cancellation.ThrowIfCancellationRequested();
                overloaded |= IsOverloaded(segment);
                if (overloaded && segment.Empties)
                {
                    return Zero(segment, segment.End);
                }

                if (Math.Max(segment.End, segment.Queue.Last) >= FluidPath.Greatest)
                {
                    return new Estimate(overloaded ? double.PositiveInfinity : from, 0, Method);
                }

                segment = model.FluidAt(segment.End);
            }
        }
        catch (PsSymbolicException)
        {
            // The rates need not make sense at times that nobody asked about.
        }

        return overloaded ? null : new Estimate(from, 0, Method);
    }

    private static bool IsOverloaded(FluidSegment segment) => segment.Queue.Bound > segment.Doubt;

    /// <summary>An end of a stretch, with the time that the queue takes there to clear its own error.</summary>
    private static Estimate Zero(FluidSegment segment, double time)
    {
        if (time == 0)
        {
            return new Estimate(0, 0, Method);
        }

        double error = 2 * Estimate.Epsilon * time, inward = time == segment.End ? -1 : 1;
        while (error < segment.End - segment.Start && segment.Queue.At(time + inward * error) <= 2 * segment.Doubt)
        {
            error *= 2;
        }

        return new Estimate(time, error, Method);
    }
}
