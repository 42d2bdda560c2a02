namespace PsSymbolic.Numeric;

/// <summary>
/// Counts work in steps of about a nanosecond. Refinement stops at a budget of these rather than by the clock, so that an answer does
/// not depend on the machine.
/// </summary>
internal sealed class WorkMeter(CancellationToken cancellation)
{
    public const long Budget = 2_000_000_000;

    private long spent;

    public long Spent => Interlocked.Read(ref spent);

    public CancellationToken Cancellation => cancellation;

    public void Spend(long steps)
    {
        cancellation.ThrowIfCancellationRequested();
        Interlocked.Add(ref spent, steps);
    }
}
