using Xunit.Abstractions;

namespace PsSymbolic.Numeric.Tests;

public class ThresholdSearchTests(ITestOutputHelper output)
{
    [Fact]
    public void The_error_is_that_of_the_quantity_over_its_slope()
    {
        var random = new Random(5);
        List<double> widths = [];
        for (int i = 0; i < 500; i++)
        {
            double Decades(double low, double high) => Math.Pow(10, low + (high - low) * random.NextDouble());
            double shape = Decades(-0.5, 1), scale = Decades(-9, 9), hazard = Decades(-1, 1), level = Math.Exp(-hazard);
            double error = Math.Min(level, 1 - level) * Decades(-12, -3), root = scale * Math.Pow(hazard, 1 / shape);
            double noise = error * (i % 2 == 0 ? 0.01 : 0.5);
            Estimate Tail(double time) => new(Math.Exp(-Math.Pow(time / scale, shape)) + noise * (2 * random.NextDouble() - 1), error, "");

            Estimate found = new ThresholdSearch(Tail, slack => slack, level).Run(root * Decades(-1, 1), "").Answer;
            double implied = error / (level * hazard * shape / root);
            Check.Holds(root, found, 12 * implied);
            widths.Add(found.Error / implied);
        }

        widths.Sort();
        output.WriteLine($"Errors over those implied: least {widths[0]:G3}, median {widths[250]:G3}, most {widths[^1]:G3}");
        Assert.InRange(widths[0], 0.5, 2);
        Assert.InRange(widths[250], 1, 2);
    }

    [Fact]
    public void A_flat_stretch_at_the_level_lies_within_the_error()
    {
        static Estimate Plateau(double x) => new(x < 2 ? 1 / x : x < 3 ? 0.5 : 1.5 / x, 1e-9, "");

        Estimate found = new ThresholdSearch(Plateau, slack => slack, 0.5).Run(2.7, "").Answer;
        Check.Holds(2, found, 4);
        Check.Holds(3, found, 4);
    }

    [Theory]
    [InlineData(Discipline.ProcessorSharing, "exp(mean=1)", null)]
    [InlineData(Discipline.ProcessorSharing, "hyperexp(mean=1, cv=3)", 2.0)]
    [InlineData(Discipline.ForegroundBackground, "erlang(k=3, mean=1)", 0.5)]
    [InlineData(Discipline.FirstComeFirstServed, "lomax(shape=2.5, scale=1)", null)]
    [InlineData(Discipline.LastComeFirstServed, "exp(mean=1)", null)]
    public void A_quantile_takes_few_tails(Discipline discipline, string law, double? size)
    {
        QueueModel model = QueueModel.AtLoad(discipline, 0.7, JobSizes.Parse(law));
        TimeDistribution sojourn = size is { } given ? model.Sojourn(given) : model.Sojourn();
        using WorkLog log = WorkLog.Start();
        Array.ForEach([0.7, 0.9, 0.99, 0.999], probability => sojourn.Quantile(probability));

        WorkEntry search = log.Entries.Single(entry => entry.Route == "search for a level");
        output.WriteLine($"{(double)search.Work / search.Runs} evaluations a quantile");
        Assert.InRange(search.Work, 0, 10 * search.Runs);
    }
}
