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
    [InlineData("23:58:00", "00:03:00")]
    [InlineData("23:58:00", "24:03:00")]
    [InlineData("24/01/15 23:59", "24/01/16 00:04")]
    [InlineData("24-01-31 23:59", "24-02-01 00:04")]
    [InlineData("31/01/24 23:59", "01/02/24 00:04")]
    [InlineData("15.01.24 23:59", "16.01.24 00:04")]
    [InlineData("638423055000000000", "638423058000000000")]
    [InlineData("133511823000000000", "133511826000000000")]
    [InlineData("\"Jan 31, 2024 @ 23:59:00.000\"", "\"Feb 1, 2024 @ 00:04:00.000\"")]
    [InlineData("Jan 31 23:59:09", "Feb  1 00:04:09")]
    [InlineData("Jan 15 23:59:09", "Jan 16 00:04:09")]
    [InlineData("Dec 31 23:59:09", "Jan  1 00:04:09")]
    [InlineData("23:59 01.02.2024", "00:04 02.02.2024")]
    [InlineData("Wed 31/01/2024 23:59", "Thu 01/02/2024 00:04")]
    [InlineData("2024-01-31 13:45:00 UTC+1", "2024-01-31 14:50:00 GMT+0200")]
    [InlineData("12/31 23:59", "1/1 00:04")]
    [InlineData("2024-03-31 01:58:00 CET", "2024-03-31 03:03:00 CEST")]
    [InlineData("2024-11-03 01:58:00 -0700 PDT", "2024-11-03 01:03:00 -0800 PST")]
    [InlineData("Wed Jan 31 23:59:00 CET 2024", "Thu Feb  1 00:04:00 CET 2024")]
    [InlineData("\"2024-01-31 13:45:00,250\"", "\"2024-01-31 13:50:00,250\"")]
    public void Times_in_every_common_spelling_are_seconds_from_the_first_row(string first, string second)
    {
        RateSeries series = RateSeries.Read(Files.Of($"timestamp,value\n{first},94.0\n{second},56\n"), null, null);
        Assert.Equal([0, 300], series.Starts);
        Assert.Equal([94, 56], series.Values);
    }

    [Theory]
    [InlineData("time count\n2014-04-13 23:59:00 94\n2014-04-14 00:04:00 56\n")]
    [InlineData("date;time;count\n13.04.2014;23:59;94\n14.04.2014;00:04;56\n")]
    [InlineData("time,date,count\n23:59,2014-04-13,94\n00:04,2014-04-14,56\n")]
    [InlineData("date time count\n2014-04-13 23:59:00 94\n2014-04-14 00:04:00 56\n")]
    [InlineData("time count\n2024-03-31 01:58:00 CET 94\n2024-03-31 03:03:00 CEST 56\n")]
    [InlineData("Jan 31 23:59:09 94\nFeb  1 00:04:09 56\n")]
    [InlineData("31 Jan 2024 23:59 94\n1 Feb 2024 00:04 56\n")]
    [InlineData("[31/Mar/2024:01:58:00 +0100] 94\n[31/Mar/2024:03:03:00 +0200] 56\n")]
    [InlineData("time,count\n300,56\n0,94\n")]
    [InlineData("time,count\nms,-\n0,94\n300000,56\n")]
    [InlineData("time,count\n0,94\n300,56\nTotal,150\nAverage,75\nMax,94\n")]
    [InlineData("time,count\n0,94\n300,56\n,150\n")]
    [InlineData("Time,200\n2014-04-13 23:59:00,94\n2014-04-14 00:04:00,56\n")]
    [InlineData("count,time\n94,0\n56,300\n")]
    [InlineData("minute_of_day,count\n600,94\n605,56\n")]
    [InlineData("x,delta\n0,94\n300,56\n")]
    [InlineData("arrivals,Time (min)\n94,0\n56,5\n")]
    [InlineData(",start_ms,count\n0,0,94\n1,300000,56\n")]
    public void The_time_may_lie_in_any_column_or_in_two(string text)
    {
        RateSeries series = RateSeries.Read(Files.Of(text), null, null);
        Assert.Equal([0, 300], series.Starts);
        Assert.Equal([94, 56], series.Values);
    }

    [Fact]
    public void A_workbook_s_dates_are_times() =>
        Assert.Equal(
            [0, 21600], RateSeries.Read(Files.Of(Files.Workbook(("S", "when|count\n@45321.5|3\n@45321.75|4"))), null, null).Starts);

    [Fact]
    public void The_options_settle_what_the_file_leaves_open()
    {
        const string Days = "01/02/2024,5\n01/03/2024,6\n";
        Assert.Equal(86400, RateSeries.Read(Files.Of(Days, order: DateOrder.MonthFirst), null, null).Starts[1]);
        Assert.Equal(29 * 86400, RateSeries.Read(Files.Of(Days, order: DateOrder.DayFirst), null, null).Starts[1]);
        Assert.Equal(300, RateSeries.Read(Files.Of("41739.0027777778,5\n41739.00625,6\n", unit: 86400), null, null).Starts[1]);
    }

    [Theory]
    [InlineData("01/02/2024,5\n01/03/2024,6\n", "--date-order")]
    [InlineData("41739.0027777778,5\n41739.00625,6\n", "--time-unit")]
    [InlineData("t,n\n0,5\n600,6\n200,7\n", "line 4: the timestamps are out of order")]
    [InlineData("t,n\n0,5\n0,6\n", "line 3: the timestamps are out of order")]
    [InlineData("t,n\n0,5\n300,-6\n", "negative")]
    [InlineData("t,n\n2024-01-01,5\n2024-01-02,5\n2024-02-30,5\n2024-03-01,5\n", "line 4")]
    [InlineData("t,n\n0,5\n", "two rows")]
    [InlineData("t,n\n13:45 01/02/2024,5\n13:45 02/02/2024,6\n", "--date-order")]
    [InlineData("t,n\n2024-W05-3 at noon,5\n2024-W05-4 at noon,6\n", "'2024-W05-3 at noon', which is no time")]
    [InlineData("t,n\n10/11/12,5\n10/12/12,6\n", "--date-order mdy or --date-order dmy or --date-order ymd")]
    [InlineData("t,n\nFeb 28 23:59:00,5\nMar  1 00:04:00,6\n", "Add the year")]
    [InlineData("t,n\n06:00,5\n20:00,6\n23:59,2\n00:01,7\n", "midnight")]
    [InlineData("time_ns,n\n1700000000000,5\n1700000500000,6\n", "--time-unit")]
    [InlineData("t,n\n90000000000000,5\n90000000500000,6\n", "--time-unit")]
    [InlineData("id,x,n\n1,0,5\n2,300,6\n", "--time-column")]
    public void A_faulty_or_ambiguous_series_is_refused(string text, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidInputException>(() => RateSeries.Read(Files.Of(text), null, null)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_trace_keeps_fractions_of_a_second_and_is_sorted_with_ties_in_order()
    {
        InputFile file = Files.Of(
            "TIMESTAMP,Tokens,Other\n2023-11-16 18:17:04.0319600,3,0\n2023-11-16 18:17:03.9799600,2,0\n2023-11-16 18:17:04.0319600,1,0\n");
        JobTrace trace = JobTrace.Read(file, "tokens", null);
        Assert.Equal([0, 0.052, 0.052], trace.Arrivals.ToArray());
        Assert.Equal([2, 3, 1], trace.Sizes.ToArray());
        Assert.Contains("sorted", Assert.Single(file.Warnings), StringComparison.Ordinal);
    }
}
