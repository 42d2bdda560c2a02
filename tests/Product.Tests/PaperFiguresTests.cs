using System.Globalization;

namespace PsSymbolic.Product.Tests;

public class PaperFiguresTests
{
    [Fact]
    public void The_example_reproduces_the_papers_figures()
    {
        string[][] rows = [.. Example.Run("PaperFigures").TrimEnd().Split('\n').Skip(1).Select(line => line.Split(','))];
        (double X, double Y)[] Curve(string figure, string curve, string quantity) =>
        [
            .. rows.Where(row => (row[0], row[1], row[2]) == (figure, curve, quantity))
                .Select(row => (double.Parse(row[3], CultureInfo.InvariantCulture), double.Parse(row[4], CultureInfo.InvariantCulture))),
        ];
        double At(string figure, string curve, string quantity, double x) => Curve(figure, curve, quantity).Single(point => point.X == x).Y;

        // Table 1 as printed, and the point masses that the text gives for Figure 4.
        Assert.Equal([3.37152, 22.1808, 73.68288], Curve("surge table 1", "2", "beta").Select(point => point.Y));
        Assert.Equal([1.63308, 10.743825, 35.690145], Curve("surge table 1", "0.5", "beta").Select(point => point.Y));
        Assert.Equal(0.034, Curve("surge 4", "2 size 0.10536", "point mass")[0].Y, 5e-4);
        Assert.Equal(0.20, Curve("surge 4", "0.5 size 0.10536", "point mass")[0].Y, 5e-3);
        (double X, double Y)[] histogram = Curve("surge 4", "2 size 0.69315", "histogram");
        (double X, double Y)[] normal = Curve("surge 4", "2 size 0.69315", "approximate density");
        Assert.InRange(histogram.Zip(normal).Sum(bin => Math.Abs(bin.First.Y - bin.Second.Y)) * (normal[1].X - normal[0].X), 0.01, 0.15);

        foreach (string rate in (string[])["1.2+0.2*sin(0.4*pi*t)", "1.2+0.2*sin(20*pi*t)"])
        {
            Assert.InRange(Curve("surge 3", rate, "relative error of mean").Max(point => Math.Abs(point.Y)), 1e-6, 0.01);
            Assert.InRange(Curve("surge 3", rate, "relative error of deviation").Max(point => Math.Abs(point.Y)), 1e-6, 0.05);
        }

        Assert.Equal(27.43819394, At("surge 3", "1.2+0.2*sin(0.4*pi*t)", "approximate mean", 2));
        Assert.Equal(0.379723735, At("rates 1", "Job", "average rate", 0.8), 1e-9);
        Assert.Equal(8.74203884 / 8, At("rates 2", "least", "capacity", 0.25), 1e-8);
        Assert.Equal(2.855, At("rates 3", "rate 1", "interpolated capacity", 0.95), 5e-4);
        Assert.Equal(3, At("rates 3", "rate 1", "true capacity", 0.95));
        Assert.Equal(4.5, At("rates 4", "probability 0.75", "interpolated capacity", 4.5));
    }
}
