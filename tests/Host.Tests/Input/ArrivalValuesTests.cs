namespace PsSymbolic.Host.Tests;

public class ArrivalValuesTests
{
    [Theory]
    [InlineData("requests", 0.5)]
    [InlineData("generated", 0.5)]
    [InlineData("requests per server", 0.5)]
    [InlineData("total_requests", 0.5)]
    [InlineData("increase(http_requests_total[1m])", 0.5)]
    [InlineData("requests_per_second", 30)]
    [InlineData("requestsPerSec", 30)]
    [InlineData("Requests/s", 30)]
    [InlineData("QPS", 30)]
    [InlineData("arrival_rate", 30)]
    [InlineData("sum(rate(http_requests_total[5m]))", 30)]
    [InlineData("requests\ns,1/s", 30)]
    [InlineData("requests\n,req/s", 30)]
    [InlineData("rpm", 0.5)]
    [InlineData("rate (req/h)", 30.0 / 3600)]
    [InlineData("requests per 5 min", 0.1)]
    public void A_header_says_whether_the_values_are_rates(string name, double rate)
    {
        InputFile file = Files.Of($"time,{name}\n0,30\n60,30\n120,30\n");
        Assert.Equal(rate, RateSeries.Read(file, null, null).Rate.At(70), 1e-15);
        Assert.Contains(file.Notes, note => note.Contains($"the mean rate is {NumberText.Show(rate)} a second", StringComparison.Ordinal));
    }

    // Rows are 10 s apart, and the last figure is the arrivals in the first 30 s.
    [Theory]
    [InlineData("http_requests_total", "1000 1010 1025 1030", "", 30)]
    [InlineData("cumulative", "1000 1010 4 9", "", 10 + 4 + 5)]
    [InlineData("Total Request Count", "0 0 14 37 66 106", "", 37)]
    [InlineData("n_total", "1000 NA 1020 1050", "", 50)]
    [InlineData("n_total", "NA 1000 1020 1050", "", 20 + 20 + 30)]
    [InlineData("n_total", "30 20 40 10", "", 90)]
    [InlineData("n", "10 10 10 50 50 50", "", 30)]
    [InlineData("n", "NA 10 30 20", "", 10 + 10 + 30)]
    [InlineData("n", "10 NA 30", "", 60)]
    [InlineData("rps", "NA 1 3 2", "", 50)]
    [InlineData("n", "1 2 3 4 5 6", "--arrival-values counts", 6)]
    [InlineData("n", "1 2 3 4 5 6", "--arrival-values rates", 60)]
    [InlineData("n", "1 2 3 4 5 6", "--arrival-values cumulative", 3)]
    [InlineData("rps", "1 2 3", "--arrival-values counts", 6)]
    public void A_server_that_stands_still_holds_every_arrival(string name, string values, string option, double arrivals) => Assert.Equal(
        arrivals, Pssym.Json($"surge --arrival-file - --service-rate 0 --at 30 {option}", Series(name, values)).Value("queue_mean"), 1e-6);

    [Theory]
    [InlineData("value", "1000 1010 1025 1030", "only rises")]
    [InlineData("value", "0 14 37 66 106 148", "only rises")]
    [InlineData("value", "50 60 70 80 90 99 3 14 25", "only rises")]
    [InlineData("total", "10 30 50", "only rises")]
    [InlineData("cumulative", "30 20 40 10 50 20", "no counter")]
    public void Values_that_may_be_a_counter_are_not_guessed_at(string name, string values, string cause) =>
        Assert.Matches($"{cause}.*--arrival-values", Files.Refusal(() => RateSeries.Read(Files.Of(Series(name, values)), null, null)));

    [Theory]
    [InlineData("5 NA 7 6", "(line 3)")]
    [InlineData("5 6 7", "cumulative")]
    [InlineData("0.5 0.25 0.75", "rates")]
    public void A_doubtful_series_brings_a_warning(string values, string warning)
    {
        InputFile file = Files.Of(Series("n", values));
        RateSeries.Read(file, null, null);
        Assert.Contains(warning, Assert.Single(file.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Shuffled_rows_with_even_steps_are_sorted() =>
        Assert.Equal([5.0, 7, 6, 2], RateSeries.Read(Files.Of("t,n\n700,6\n100,5\n1000,2\n400,7\n"), null, null).Values);

    private static string Series(string name, string values) =>
        $"time,{name}\n" + string.Concat(values.Split(' ').Select((value, row) => $"{10 * row},{value}\n"));
}
