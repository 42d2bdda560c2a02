namespace PsSymbolic.Numeric;

/// <summary>
/// Counts the work of one question in the steps of <see cref="Goal.Work"/>. An adaptive transform knows its cost only once it has
/// been spent, so it is stopped from within if a trial runs away.
/// </summary>
internal sealed class WorkMeter(CancellationToken cancellation)
{
    /// <summary>The most for a first series, for a step toward a tolerance, and for one toward the last digits of a moment.</summary>
    public const long Limit = 20_000_000_000, Budget = 2_500_000_000, Spare = 700_000_000;

    private long _spent;

    public CancellationToken Cancellation => cancellation;

    public long Spent => Interlocked.Read(ref _spent);

    /// <summary>The work past which <see cref="Spend"/> throws the <see cref="Refusal"/>.</summary>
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
        if (Interlocked.Add(ref _spent, steps) > Cap)
        {
            throw Refusal();
        }
    }
}
