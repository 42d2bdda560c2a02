namespace PsSymbolic.Numeric;

/// <summary>
/// Counts work in steps of about a nanosecond. Refinement stops at a budget of these rather than by the clock, so that an answer does
/// not depend on the machine.
/// </summary>
internal sealed class WorkMeter(CancellationToken cancellation)
{
    /// <summary>The most for a first estimate, for reaching a tolerance, and for the last digits of a moment.</summary>
    public const long Limit = 20_000_000_000, Budget = 4_000_000_000, Spare = 1_500_000_000;

    private long spent, prepared;

    /// <summary>All the work so far.</summary>
    public long Total => Recurring + Interlocked.Read(ref prepared);

    /// <summary>The work so far that further terms would have to do again.</summary>
    public long Recurring => Interlocked.Read(ref spent);

    /// <summary>The <see cref="Recurring"/> work past which <see cref="Spend"/> throws the <see cref="Refusal"/>.</summary>
    public double Cap { get; set; } = double.PositiveInfinity;

    public static LimitExceededException Refusal() => new(
        "The answer is past the limit of work, some 20 seconds. " +
        "Ask for lower counts, fewer initial jobs or a looser tolerance, or simulate the queue.");

    /// <summary>About the steps that one value of a law's transform takes. A root of ψ(q) = s takes six.</summary>
    public static long TransformSteps(JobSizes law) =>
        law.Kind == LawKind.Exact || law.Atoms.Length + law.Knots.Length is 1 or 2 ? 200 : 2500;

    public void Spend(long steps)
    {
        cancellation.ThrowIfCancellationRequested();
        if (Interlocked.Add(ref spent, steps) > Cap)
        {
            throw Refusal();
        }
    }

    /// <summary>Counts work whose result is kept for later terms.</summary>
    public void Prepare(long steps)
    {
        cancellation.ThrowIfCancellationRequested();
        Interlocked.Add(ref prepared, steps);
    }
}
