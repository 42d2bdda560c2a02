namespace PsSymbolic.Numeric.Tests;

/// <summary>What the tests of time-varying rates share.</summary>
internal static class Surges
{
    public static SurgeModel Model(string arrivalRate, string serviceRate = "1", int initial = 0) =>
        new(RateFunction.Parse(arrivalRate), RateFunction.Parse(serviceRate), initial);

    /// <summary>A constant rate that the model cannot tell from a varying one, so that no closed form answers for it.</summary>
    public static RateFunction Disguised(double rate) => RateFunction.FromCounts([0, 1], [rate, rate]);

    /// <summary>The estimate's error covers the reference, but for the reference's own doubt, and is no wider than it should be.</summary>
    public static void Holds(double reference, Estimate estimate, double widest, double doubt = 0)
    {
        double miss = Math.Abs(estimate.Value - reference);
        Assert.True(miss <= estimate.Error + doubt + 1e-15 * Math.Abs(reference), $"{estimate} misses {reference:R} by {miss:G2}.");
        Assert.True(estimate.Error <= widest, $"{estimate} has an error above {widest}.");
    }
}
