using System.Globalization;

namespace PsSymbolic.Host.Tests;

public class DigitsTests
{
    [Theory]
    [InlineData(0.353274758226, 3e-11, "0.3532747582")]
    [InlineData(36.940989236, 4e-5, "36.94099")]
    [InlineData(0.0993324714, 1e-5, "0.09933")]
    [InlineData(5.000000000000001, 1e-14, "5")]
    [InlineData(2, 0, "2")]
    [InlineData(0.99996, 1e-3, "1.00")]
    [InlineData(425988.8, 300, "426000")]
    [InlineData(1234567890.1, 2e4, "1.23457e9")]
    [InlineData(1.23456789e-20, 4e-26, "1.234568e-20")]
    [InlineData(5.23, 0.2, "5.2")]
    [InlineData(-5.2344, 0.004, "-5.234")]
    [InlineData(1.7e-12, 1e-9, "0")]
    [InlineData(-0.0, 1e-9, "0")]
    [InlineData(double.PositiveInfinity, 0, "Infinity")]
    public void A_table_shows_the_digits_that_the_error_supports(double value, double error, string shown) =>
        Assert.Equal(shown, Digits.Supported(value, error));

    [Fact]
    public void Shown_numbers_stay_true_at_every_scale()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 5000; trial++)
        {
            double value = Math.Pow(10, (600 * random.NextDouble()) - 295), error = value * Math.Pow(10, -8 * random.NextDouble());
            Assert.Equal(value, Parse(Digits.Full(value)));
            Assert.InRange(Parse(Digits.Error(error)), error, 1.11 * error);
            Assert.InRange(Math.Abs(Parse(Digits.Supported(value, error)) - value), 0, 0.51 * error);
        }
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
