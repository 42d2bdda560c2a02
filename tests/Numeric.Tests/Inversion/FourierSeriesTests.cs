using System.Numerics;
using static PsSymbolic.Numeric.Tests.Check;

namespace PsSymbolic.Numeric.Tests;

public class FourierSeriesTests
{
    [Fact]
    public void A_smooth_function_comes_out_to_eleven_digits() =>
        Holds(Math.Exp(-2) * Math.Cos(6),
            new FourierSeries(BromwichLine.For(2, 1e-12), s => (s + 1) / ((s + 1) * (s + 1) + 9)).Invert(2, 1e-12), 1e-10);

    [Theory]
    [InlineData(0.9)]
    [InlineData(0.99999)]
    [InlineData(1.0)]
    [InlineData(1.001)]
    [InlineData(1.3)]
    public void The_error_covers_a_jump_and_a_kink_that_nobody_declared(double time)
    {
        BromwichLine line = BromwichLine.For(time, 1e-9);
        Holds(time >= 1 ? 1 : 0, new FourierSeries(line, s => Complex.Exp(-s) / s).Invert(time, 1e-9), 1);
        Holds(Math.Max(time - 1, 0), new FourierSeries(line, s => Complex.Exp(-s) / (s * s)) { Bound = 10 }.Invert(time, 1e-9), 1e-3);
    }

    [Fact]
    public void A_shifted_line_keeps_the_digits_of_a_tiny_value()
    {
        var series = new FourierSeries(BromwichLine.For(100, 1e-12, shift: -1), s => 1 / (s + 1)) { Bound = 0, Growth = 1 };
        Holds(Math.Exp(-100), series.Invert(100, 0, 1e-10), 1e-9 * Math.Exp(-100), doubt: 0);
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
