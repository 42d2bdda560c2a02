namespace PsSymbolic.Host.Tests;

public class SurgeCommandTests
{
    [Fact]
    public void The_exact_rows_come_by_default_with_a_note_when_the_approximation_is_off()
    {
        Outcome outcome =
            Pssym.Json("surge --arrival-rate 'if(mod(t,50)<25, 1.2, 0.2)' --service-rate 1 --size 33 --at 28 --count 0 --quantiles 0.5");
        Assert.Equal(54.2049242, outcome.Value("fluid_sojourn"), 1e-6);
        Assert.Equal(117.9, outcome.Value("mean"), 0.05);
        Assert.Equal(6.28361603, outcome.Value("queue_mean", ("t", 28)), 1e-7);
        Assert.Equal(31.25, outcome.Value("fluid_empty_time"), 1e-9);
        Assert.Contains("disagrees", outcome.Output + outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_gap_in_a_file_is_filled_and_reported()
    {
        const string Counts = "time,requests\n2024-01-01 00:00,120\n2024-01-01 00:01,180\n2024-01-01 00:03,60\n2024-01-01 00:04,60\n";
        Outcome outcome = Pssym.Json("surge --arrival-file - --service-rate 1 --at 180,400 --fluid-only", Counts);
        Assert.Equal(60 + 120 + 60, outcome.Value("fluid_queue", ("t", 180)), 1e-9);
        Assert.Contains("a gap, 60 s in all", outcome.Output + outcome.Error, StringComparison.Ordinal);
        Assert.Contains("ends at t = 300", outcome.Output + outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Past_the_limit_the_approximation_stands_alone()
    {
        Outcome outcome = Pssym.Json("surge --arrival-rate 'if(t<1e9, 2, 1)' --service-rate 1 --size 18");
        Assert.Equal(Math.Exp(18) - 1, outcome.Value("fluid_sojourn"), 1e-3);
        Assert.Contains("stands alone", outcome.Output + outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0.1*t", true)]
    [InlineData("1.5", false)]
    [InlineData("2-1/(1+t)", false)]
    public void A_load_that_rises_for_ever_warns_about_the_moments(string rate, bool warns)
    {
        Outcome outcome = Pssym.Json($"surge --arrival-rate '{rate}' --service-rate 1 --size 1 --quantiles 0.5");
        Assert.Equal(warns, (outcome.Output + outcome.Error).Contains("moments are infinite", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("if(t<1,0,1)", true)]
    [InlineData("0", true)]
    [InlineData("1", false)]
    public void A_service_rate_that_varies_is_said_not_to_touch_the_job(string rate, bool notes)
    {
        Outcome outcome = Pssym.Json($"surge --arrival-rate 0.5 --service-rate {rate} --size 1 --fluid-only");
        Assert.Equal(notes, outcome.Error.Contains("runs on even while the rate is 0", StringComparison.Ordinal));
    }

    [Fact]
    public void Throughput_and_capacity_give_their_rows()
    {
        const string Traffic = "--service 'exp(mean=2)' --arrival-rate 4";
        Assert.Equal(0.488, Pssym.Json($"throughput {Traffic} --capacity 10 --rate 3").Value("rate_tail", ("rate", 3)), 1e-12);
        Assert.Equal(10, Pssym.Json($"capacity {Traffic} --mean-rate 2 --average weighted").Value("capacity"), 1e-12);
        Outcome outcome = Pssym.Json($"capacity {Traffic} --rate 8 --probability 0.95");
        Assert.Equal(24, outcome.Value("capacity"), 1e-12);
        Assert.Equal(22.842468, outcome.Value("capacity_interpolated"), 1e-6);
        Assert.Equal(
            0.8,
            Pssym.Json("capacity --service 'exp(mean=1)' --capacity 1 --quantile 0.99 --within 36.940989236").Value("arrival_rate"),
            1e-8);
    }

    [Theory]
    [InlineData("surge --arrival-rate sin(t) --service-rate 1 --size 5", "negative")]
    [InlineData("surge --arrival-rate 1 --service-rate -2 --size 5", "--service-rate")]
    [InlineData("surge --arrival-rate 1 --service-rate 1", "Nothing is asked")]
    [InlineData("surge --arrival-rate 1 --service-rate 1 --at 1 --within 2", "--size")]
    [InlineData("surge --arrival-rate 1 --service-rate 1 --size 1 --quantiles 99", "between 0 and 1")]
    [InlineData("capacity --service det(1) --arrival-rate 1 --rate 1 --probability 1", "between 0 and 1")]
    [InlineData("capacity --service det(1) --arrival-rate 1 --mean-rate 1 --discipline fb", "under PS")]
    [InlineData("capacity --service det(1) --capacity 1 --quantile 0.5 --within 0.9", "idle server")]
    [InlineData("capacity --service det(1) --quantile 0.5 --within 2", "--arrival-rate")]
    [InlineData("throughput --service det(1) --load 0.5 --size 1e308", "limits")]
    [InlineData("surge --arrival-rate 1 --service-rate 1 --at 1:3000:1 --count 1:3000:1", "limit of a million")]
    [InlineData("capacity --service det(1) --arrival-rate 1 --mean-rate 1e-11 --average job", "limit of double")]
    [InlineData("surge --arrival-rate 1e308 --service-rate 1e308 --size 1 --at 1", "limit of 1e150")]
    [InlineData("throughput --service det(1) --load 1.2", "1.2")]
    public void Bad_input_is_refused_with_its_cause(string line, string cause) =>
        Assert.Contains(cause, Pssym.Refusal(line), StringComparison.Ordinal);
}
