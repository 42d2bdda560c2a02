namespace PsSymbolic.Host.Tests;

public class OtherFormatsTests
{
    [Theory]
    [InlineData("# TYPE t_seconds histogram\nt_seconds_sum 7.5\nt_seconds_count 9\n", "Prometheus")]
    [InlineData("t_bucket{le=\"0.1\"} 4\nt_bucket{le=\"1\"} 7\nt_bucket{le=\"+Inf\"} 9\n", "Prometheus")]
    [InlineData("Value Percentile TotalCount 1/(1-Percentile)\n\n2.5 0.0 1 1.00\n4.5 0.5 5 2.00\n9.5 1.0 10\n", "HdrHistogram")]
    [InlineData("\"Value\",\"Percentile\",\"TotalCount\"\n2.5,0.0,1\n4.5,0.5,5\n9.5,1.0,10\n", "HdrHistogram")]
    [InlineData("Percentage of the requests served within a certain time (ms)\n 50% 4\n 90% 7\n 100% 9\n", "percentiles")]
    [InlineData("REQUEST\t\thome\t1700000000100\t1700000000130\tOK\t \nREQUEST\t\thome\t1700000000200\t1700000000270\tKO\t \n", "Gatling")]
    [InlineData("{\"time\": 0, \"size\": 5, \"ids\": [0, 1, 2]}\n{\"time\": 1, \"size\": 7, \"ids\": [3, 4, 5]}\n", "JSON")]
    [InlineData("[\n  {\n    \"size\": 5\n  },\n  {\n    \"size\": 7\n  }\n]\n", "JSON")]
    public void Every_reader_refuses_another_format_by_its_name(string text, string name)
    {
        Func<InputFile, object>[] readers =
        [
            file => Samples.Read(file, "2"), CdfTable.Read, file => RateSeries.Read(file, null, null),
            file => JobTrace.Read(file, null, null),
        ];
        Assert.All(readers, read => Assert.Contains(name, Files.Refusal(() => read(Files.Of(text))), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("metric_name,timestamp,metric_value\nreqs,17,1\nduration,17,2.5\n", "metric_value", "'metric_name' has both")]
    [InlineData("1200.5\n10 0.1\n1500 0.25\n9000 0.9\n20000 1\n", "1", "--service-cdf")]
    [InlineData("le,count\n0.1,4\n1,7\n+Inf,9\n", "count", "histogram")]
    [InlineData("0 0\n1500 25\n9000 90\n20000 100\n", "1", "--service-cdf")]
    [InlineData("percentile,ms\n50,4\n90,7\n99,30\n", "ms", "--service-cdf")]
    [InlineData("1700000000130\n1700000000270\n1700000000410\n", null, "since 1970")]
    [InlineData("start,end\n1700000000100,1700000000130\n1700000000200,1700000000270\n", "end", "since 1970")]
    public void Numbers_that_are_no_sizes_are_refused(string text, string? column, string cause) =>
        Assert.Contains(cause, Files.Refusal(() => Samples.Read(Files.Of(text), column)), StringComparison.Ordinal);

    [Theory]
    [InlineData("start,end\n0.5,0.7\n1.5,2.5\n")]
    [InlineData("1700000000100 1700000000130\n1700000000200 1700000000270\n")]
    public void End_times_are_not_picked_as_a_trace_s_sizes(string text) =>
        Assert.Contains("end less its start", Files.Refusal(() => JobTrace.Read(Files.Of(text), null, null)), StringComparison.Ordinal);

    [Fact]
    public void A_CDF_table_is_no_trace_and_a_trace_is_no_rate_series()
    {
        InputFile table = Files.Of("0 0\n10 15\n20 20\n30 30\n50 40\n80 53\n200 60\n900 100\n");
        Assert.Contains("--service-cdf", Files.Refusal(() => JobTrace.Read(table, null, null)), StringComparison.Ordinal);
        var random = new Random(8);
        int time = 0;
        string log = string.Concat(Enumerable.Range(0, 200).Select(_ => $"{time += 1 - (int)(1000 * Math.Log(random.NextDouble()))} 5\n"));
        Assert.Contains("--trace", Files.Refusal(() => RateSeries.Read(Files.Of(log), null, null)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("metric_name,metric_value\nduration,1\nduration,2\nduration,5\nduration,9\n", "metric_value")]
    [InlineData("size,cdf\n1,0.25\n2,0.5\n5,0.75\n9,1\n", "size")]
    [InlineData("bytes\n1700000001\n1700000005\n1700000002\n1700000009\n", null)]
    [InlineData("1073741824\n1073741825\n1073741900\n1073741824\n", null)]
    public void Sizes_that_come_close_to_those_are_read(string text, string? column)
    {
        InputFile file = Files.Of(text);
        Assert.Equal(4, Samples.Read(file, column).Length);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("size,count\n5,900\n70,3\n", "size", "how many jobs")]
    [InlineData("name,Average Response Time\na,5\nb,70\n", null, "sum up many jobs")]
    public void Rows_that_stand_for_many_jobs_bring_a_warning(string text, string? column, string warning)
    {
        InputFile file = Files.Of(text);
        Assert.Equal([5.0, 70], Samples.Read(file, column).ToArray());
        Assert.Contains(warning, Assert.Single(file.Warnings), StringComparison.Ordinal);
    }
}
