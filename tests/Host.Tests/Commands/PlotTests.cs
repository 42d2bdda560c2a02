using System.Xml.Linq;

namespace PsSymbolic.Host.Tests;

public sealed class PlotTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private string Target => Path.Combine(folder.FullName, "plot.svg");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("sojourn --service exp(mean=1) --load 0.3,0.5 --size 1", "load 0.5", 2)]
    [InlineData("sojourn --service exp(mean=1) --load 0.1:0.9:0.2 --size 1 --quantiles 0.99", "p99", 2)]
    [InlineData("sojourn --service det(1) --load 0.2:1.2:0.1 --quantiles 0.5", "Time by load (no answer at 3 of 11 points)", 2)]
    [InlineData("sojourn --service exp(mean=1) --load 0.5 --discipline srpt,lcfs --size 1 --at 3.3 --by at", "SRPT", 2)]
    [InlineData("sojourn --service exp(mean=1) --load 0.5 --discipline fcfs --slowdown --at 3", "P(slowdown > x)", 1)]
    [InlineData("sojourn --service det(1) --load 0.1:0.7:0.2 --discipline ps,fcfs --quantiles 0.9", "FCFS", 4)]
    [InlineData("compare --service uniform(min=1,max=9) --load 0.5 --buckets 3 --discipline fb,fcfs", "p99 slowdown by job size", 4)]
    [InlineData("busy-period --service exp(mean=1) --load 1.25 --at 3", "Busy period", 1)]
    [InlineData("queue --service exp(mean=1) --load 0.5", "Stationary queue length", 1)]
    [InlineData("queue --service exp(mean=1) --load 1.2 --at 5", "jobs present", 1)]
    [InlineData("compare --service exp(mean=1) --load 0.5", "SRPT", 7)]
    [InlineData("surge --arrival-rate if(t<5,2,0.2) --service-rate 1 --size 1 --at 15", "mean ± 1 s.d.", 5)]
    [InlineData("throughput --service exp(mean=1) --load 0.5", "interpolated", 2)]
    [InlineData("capacity --service exp(mean=1) --arrival-rate 4 --rate 2 --probability 0.9", "load 1", 3)]
    [InlineData("simulate --service exp(mean=1) --load 0.5 --jobs 2e4", "Simulated sojourn time", 1)]
    [InlineData("calc invert 1/(s^2+1) --at 6", "Inverse Laplace transform", 1)]
    public void Every_numeric_command_draws_its_curves(string line, string label, int curves)
    {
        XDocument svg = Draw(line);
        Assert.Contains(label, Texts(svg));
        IEnumerable<XElement> coloured = svg.Descendants().Where(element => element.Name.LocalName == "polyline"
            && element.Attribute("points")!.Value.Split(' ').Length > 2
            && !element.Attribute("style")!.Value.Contains("stroke:rgb(128,128,128)"));
        Assert.InRange(coloured.Count(), curves, 3 * curves);
        Assert.DoesNotContain("NaN", svg.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("if(mod(t,5000)<4321,0.1,if(mod(t,5000)<4323,30,0.1))", 30)]
    [InlineData("0.1+80*exp(-(t-7777)^2)", 80.1)]
    public void A_short_burst_in_a_long_surge_keeps_its_peak(string rate, double highest)
    {
        var line = new CommandLine(new SurgeCommand(), ["--arrival-rate", rate, "--service-rate", "1", "--at", "2e4"], () => Stream.Null);
        var source = new PlotSource(line.Command, new Request(line, [], new Progress<double>(), default), new Report());
        line.Command.Answer(source.Request, source.Report);
        double[] tops = [.. SurgeCharts.Of(source).SelectMany(chart => chart.Curves).Select(curve => curve.Points.Max(point => point.Y))];
        double peak = source.Value("overload_peak")!.Value;
        Assert.Equal(highest, tops[0], 1e-6);
        Assert.InRange(tops[2], peak, peak + 1);
        Assert.Equal(peak, tops[3], 1e-6);
    }

    [Fact]
    public void A_jump_is_drawn_upright()
    {
        List<CurvePoint> points =
            Sampling.Refine(Sampling.Grid(0, 10, 48), logX: false, t => Math.Exp(-t / 2) * (t < Math.PI ? 1 : 0.5), default);
        Assert.InRange(points.Find(point => point.X >= Math.PI).X - points.FindLast(point => point.X < Math.PI).X, 0, 0.01);
    }

    [Fact]
    public void A_user_s_text_stays_text()
    {
        string file = Path.Combine(folder.FullName, "sizes.csv");
        File.WriteAllText(file, "id,<script>&\u0001\n1,2\n2,2\n");
        XDocument svg = Draw($"sojourn --service-samples '{file}' --column <script>&\u0001 --load 0.5");
        Assert.Contains(Texts(svg), text => text.Contains("sizes.csv --column <script>&?", StringComparison.Ordinal));
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "script");
    }

    [Theory]
    [InlineData("sojourn --service det(1) --load 0.5,-1 --at 1")]
    [InlineData("calc simplify x+x")]
    public void A_failed_run_leaves_an_existing_file_whole(string line)
    {
        File.WriteAllText(Target, "before");
        Assert.Equal(2, Pssym.Run($"{line} --plot '{Target}'").Status);
        Assert.Equal("before", File.ReadAllText(Target));
        Assert.Single(folder.GetFiles());
    }

    [Theory]
    [InlineData("plot.png", ".svg")]
    [InlineData("missing/plot.svg", "no folder")]
    public void A_path_that_will_not_do_is_refused_before_any_work(string name, string cause)
    {
        Outcome outcome = Pssym.Run($"sojourn --service det(1) --load 0.5 --plot '{Path.Combine(folder.FullName, name)}'");
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    private static IEnumerable<string> Texts(XDocument svg) =>
        svg.Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value);

    private XDocument Draw(string line)
    {
        Pssym.Json($"{line} --plot '{Target}'");
        return XDocument.Parse(File.ReadAllText(Target));
    }
}
