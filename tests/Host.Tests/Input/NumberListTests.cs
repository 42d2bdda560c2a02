namespace PsSymbolic.Host.Tests;

public class NumberListTests
{
    [Theory]
    [InlineData("1e9", "1e9")]
    [InlineData("1, 2,3/4", "1 2 3/4")]
    [InlineData("0.1:0.5:0.1", "0.1 0.2 0.3 0.4 0.5")]
    [InlineData("0:3", "0 1 2 3")]
    [InlineData("1:2:0.4,7", "1 1.4 1.8 7")]
    [InlineData("0.2:-0.1:-0.1", "0.2 0.1 0 -0.1")]
    [InlineData("1e-12:3e-12:1e-12", "1E-12 2E-12 3E-12")]
    [InlineData("0:1:1/3", "0 0.3333333333333333 0.6666666666666666 1")]
    public void Lists_and_ranges_give_the_numbers_that_the_user_means(string text, string numbers) =>
        Assert.Equal(numbers.Split(' '), NumberList.Expand(text, "--at"));

    [Theory]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("1/0")]
    [InlineData("1,,2")]
    [InlineData("1,000")]
    [InlineData("0,05")]
    [InlineData("5ms")]
    [InlineData("1:2:0")]
    [InlineData("2:1:1")]
    [InlineData("0.1:0.9")]
    [InlineData("1:2:1:4")]
    public void Anything_else_is_refused_by_the_option_s_name(string text) =>
        Assert.StartsWith(
            "--at", Assert.Throws<InvalidInputException>(() => NumberList.Expand(text, "--at")).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("0:1:1e-9")]
    [InlineData("-1e308:1e308:1")]
    [InlineData("1:60000,1:60000")]
    public void A_long_range_is_past_the_limit(string text) => Assert.Throws<LimitExceededException>(() => NumberList.Expand(text, "--at"));
}
