namespace PsSymbolic.Numeric;

/// <summary>A stretch of time over which the fluid queue is above 0.</summary>
/// <param name="Start">When it starts.</param>
/// <param name="End">When it ends: infinite if never, and null if it outlasts the search.</param>
/// <param name="Peak">The longest fluid queue in it: infinite if it grows for ever, and null if the end is.</param>
public sealed record OverloadedStretch(Estimate Start, Estimate? End, Estimate? Peak);

/// <summary>Reads the overloaded stretches off the fluid queue.</summary>
internal sealed class OverloadSearch(SurgeModel model, CancellationToken cancellation)
{
    private const string Method = "fluid limit";

    /// <summary>The work spent looking for the end of a stretch beyond the times asked about: the rates' terms in all segments.</summary>
    private const int LookAhead = 60_000;

    /// <summary>The stretches that start at or before a time.</summary>
    public List<OverloadedStretch> Until(double until)
    {
        var stretches = new List<OverloadedStretch>();
        Estimate? start = null;
        Estimate peak = default;
        for (double time = 0; time <= until;)
        {
            cancellation.ThrowIfCancellationRequested();
            FluidSegment segment = model.FluidAt(time, cancellation);
            if (IsOverloaded(segment))
            {
                start ??= Zero(segment, segment.Start);
                peak = Higher(peak, segment);
            }

            time = segment.End;
            if (start is { } began && (segment.Empties || time > until))
            {
                Estimate? end = EmptyTime(segment.Start);
                while (end is not null && !segment.Empties && !IsLast(segment))
                {
                    segment = model.FluidAt(segment.End, cancellation);
                    peak = Higher(peak, segment);
                }

                stretches.Add(new OverloadedStretch(began, end, end is null ? null : peak));
                (start, peak) = (null, default);
            }
        }

        return stretches;
    }

    /// <summary>The end of the stretch in progress at a time, or else of the next; that time itself if none is found.</summary>
    public Estimate? EmptyTime(double from)
    {
        FluidSegment segment = model.FluidAt(from, cancellation);
        bool overloaded = false;
        try
        {
            for (int count = 0; count < LookAhead; count += 1 + DegreeAt(segment.Start))
            {
                cancellation.ThrowIfCancellationRequested();
                overloaded |= IsOverloaded(segment);
                if (overloaded && segment.Empties)
                {
                    return Zero(segment, segment.End);
                }

                if (IsLast(segment))
                {
                    return new Estimate(overloaded ? double.PositiveInfinity : from, 0, Method);
                }

                segment = model.FluidAt(segment.End, cancellation);
            }
        }
        catch (PsSymbolicException)
        {
            // The rates need not make sense at times that nobody asked about.
        }

        return overloaded ? null : new Estimate(from, 0, Method);
    }

    private int DegreeAt(double time) => model.ArrivalRate.PieceAt(time).Curve.Degree + model.ServiceRate.PieceAt(time).Curve.Degree;

    private static bool IsOverloaded(FluidSegment segment) => segment.Queue.Bound > segment.Error;

    private static bool IsLast(FluidSegment segment) => Math.Max(segment.End, segment.Queue.Last) >= FluidPath.Greatest;

    // The queue is monotone on a segment, so it is highest at an end. One that still rises on the last has no peak.
    private static Estimate Higher(Estimate peak, FluidSegment segment)
    {
        double first = segment.Queue.At(segment.Start), last = segment.Queue.Last;
        double highest = Math.Max(first, last), error = last == first ? 4 * Estimate.Epsilon * first : segment.Error;
        return IsLast(segment) && last > first ? new Estimate(double.PositiveInfinity, 0, Method)
            : highest <= peak.Value ? peak
            : new Estimate(highest, Math.Max(peak.Error, error), Method);
    }

    /// <summary>An end of a stretch, with the time that the queue takes there to clear its own error.</summary>
    private static Estimate Zero(FluidSegment segment, double time)
    {
        if (time == 0)
        {
            return new Estimate(0, 0, Method);
        }

        double error = 2 * Estimate.Epsilon * time, inward = time == segment.End ? -1 : 1;
        while (error < segment.End - segment.Start && segment.Queue.At(time + inward * error) <= 2 * segment.Error)
        {
            error *= 2;
        }

        return new Estimate(time, error, Method);
    }
}
