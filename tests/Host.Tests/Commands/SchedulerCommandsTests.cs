using System.Text.Json;

namespace PsSymbolic.Host.Tests;

/// <summary>Lists of disciplines, bands of sizes, slowdowns and buckets.</summary>
public class SchedulerCommandsTests
{
    private const string Plain = "--service exp(mean=1) --load 0.6";

    [Fact]
    public void A_list_of_disciplines_is_swept_under_their_usual_names()
    {
        Outcome outcome = Pssym.Json($"sojourn {Plain} --discipline FIFO,lifo,fcfs --at 3.5");
        Assert.Equal(Math.Exp(-1.4), outcome.Value("tail", ("discipline", "fcfs")), 1e-9);
        Assert.Equal(0.18083698811932, outcome.Value("tail", ("discipline", "lcfs")), 1e-9);
        Assert.Equal(2, outcome.Rows.Count(row => row.GetProperty("quantity").GetString() == "mean"));
    }

    [Fact]
    public void Compare_has_lcfs_only_when_asked()
    {
        static string[] Columns(string more) => Pssym.Run($"compare {Plain} --size 1 --at 2 {more}").Output.Split('\n')[0]
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)[3..];
        Assert.Equal(["ps", "fb", "fcfs", "srpt"], Columns(""));
        Assert.Equal(["lcfs", "ps"], Columns("--discipline lcfs,ps"));
    }

    [Fact]
    public void A_slowdown_is_the_time_over_the_service_time()
    {
        const string Job = "--service exp(mean=4) --capacity 4 --load 0.6 --size 8 --slowdown --at 3.5";
        Assert.Equal(0.204174373593179, Pssym.Json($"sojourn {Job}").Value("tail"), 1e-9);
        Assert.Equal(0.204174373593179, Pssym.Json($"simulate {Job} --jobs 2e5").Value("tail"), 0.01);
        Assert.Equal(0.3, Pssym.Json($"sojourn {Plain} --discipline fcfs --slowdown --at 3.5").Value("tail"), 1e-9);
    }

    [Fact]
    public void A_band_s_rows_carry_its_ends()
    {
        // The jobs above size 2 have the mean size 3.
        Assert.Equal(7.5, Pssym.Json($"sojourn {Plain} --min-size 2 --at 1").Value("mean", ("min_size", 2)), 1e-8);
        Outcome found = Pssym.Json($"sojourn {Plain} --max-size 1e-5 --found 3 --slowdown --at 3.5 --tolerance 1e-4");
        Assert.Equal(4, found.Value("mean", ("max_size", 1e-5), ("found", 3)), 1e-3);
        Outcome plan = Pssym.Json("capacity --service exp(mean=1) --capacity 1 --discipline fcfs --slowdown --quantile 0.9 --within 11");
        Assert.Equal(0.55, plan.Value("arrival_rate"), 1e-7);
    }

    [Fact]
    public void Buckets_give_two_percentiles_for_each_band_and_discipline()
    {
        Outcome outcome = Pssym.Json("compare --service uniform(min=1,max=5) --load 0.6 --buckets 4 --discipline ps,fcfs");
        JsonElement[] quantiles = Array.FindAll(outcome.Rows, row => row.GetProperty("quantity").GetString() == "quantile");
        Assert.Equal(16, quantiles.Length);
        Assert.Equal([2, 3, 4, 5], quantiles.Select(row => row.GetProperty("max_size").GetDouble()).Distinct());

        // The mean wait is λ E S²/(2(1 − ρ)), and 1/S has the mean ln 2 between the sizes 1 and 2.
        Assert.Equal(1 + (31.0 / 12 * Math.Log(2)), outcome.Value("mean", ("discipline", "fcfs"), ("max_size", 2)), 3e-3);
    }

    [Fact]
    public void In_overload_only_the_small_buckets_have_rows()
    {
        Outcome outcome = Pssym.Json("compare --service exp(mean=1) --load 1.5 --buckets 0,0.5 --discipline ps,fb --quantiles 0.5");
        Assert.All(outcome.Rows, row => Assert.Equal("fb 0.5", $"{row.GetProperty("discipline")} {row.GetProperty("max_size")}"));
        Assert.Contains("no steady state under PS", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"sojourn {Plain} --size 1 --max-size 2", "cannot go together")]
    [InlineData($"sojourn {Plain} --min-size 3 --max-size 2", "empty")]
    [InlineData("sojourn --service det(1) --load 0.5 --min-size 1", "holds no job")]
    [InlineData($"sojourn {Plain} --discipline ps,", "--discipline is one of")]
    [InlineData($"compare {Plain} --buckets 1e4", "write 0,S")]
    [InlineData($"compare {Plain} --buckets 3,2", "ascend")]
    [InlineData($"compare {Plain} --buckets 3 --size 1", "cannot go together")]
    [InlineData($"simulate {Plain} --slowdown", "--size")]
    [InlineData("capacity --service det(1) --capacity 1 --slowdown --quantile 0.9 --within 0.5", "below 1")]
    public void What_cannot_be_answered_is_refused_by_name(string line, string cause) =>
        Assert.Contains(cause, Pssym.Refusal(line), StringComparison.Ordinal);
}
