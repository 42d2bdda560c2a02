namespace PsSymbolic.Host.Tests;

public class SummaryRowsTests
{
    private const string Jobs = "name,size\na,10\nb,20\nc,60\n";

    [Theory]
    [InlineData(Jobs + "Total,90\nAverage,30\n")]
    [InlineData(Jobs + "\nMax,60\n")]
    [InlineData(Jobs + "Mean:,30\nStd Dev,26.46\nmin,10\np99,59.2\nCount,3\n")]
    [InlineData(Jobs + "TOTAL:,90\nAverage size,30\nMax size,60\n")]
    [InlineData(Jobs + "Max,60\nSource: our logs,\n")]
    [InlineData(Jobs + ",90\n")]
    [InlineData(Jobs + ",90\n,30\n,60\n")]
    [InlineData(Jobs + "Total,90\n,30\n")]
    [InlineData("name,size\nTotal,90\na,10\nb,20\nc,60\n")]
    [InlineData("name,size\na,10\nb,20\nEast Total,30\nAverage,15\nc,60\nSubtotal,60\nGrand Total,90\n")]
    [InlineData("type,name,size\nGET,a,10\nGET,b,20\nPUT,c,60\n,Aggregated,30\n")]
    [InlineData("size,name\n10,a\n20,b\n60,c\n90,Total\n30,Average\n")]
    [InlineData("id,size\n1,10\n2,20\n3,60\nSum,90\nAvg,30\nMax,60\nMin,10\n")]
    [InlineData("size\n10\n20\n60\n90\n")]
    [InlineData("size\n10\n20\n60\n90\n30\n")]
    public void A_summary_is_left_out_with_a_warning(string text)
    {
        InputFile file = Files.Of(text);
        Assert.Equal([10.0, 20, 60], Samples.Read(file, "size").ToArray());
        Assert.Contains("summary of the rest", Assert.Single(file.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Jobs + "Max,15\n")]
    [InlineData(Jobs + "d,90\n")]
    [InlineData(Jobs + ",45\n")]
    [InlineData("name,size\na,10\nMax,60\nb,20\nc,5\n")]
    [InlineData("name,size\nselect,10\ncount,20\nselect,60\ncount,5\n")]
    [InlineData("name,size\nP47,10\nP48,20\nP49,60\nP50,5\n")]
    [InlineData("size,name\n10,Aggregated\n20,Aggregated\n60,Aggregated\n70,Aggregated\n")]
    [InlineData("id,size\n1,10\n2,20\n3,30\n4,60\n")]
    [InlineData("size\n5\n1\n2\n3\n")]
    public void A_job_that_only_looks_like_a_summary_is_kept(string text) => Assert.Equal(4, Samples.Read(Files.Of(text), "size").Length);

    [Theory]
    [InlineData("name,size\nAverage,33\na,10\nb,29\nc,60\n", "(line 2)")]
    [InlineData(Jobs + "d,90\n", "(line 5)")]
    public void A_row_that_may_be_a_summary_brings_a_warning(string text, string line)
    {
        InputFile file = Files.Of(text);
        Assert.Equal(4, Samples.Read(file, null).Length);
        Assert.Contains(line, Assert.Single(file.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(",size\ncount,3\nmean,30\nstd,26\nmin,10\n25%,15\n50%,20\n75%,40\nmax,60\n")]
    [InlineData("level,ms\np50,10\np90,20\np99,90\n")]
    public void A_summary_alone_is_refused(string text) =>
        Assert.Contains("a summary", Files.Refusal(() => Samples.Read(Files.Of(text), null)), StringComparison.Ordinal);

    [Fact]
    public void A_sum_under_random_jobs_is_found_in_any_language_and_with_thousands_marks()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 200; trial++)
        {
            double[] sizes = [.. Enumerable.Range(0, random.Next(8, 40)).Select(_ => (double)random.Next(1, 3000))];
            string Row(string name, double size) => FormattableString.Invariant($"{name}\t{size:#,0}\n");
            string jobs = "name\tsize\n" + string.Concat(sizes.Select(size => Row("job", size)));
            Assert.Equal(sizes, Samples.Read(Files.Of(jobs, '.'), null).ToArray());
            Assert.Equal(sizes, Samples.Read(Files.Of(jobs + Row("Yhteensä", sizes.Sum()), '.'), null).ToArray());
        }
    }
}
