namespace PsSymbolic.Numeric;

/// <summary>The jobs whose size lies above <paramref name="Above"/> and is at most <paramref name="UpTo"/>.</summary>
/// <param name="Above">The size that all of them exceed.</param>
/// <param name="UpTo">The greatest size, which may be infinite.</param>
public sealed record SizeBand(double Above = 0, double UpTo = double.PositiveInfinity)
{
    /// <summary>Every job.</summary>
    public static SizeBand All { get; } = new();

    /// <summary>The share of a law's jobs that lie in the band.</summary>
    internal double ShareOf(JobSizes law) => law.Tail(Above) - law.Tail(UpTo);
}
