using System.Numerics;

namespace PsSymbolic.Numeric.Tests;

/// <summary>Assertions on real and complex numbers that say by how much they miss.</summary>
internal static class Near
{
    public static void Absolute(Complex expected, Complex actual, double tolerance, string what = "") =>
        Assert.True(
            (expected - actual).Magnitude <= tolerance,
            $"{what} is {actual}, not {expected}: off by {(expected - actual).Magnitude:E1}, allowed {tolerance:E1}");

    public static void Relative(Complex expected, Complex actual, double tolerance, string what = "") =>
        Absolute(expected, actual, (tolerance * expected.Magnitude) + 1e-300, what);
}
