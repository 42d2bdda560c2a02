namespace PsSymbolic.Numeric;

/// <summary>How far a stationary run has got through one block of arrivals, and where it writes what it sees.</summary>
internal ref struct BlockState
{
    /// <summary>The time from each arrival to the next, and its service time.</summary>
    public Span<double> Gaps, Sizes;

    /// <summary>Receives sojourn times. It has room for one more than can finish.</summary>
    public Span<double> Finished;

    /// <summary>Accumulates the time spent at each queue length.</summary>
    public Span<double> TimeAtLength;

    /// <summary>The time since the busy period began. It restarts with each, which keeps its round-off small.</summary>
    public double Clock;

    /// <summary>The latest job admitted, the sojourn times written, and the busy periods ended.</summary>
    public int Job, FinishedCount, Periods;
}
