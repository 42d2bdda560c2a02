namespace PsSymbolic.Host.Tests;

public class SojournCommandTests
{
    private const string Exponential = "sojourn --service exp(mean=1) ";

    [Fact]
    public void By_default_it_gives_the_moments_and_four_percentiles()
    {
        Outcome outcome = Pssym.Json(Exponential + "--load 4/5");
        Assert.Equal(
            ["mean", "variance", "quantile", "quantile", "quantile", "quantile"],
            outcome.Rows.Select(row => row.GetProperty("quantity").GetString()));

        // Coffman, Muntz and Trotter's variance: (2 + ρ)/((2 − ρ)(1 − ρ)²).
        Assert.Equal(2.8 / (1.2 * 0.04), outcome.Value("variance"), 1e-7);
        Assert.Equal(36.940989, outcome.Value("quantile", ("p", 0.99)), 1e-5);
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public void An_atom_has_a_row_only_where_there_is_one()
    {
        // The job is alone all along if it finds no one and no one comes: (1 − ρ) exp(−λu).
        Outcome outcome = Pssym.Json(Exponential + "--load 0.5 --size 1 --at 1,1.5 --moments 2");
        Assert.Equal(0.5 * Math.Exp(-0.5), outcome.Value("atom", ("t", 1)), 1e-9);
        Assert.Single(outcome.Rows, row => row.GetProperty("quantity").GetString() == "atom");
        Assert.Equal(outcome.Value("variance") + 4, outcome.Value("moment", ("order", 2)), 1e-8);
    }

    [Fact]
    public void Sizes_are_in_size_units_and_answers_in_time_units()
    {
        Outcome outcome = Pssym.Json("sojourn --service det(3000) --capacity 1000 --arrival-rate 0.1,0.2 --size 500 --at 1");
        Assert.Equal(0.5 / 0.7, outcome.Value("mean", ("arrival_rate", 0.1)), 1e-9);
        Assert.Equal(0.5 / 0.4, outcome.Value("mean", ("arrival_rate", 0.2)), 1e-9);
    }

    [Theory]
    [InlineData("fcfs")]
    [InlineData("FIFO")]
    public void Under_fcfs_the_time_is_exponential(string discipline) =>
        Assert.Equal(
            Math.Exp(-1.5), Pssym.Json(Exponential + $"--load 0.5 --at 3 --discipline {discipline}").Value("tail", ("t", 3)), 1e-9);

    [Fact]
    public void Under_fb_equal_jobs_leave_together_at_the_end_of_the_busy_period() =>
        Assert.Equal((2 - 0.5) / (2 * 0.25), Pssym.Json("sojourn --service det(1) --load 0.5 --at 3 --discipline las").Value("mean"), 1e-8);

    [Fact]
    public void Under_srpt_equal_jobs_are_served_in_turn()
    {
        // By Erlang's formula for M/D/1, the wait is at most 1/2 with the chance (1 − ρ) exp(λ/2).
        Outcome outcome = Pssym.Json("sojourn --service det(1) --load 0.5 --discipline srpt --at 1.5");
        Assert.Equal(1.5, outcome.Value("mean"), 1e-8);
        Assert.Equal(1 - (0.5 * Math.Exp(0.25)), outcome.Value("tail"), 1e-8);
    }

    [Fact]
    public void A_job_that_finds_others_has_an_answer_in_overload() =>
        Assert.Equal(Math.Exp(-1.5), Pssym.Json(Exponential + "--load 1.5 --size 1 --found 0 --at 1").Value("atom", ("t", 1)), 1e-9);

    [Theory]
    [InlineData("--service-samples - --column size", "id;size\n1;1,5\n2;4,5\n", 6)]
    [InlineData("--service-cdf -", "0 0\n10 100\n", 10)]
    [InlineData("--service-cdf - --interpolate step", "0 0\n10 100\n", 20)]
    public void Sizes_come_from_a_file_that_a_sweep_reads_once(string options, string file, double mean)
    {
        Outcome outcome = Pssym.Json($"sojourn {options} --load 0.25,0.5 --at 1", file);
        Assert.Equal(mean, outcome.Value("mean", ("load", 0.5)), 1e-8);
        Assert.Single(outcome.Error.TrimEnd().Split('\n'));
    }

    [Theory]
    [InlineData("--service exp(mean=49) --load 1", "load")]
    [InlineData("--service det(0.3) --capacity 0.7 --load 1", "load")]
    [InlineData("--service det(1) --load 0.5 --quantiles 99", "0.99")]
    [InlineData("--service det(1) --load 0.5 --at -1", "negative")]
    [InlineData("--service det(1) --load 0.5 --moments 1e6", "limit")]
    [InlineData("--service det(1) --load 0.5 --found 1.5", "whole")]
    [InlineData("--service det(1) --load 0.5 --found 1 --discipline fb", "--discipline ps")]
    public void A_question_with_no_answer_is_refused(string options, string cause) =>
        Assert.Contains(cause, Pssym.Refusal("sojourn " + options), StringComparison.Ordinal);
}
