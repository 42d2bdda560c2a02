namespace PsSymbolic.Host.Tests;

public class QueueCommandsTests
{
    private const string Mixed = "--service 'mix(0.6: exp(rate=3), 0.4: exp(rate=0.5))' --arrival-rate 0.8",
        Plain = "--service 'exp(mean=1)'";

    [Fact]
    public void Queue_gives_the_steady_state_and_the_count_over_time()
    {
        Outcome steady = Pssym.Json($"queue {Mixed} --discipline fb --count 1");
        Assert.Equal(3.56819284, steady.Value("mean"), 1e-8);
        Assert.Equal(0.17206655, steady.Value("probability", ("count", 1)), 1e-8);
        Assert.Equal(1.15887038, Pssym.Json($"queue {Mixed} --at 0,5").Value("mean", ("t", 5)), 1e-8);
        Assert.Equal(89.7213595, Pssym.Json($"queue {Plain} --load 0.8").Value("relaxation_time"), 1e-6);
    }

    [Fact]
    public void A_queue_with_no_arrivals_drains()
    {
        Assert.Equal(Math.Exp(-1), Pssym.Json($"queue {Plain} --arrival-rate 0 --initial 5 --at 1 --count 5").Value("probability"), 1e-9);
        Assert.Contains("--initial", Pssym.Refusal($"queue {Plain} --load 0"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_busy_period_in_overload_may_not_end()
    {
        Outcome period = Pssym.Json($"busy-period {Plain} --load 1.25 --at 3");
        Assert.Equal(0.8, period.Value("finite_probability"), 1e-12);
        Assert.Equal(0.382348368, period.Value("tail", ("t", 3)), 1e-9);
    }

    [Theory]
    [InlineData($"{Plain} --load 0.5", "mean", 2)]
    [InlineData($"{Plain} --load 0.5 --size 3 --capacity 2", "mean", 3)]
    [InlineData($"{Plain} --load 0.5 --size 1 --found 10", "mean", 9.082)]
    [InlineData($"{Plain} --load 0.5 --busy-period", "mean", 2)]
    [InlineData($"{Plain} --arrival-rate 0 --initial 5 --at 1", "queue_mean", 4.001)]
    [InlineData($"{Mixed} --initial 3 --at 4", "queue_mean", 1.857)]
    [InlineData("--arrival-rate 'if(t<5, 0.05, 2)' --service-rate 0 --at 10", "queue_mean", 10.25)]
    [InlineData("--arrival-rate 0 --service-rate 1 --initial 1 --size 1 --virtual", "mean", 1.432)]
    public void Simulate_takes_the_options_of_the_command_that_it_checks(string options, string quantity, double expected) =>
        Assert.Equal(1, Pssym.Json($"simulate {options} --jobs 50000").Value(quantity) / expected, 0.04);

    [Fact]
    public void A_run_too_short_for_a_quantile_is_told_to_take_more_jobs()
    {
        string warnings = Pssym.Run($"simulate {Plain} --load 0.5 --jobs 1000 --quantiles 0.99999").Error;
        Assert.Contains("Raise --jobs", warnings, StringComparison.Ordinal);
        Assert.DoesNotContain("tolerance", warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void A_trace_is_replayed_beside_its_Poisson_model()
    {
        Outcome replay = Pssym.Json("simulate --trace - --quantiles 0.9", "time,size\n0,1\n0,2\n12,3\n");
        Assert.Equal([8.0 / 3, 3], [replay.Value("mean"), replay.Value("quantile", ("p", 0.9))]);
        Assert.Equal(3, replay.Value("poisson_mean"), 1e-12);
    }

    [Theory]
    [InlineData($"queue {Plain} --load 1", "--at")]
    [InlineData($"simulate {Plain} --load 1.2", "--at")]
    [InlineData($"queue {Plain} --load 0.5 --initial 2", "--at")]
    [InlineData($"queue {Plain} --load 0.5 --max-age 2", "FB")]
    [InlineData($"queue {Plain} --load 0.5 --at 1 --discipline srpt", "SRPT")]
    [InlineData($"queue {Plain} --load 0.5 --at 1 --initial 1e6", "limit")]
    [InlineData($"simulate {Plain} --load 0.5 --jobs 1e13", "limit")]
    [InlineData($"simulate {Plain} --load 0.5 --jobs 1e11 --quantiles 99", "probability")]
    [InlineData($"simulate {Plain} --load 1 --busy-period", "exactly 1")]
    [InlineData($"simulate {Plain} --load 0.5 --service-rate 1", "cannot go together")]
    public void What_has_no_answer_is_refused(string line, string cause) =>
        Assert.Contains(cause, Pssym.Refusal(line), StringComparison.Ordinal);
}
