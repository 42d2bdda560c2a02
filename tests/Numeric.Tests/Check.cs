using System.Numerics;

namespace PsSymbolic.Numeric.Tests;

/// <summary>Assertions on estimates.</summary>
internal static class Check
{
    /// <summary>
    /// The estimate's error covers the reference, but for the reference's own absolute doubt, and is no wider than it should be.
    /// </summary>
    public static void Holds(double reference, Estimate estimate, double widest, double doubt = 0)
    {
        double miss = Math.Abs(estimate.Value - reference);
        Assert.True(
            miss <= estimate.Error + doubt + 1e-15 * Math.Abs(reference),
            $"{estimate.Value:R} ± {estimate.Error:G2} misses {reference:R} by {miss:G2}.");
        Assert.True(estimate.Error <= widest, $"{estimate} has an error above {widest}.");
    }

    /// <summary>The same, where the widest error is the tolerance that the estimate was made to.</summary>
    public static void Meets(double reference, Estimate estimate, double doubt = 0) =>
        Holds(reference, estimate, estimate.MissesTolerance ? 0 : double.PositiveInfinity, doubt);

    /// <summary>A simulation agrees with an analytic value within twice its 95% half-width.</summary>
    public static void Agrees(Estimate exact, Estimate simulated) =>
        Assert.True(
            Math.Abs(exact.Value - simulated.Value) <= 2 * simulated.Error + exact.Error, $"Simulated {simulated}, computed {exact}");

    /// <summary>The inverse of a transform whose function is at most 10 a period on.</summary>
    public static Estimate Inverse(Func<Complex, Complex> transform, double time, double tolerance, Features? features = null)
    {
        BromwichLine line = BromwichLine.For(time, tolerance);
        var terms = new PointTransform(s => new(transform(s), 8 * Estimate.Epsilon * transform(s).Size), 100);
        return Inverter.At(terms, line, time, features ?? Features.Smooth, new(tolerance, 0, default))
            .Widened(10 * Math.Exp(-line.Damping));
    }
}
