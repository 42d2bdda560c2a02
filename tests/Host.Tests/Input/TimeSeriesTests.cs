namespace PsSymbolic.Host.Tests;

public class TimeSeriesTests
{
    [Theory]
    [InlineData("2014-04-13 23:59:00", "2014-04-14 00:04:00")]
    [InlineData("2014-04-13T23:59:00Z", "2014-04-14T02:04:00+02:00")]
    [InlineData("2014-04-13 23:59:00 UTC", "2014-04-14 00:04:00 UTC")]
    [InlineData("2014/04/13 23:59", "2014/04/14 00:04")]
    [InlineData("30.04.2014 23:59", "01.05.2014 00:04")]
    [InlineData("01.02.2014 23:59", "02.02.2014 00:04")]
    [InlineData("13/04/2014 23:59", "14/04/2014 00:04")]
    [InlineData("4/13/14 11:59 PM", "4/14/14 12:04 AM")]
    [InlineData("01/02/2014 10:00", "01/02/2014 10:05")]
    [InlineData("13 Apr 2014 23:59", "14 Apr 2014 00:04")]
    [InlineData("\"Apr 13, 2014 11:59 PM\"", "\"Apr 14, 2014 12:04 AM\"")]
    [InlineData("13/Apr/2014:23:59:00 +0000", "14/Apr/2014:00:04:00 +0000")]
    [InlineData("20140413T235900Z", "20140414T000400Z")]
    [InlineData("20140413235900", "20140414000400")]
    [InlineData("9:58", "10:03")]
    [InlineData("1397433540", "1397433840")]
    [InlineData("1397433540000", "1397433840000")]
    [InlineData("1397433540000000", "1397433840000000")]
    [InlineData("60", "360")]
    public void Times_in_every_common_spelling_are_seconds_from_the_first_row(string first, string second)
    {
        RateSeries series = RateSeries.Read(Files.Of($"timestamp,value\n{first},94.0\n{second},56\n"), null, null);
        Assert.Equal([0, 300], series.Starts);
        Assert.Equal([94, 56], series.Counts);
    }

    [Theory]
    [InlineData("time count\n2014-04-13 23:59:00 94\n2014-04-14 00:04:00 56\n")]
    [InlineData("date;time;count\n13.04.2014;23:59;94\n14.04.2014;00:04;56\n")]
    [InlineData("count,time\n94,0\n56,300\n")]
    [InlineData("arrivals,Time (min)\n94,0\n56,5\n")]
    [InlineData(",start_ms,count\n0,0,94\n1,300000,56\n")]
    public void The_time_may_lie_in_any_column_or_in_two(string text)
    {
        RateSeries series = RateSeries.Read(Files.Of(text), null, null);
        Assert.Equal([0, 300], series.Starts);
        Assert.Equal([94, 56], series.Counts);
    }

    [Fact]
    public void A_workbook_s_dates_are_times() =>
        Assert.Equal(
            [0, 21600], RateSeries.Read(Files.Of(Files.Workbook(("S", "when|count\n@45321.5|3\n@45321.75|4"))), null, null).Starts);

    [Fact]
    public void The_options_settle_what_the_file_leaves_open()
    {
        const string Days = "01/02/2024,5\n01/03/2024,6\n";
        Assert.Equal(86400, RateSeries.Read(Files.Of(Days, dayFirst: false), null, null).Starts[1]);
        Assert.Equal(29 * 86400, RateSeries.Read(Files.Of(Days, dayFirst: true), null, null).Starts[1]);
        Assert.Equal(300, RateSeries.Read(Files.Of("41739.0027777778,5\n41739.00625,6\n", unit: 86400), null, null).Starts[1]);
    }

    [Theory]
    [InlineData("01/02/2024,5\n01/03/2024,6\n", "--date-order")]
    [InlineData("41739.0027777778,5\n41739.00625,6\n", "--time-unit")]
    [InlineData("t,n\n0,5\n600,6\n300,7\n", "line 4: the timestamps are out of order")]
    [InlineData("t,n\n0,5\n0,6\n", "line 3: the timestamps are out of order")]
    [InlineData("t,n\n0,5\n300,-6\n", "negative")]
    [InlineData("t,n\n2024-01-01,5\n2024-01-02,5\n2024-02-30,5\n2024-03-01,5\n", "line 4")]
    [InlineData("t,n\n0,5\n", "two rows")]
    [InlineData("id,x,n\n1,0,5\n2,300,6\n", "--time-column")]
    public void A_faulty_or_ambiguous_series_is_refused(string text, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidInputException>(() => RateSeries.Read(Files.Of(text), null, null)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_missing_count_is_a_gap_and_not_zero()
    {
        InputFile file = Files.Of("t,n\n0,5\n300,\n600,7\n900,8\n");
        Assert.Equal([0, 600, 900], RateSeries.Read(file, null, null).Starts);
        Assert.Contains("line 3", Assert.Single(file.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_trace_keeps_fractions_of_a_second_and_is_sorted_with_ties_in_order()
    {
        InputFile file = Files.Of(
            "TIMESTAMP,Tokens,Other\n2023-11-16 18:17:04.0319600,3,0\n2023-11-16 18:17:03.9799600,2,0\n2023-11-16 18:17:04.0319600,1,0\n");
        JobTrace trace = JobTrace.Read(file, "tokens", null);
        Assert.Equal([0, 0.052, 0.052], trace.Arrivals.ToArray());
        Assert.Equal([2, 3, 1], trace.Sizes.ToArray());
        Assert.Contains("sorted", Assert.Single(file.Notes), StringComparison.Ordinal);
    }
}
