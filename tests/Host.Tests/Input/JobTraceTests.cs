using System.Globalization;

namespace PsSymbolic.Host.Tests;

public class JobTraceTests
{
    private const string Gaps = "3,1\n2,1\n0.5,1\n4,1\n1,1\n2.5,1\n0,1\n3,1\n";

    [Theory]
    [InlineData("17067087000{0:00000000}")]
    [InlineData("1706708700.0{0:00000000}")]
    [InlineData("1.7067087000{0:00000000}e18")]
    [InlineData("\"1706708700,0{0:00000000}\"")]
    [InlineData("2024-01-31T13:45:00.0{0:00000000}Z")]
    [InlineData("13:45:00.0{0:00000000}")]
    public void Nanoseconds_keep_their_digits(string format)
    {
        var random = new Random(7);
        int[] nanoseconds = [.. Enumerable.Range(0, 50).Select(_ => random.Next(100_000_000)).Order()];
        string rows = string.Concat(nanoseconds.Select(time => string.Format(CultureInfo.InvariantCulture, format, time) + ",64\n"));
        double[] arrivals = JobTrace.Read(Files.Of("time,bytes\n" + rows), null, null).Arrivals.ToArray();
        Assert.Equal(nanoseconds.Select(time => (time - nanoseconds[0]) / 1e9), arrivals, (one, other) => Math.Abs(one - other) < 3e-17);
    }

    [Theory]
    [InlineData("23:59:59.5,1\n00:00:00.25,3\n23:59:59.75,2\n")]
    [InlineData("00:00:00.25,3\n23:59:59.75,2\n23:59:59.5,1\n")]
    [InlineData("24/01/15 23:59:59.5,1\n24/01/15 23:59:59.75,2\n24/01/16 00:00:00.25,3\n")]
    [InlineData("638423055000000000,1\n638423055002500000,2\n638423055007500000,3\n")]
    public void The_clock_runs_on_past_midnight_and_at_its_true_speed(string rows)
    {
        JobTrace trace = JobTrace.Read(Files.Of("time,size\n" + rows), null, null);
        Assert.Equal([0, 0.25, 0.75], trace.Arrivals.ToArray());
        Assert.Equal([1.0, 2, 3], trace.Sizes.ToArray());
    }

    [Fact]
    public void A_long_pause_in_one_day_is_no_midnight() =>
        Assert.Equal([0.0, 50_400], JobTrace.Read(Files.Of("06:00:00,1\n20:00:00,2\n"), null, null).Arrivals.ToArray());

    [Fact]
    public void A_duration_beside_a_time_is_no_part_of_it()
    {
        JobTrace trace = JobTrace.Read(Files.Of("when,took\n2024-01-31 13:45:00,0:00:09\n2024-01-31 13:45:02,0:00:01\n"), null, null);
        Assert.Equal([0.0, 2, 9, 1], [.. trace.Arrivals.Span, .. trace.Sizes.Span]);
    }

    [Theory]
    [InlineData("interarrival_time,size\n", false, 1)]
    [InlineData("gap_ms,size\n", false, 1e-3)]
    [InlineData("delta,size\n", false, 1)]
    [InlineData("time,size\n", true, 1)]
    [InlineData("", true, 1)]
    public void Gaps_are_added_up(string header, bool given, double unit) => Assert.Equal(
        ((double[])[0, 2, 2.5, 6.5, 7.5, 10, 10, 13]).Select(time => time * unit),
        JobTrace.Read(Files.Of(header + Gaps, '.'), null, null, given).Arrivals.ToArray(),
        (one, other) => Math.Abs(one - other) < 1e-14 * unit);

    [Theory]
    [InlineData("9000")]
    [InlineData("")]
    public void The_first_gap_is_not_needed_and_that_before_a_job_with_no_size_still_passes(string first) =>
        Assert.Equal([0.0, 5000], JobTrace.Read(Files.Of($"gap,size\n{first},1\n2000,NA\n3000,1\n"), null, null).Arrivals.ToArray());

    [Fact]
    public void Gaps_may_be_durations() =>
        Assert.Equal([0, 1200.5], JobTrace.Read(Files.Of("gap,size\n0:30:00,1\n0:20:00.5,1\n"), null, null).Arrivals.ToArray());

    [Theory]
    [InlineData("time,size\n" + Gaps, false, "--gaps")]
    [InlineData("time,size\n1706708700,1\n1706708701,1\n", true, "since 1970")]
    [InlineData("gap,size\n1,1\n-2,1\n", false, "-2 s for job 2")]
    [InlineData("0.5\n0.25\n", true, "one column")]
    public void Times_that_are_not_what_they_are_taken_for_are_refused(string text, bool areGaps, string cause) =>
        Assert.Contains(cause, Files.Refusal(() => JobTrace.Read(Files.Of(text), null, null, areGaps)), StringComparison.Ordinal);

    [Fact]
    public void Random_gaps_are_never_sorted_in_silence_and_a_log_in_order_of_ending_always_is()
    {
        var random = new Random(9);
        for (int trial = 0; trial < 100; trial++)
        {
            double time = 0;
            double[] gaps = [.. Enumerable.Range(0, random.Next(100, 300)).Select(_ => -Math.Log(random.NextDouble()))];
            double[] times = [.. gaps.Select(gap => time += gap)];
            Assert.Contains("--gaps", Files.Refusal(() => JobTrace.Read(Trace(gaps), null, null)), StringComparison.Ordinal);
            InputFile log = Trace(times.OrderBy(start => start + (6 * random.NextDouble())));
            Assert.Equal(times[^1] - times[0], JobTrace.Read(log, null, null).Arrivals.Span[^1], 1e-9);
            Assert.Empty(log.Warnings);
        }
    }

    [Fact]
    public void A_log_that_runs_from_the_newest_has_its_ties_reversed_too() => Assert.Equal(
        [1.0, 2, 3], JobTrace.Read(Files.Of("1706708701,3\n1706708700,2\n1706708700,1\n", '.'), "2", null).Sizes.ToArray());

    // Poisson arrivals at the load 0.5 stay twice their service time of 0.01 s on average.
    [Fact]
    public void A_coarse_clock_brings_a_warning_and_spreading_mends_it()
    {
        var random = new Random(4);
        double time = 0;
        string log = "time,size\n"
            + string.Concat(Enumerable.Range(0, 20_000).Select(_ => $"{(int)(time -= Math.Log(random.NextDouble()) / 50)},0.01\n"));
        Outcome tied = Pssym.Json("simulate --trace -", log), spread = Pssym.Json("simulate --trace - --spread", log);
        Assert.InRange(tied.Value("mean"), 0.45, 0.55);
        Assert.Matches("ticks every 1 s.*--spread.*job's end", tied.Error);
        Assert.InRange(spread.Value("mean"), 0.019, 0.021);
        Assert.DoesNotContain("warning", spread.Error, StringComparison.Ordinal);
        Assert.Equal(spread.Value("mean"), Pssym.Json("simulate --trace - --spread --seed 1", log).Value("mean"));
        Assert.NotEqual(spread.Value("mean"), Pssym.Json("simulate --trace - --spread --seed 2", log).Value("mean"));
    }

    [Fact]
    public void Ties_on_a_clock_far_finer_than_the_jobs_bring_no_warning() => Assert.DoesNotContain(
        "--spread", Pssym.Json("simulate --trace -", "t,size\n0,1\n0,2\n3.001,1\n7.25,1\n").Error, StringComparison.Ordinal);

    [Fact]
    public void The_error_covers_the_rounding_of_times_that_are_long_beside_the_jobs()
    {
        // The first job takes 100 ns. The others come 37 ns apart, and share the server for 126 ns, so each takes 163 ns.
        Outcome outcome = Pssym.Json("simulate --trace -", "t,size\n0,1e-7\n86400.000000013,1e-7\n86400.00000005,1e-7\n");
        double error = outcome.Row("mean").GetProperty("error").GetDouble();
        Assert.InRange(Math.Abs(outcome.Value("mean") - 142e-9), 0, error);
        Assert.InRange(error, 0, 1e-10);
    }

    [Fact]
    public void A_missing_Poisson_mean_is_explained() => Assert.Contains(
        "There is no poisson_mean. At a load of",
        Pssym.Json("simulate --trace -", "t,size\n0,9\n5,9\n9,2\n").Error,
        StringComparison.Ordinal);

    private static InputFile Trace(IEnumerable<double> times) =>
        Files.Of("time,size\n" + string.Concat(times.Select(time => FormattableString.Invariant($"{time},1\n"))));
}
