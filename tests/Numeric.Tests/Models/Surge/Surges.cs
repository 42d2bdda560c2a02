namespace PsSymbolic.Numeric.Tests;

/// <summary>What the tests of time-varying rates share.</summary>
internal static class Surges
{
    public static SurgeModel Model(string arrivalRate, string serviceRate = "1", int initial = 0) =>
        new(RateFunction.Parse(arrivalRate), RateFunction.Parse(serviceRate), initial);

    /// <summary>A constant rate that the model cannot tell from a varying one, so that no closed form answers for it.</summary>
    public static RateFunction Disguised(double rate) => RateFunction.FromCounts([0, 1], [rate, rate]);
}
