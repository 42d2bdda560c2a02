namespace PsSymbolic.Host.Tests;

public class CdfTableTests
{
    [Theory]
    [InlineData("0 0\n1500 0.25\n20000 1\n")]
    [InlineData("0 0\n1500   25\n20000\t100")]
    [InlineData("0 1 0\n1500 1 0.25\n20000 1 1\n")]
    [InlineData("0,0\n1500,25\n20000,100\n")]
    [InlineData("Web search\n0,0\n1500,25\n20000,100\n")]
    [InlineData("size;share\r\n0;0\r\n1.500;0,25\r\n20.000;1\r\n")]
    [InlineData("0 0,00\n1500 0,25\n20000 1,00\n")]
    [InlineData("size,share\n0,0%\n\"1,500\",25%\n\"20,000\",100.0%\n")]
    [InlineData("0 0 %\n1500 25 %\n20000 100 %\n")]
    [InlineData("# size cdf\n0 0 # none\n1500 0.25\n\n20000 1\n")]
    [InlineData("size (bytes)  share of flows\n0 0\n1500 0.25\n20000 1\n")]
    [InlineData("20000 1\n1500 0.25\n0 0\n")]
    [InlineData("size,cdf\n1500,25\n20000,100\n0,0\n")]
    [InlineData("\"size\" \"cdf\"\n\"1\" 0 0\n\"2\" 1500 0.25\n\"3\" 20000 1\n")]
    [InlineData("cdf,size\n0,0\n0.25,1500\n1,20000\n")]
    [InlineData(",x,F\n0,0,0\n1,1500,0.25\n2,20000,1\n")]
    public void Every_layout_gives_the_same_table(string text)
    {
        CdfTable table = CdfTable.Read(Files.Of(text));
        Assert.Equal([0, 1500, 20000], table.Sizes);
        Assert.Equal([0, 0.25, 1], table.Shares);
        Assert.Null(table.StatedMean);
    }

    [Theory]
    [InlineData("1500.5\n1000 0.5\n2000 1\n")]
    [InlineData("1500,5;\n1000;0,5\n2000;1\n")]
    [InlineData("1500.5\nsize,cdf\n1000,0.5\n2000,1\n")]
    public void A_lone_number_on_top_is_the_mean(string text)
    {
        CdfTable table = CdfTable.Read(Files.Of(text));
        Assert.Equal((1500.5, 2), (table.StatedMean, table.Sizes.Length));
    }

    // Linearly the mean is 0.5·10 + 0.5·20 = 15; in steps, 0.5·10 + 0.5·30 = 20.
    [Theory]
    [InlineData("", null, 15, "linearly")]
    [InlineData("", "step", 20, "in steps")]
    [InlineData("15.1\n", null, 15, "linearly")]
    [InlineData("19.9\n", null, 20, "in steps")]
    [InlineData("19.9\n", "linear", 15, "linearly")]
    public void The_reading_is_linear_unless_the_stated_mean_fits_steps_and_a_note_gives_both_means(
        string top, string? reading, double mean, string said)
    {
        InputFile file = Files.Of(top + "10 0.5\n30 1\n");
        Assert.Equal(mean, MeasuredSizes.FromCdf(file, reading).Mean, 12);
        Assert.Matches($"read {said}.*mean size is {mean}\\. .* it is {35 - mean}\\.", Assert.Single(file.Notes));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("1 0.5\n3 0.4\n4 1\n", "line 2: the share falls")]
    [InlineData("5 0.5\n3 0.6\n6 1\n", "line 1: the share falls from 0.6 to 0.5 as the size goes from 3 to 5")]
    [InlineData("1 0.5\n3 0.9\n", "line 2: the last share is 0.9")]
    [InlineData("1 0.2\n2 0.5\n3\n4 1\n", "line 3")]
    [InlineData("1 0.2\n2 half\n3 0.7\n4 1\n", "line 2: column 2 has 'half'")]
    [InlineData("x 0.2\n2 0.5\n3 0.7\n4 1\n", "line 1")]
    [InlineData("size,cdf\n,0.2\n2,0.5\n3,0.7\n4,1\n", "line 2")]
    [InlineData("1\n2\n3\n", "--service-samples")]
    public void A_faulty_table_is_refused_with_its_line(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => CdfTable.Read(Files.Of(text))).Message, StringComparison.Ordinal);
}
