using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>Which job a time is about, and whether it is measured as a slowdown.</summary>
/// <param name="Size">The job's size, or null for a random job.</param>
/// <param name="Band">The sizes that a random job is drawn from, or null for all.</param>
/// <param name="IsSlowdown">Whether its time is divided by the time that it would need alone.</param>
internal sealed record JobOptions(double? Size, SizeBand? Band, bool IsSlowdown)
{
    public static readonly Flag MinSize = Flag.Number("--min-size", "A", "A random job among those larger than this.");
    public static readonly Flag MaxSize = Flag.Number("--max-size", "B", "A random job among those no larger than this.");
    public static readonly Flag Slowdown = Flag.Switch("--slowdown", "Divide every time by the time that the job would need alone.");

    public static Flag[] All => [ModelOptions.Size, MinSize, MaxSize, Slowdown];

    /// <summary>What rows say of the job. An end of a band that bounds nothing is left out.</summary>
    public Coordinate[] Coordinates =>
        Size is { } size ? [("size", size)]
        : Band is null ? []
        : Band.Above == 0 && double.IsFinite(Band.UpTo) ? [("max_size", Band.UpTo)]
        : double.IsFinite(Band.UpTo) ? [("min_size", Band.Above), ("max_size", Band.UpTo)]
        : [("min_size", Band.Above)];

    /// <summary>What is measured, for a title.</summary>
    public string Measure => IsSlowdown ? "Slowdown" : "Sojourn time";

    public static JobOptions Read(Request request)
    {
        _ = (request.OneOf(ModelOptions.Size, MinSize), request.OneOf(ModelOptions.Size, MaxSize));
        (double? above, double? upTo) = (request.Number(MinSize), request.Positive(MaxSize));
        SizeBand? band = above is null && upTo is null ? null : new SizeBand(above ?? 0, upTo ?? double.PositiveInfinity);
        return new(request.Positive(ModelOptions.Size), band, request.Has(Slowdown));
    }

    /// <summary>The job's stationary time in a queue.</summary>
    public TimeDistribution In(QueueModel model) =>
        Size is { } size ? IsSlowdown ? model.Slowdown(size) : model.Sojourn(size)
        : IsSlowdown ? model.SlowdownIn(Band ?? SizeBand.All)
        : Band is null ? model.Sojourn()
        : model.SojournIn(Band);

    /// <summary>The job's time if it finds so many others.</summary>
    public TimeDistribution Finding(int found, ProcessorSharing queue)
    {
        TimeDistribution Given(double size) =>
            IsSlowdown ? queue.SojournFinding(found, size).DividedBy(size / queue.Capacity) : queue.SojournFinding(found, size);
        return Size is { } given ? Given(given)
            : Band is null && !IsSlowdown ? queue.SojournFinding(found)
            : TimeDistribution.MixOver(queue.Sizes, Given, Band);
    }
}
