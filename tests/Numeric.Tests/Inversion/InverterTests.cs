using System.Numerics;
using static PsSymbolic.Numeric.Tests.Check;

namespace PsSymbolic.Numeric.Tests;

public class InverterTests
{
    [Fact]
    public void A_smooth_function_comes_out_to_eleven_digits() =>
        Holds(Math.Exp(-2) * Math.Cos(6), Inverse(s => (s + 1) / ((s + 1) * (s + 1) + 9), 2, 1e-12), 1e-10);

    [Theory]
    [InlineData(0.9)]
    [InlineData(0.99999)]
    [InlineData(1.0)]
    [InlineData(1.001)]
    [InlineData(1.3)]
    public void The_error_covers_a_jump_and_a_kink_that_nobody_declared(double time)
    {
        Holds(time >= 1 ? 1 : 0, Inverse(s => Complex.Exp(-s) / s, time, 1e-9), 1);
        Holds(Math.Max(time - 1, 0), Inverse(s => Complex.Exp(-s) / (s * s), time, 1e-9), 1e-3);
    }

    [Theory]
    [InlineData(1.0, 1)]
    [InlineData(2.999999, 2)]
    [InlineData(3.0, 3)]
    [InlineData(700.5, 700)]
    public void A_lattice_makes_a_staircase_right_on_its_steps(double time, int steps) => Holds(
        1 - Math.Pow(0.999, steps),
        Inverse(s =>
            0.001 / (s * (Complex.Exp(s) - 0.999)), time, 1e-10, new() { Lattice = new(1), Oscillations = [new(2 * Math.PI, 1e-3)] }),
        1e-9);

    [Fact]
    public void An_oscillation_that_the_first_series_cannot_see_is_reached_or_counted()
    {
        static Complex Wave(Complex s) => 1 / s + 1e-3 * s / (s * s + 1e6);
        Features features = new() { Oscillations = [new(1000, 1e-3)] };
        Holds(1 + 1e-3 * Math.Cos(1000), Inverse(Wave, 1, 1e-9, features), 1e-8);
        Holds(1 + 1e-3 * Math.Cos(1e6), Inverse(Wave, 1000, 1e-9, features), 2e-3);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(64)]
    public void The_lane_transform_sums_the_series_at_each_grid_point(int size)
    {
        var random = new Random(size);
        Complex[] terms = [.. Enumerable.Range(0, 100).Select(_ => new Complex(random.NextDouble(), random.NextDouble()))];
        var sums = new LaneFourierTransform(size);
        for (int k = 0; k < terms.Length; k++)
        {
            sums.Add(k - 50, new ComplexVector(terms[k]));
        }

        sums.Run();
        for (int j = 0; j < size; j++)
        {
            Complex direct = terms.Select(
                (term, k) => term * Complex.FromPolarCoordinates(1, 2 * Math.PI * (k - 49.5) * j / size)).Aggregate(Complex.Add);
            Near.Absolute(direct, sums[j][ComplexVector.Lanes - 1], 1e-11);
        }
    }
}
