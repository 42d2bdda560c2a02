using System.Globalization;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric.Tests;

/// <summary>Answers against values that none of our code made. The head of OutsideReferences.tsv says how they were.</summary>
public class OutsideReferenceTests
{
    [Theory]
    [InlineData("ps")]
    [InlineData("fb")]
    [InlineData("fcfs")]
    [InlineData("srpt")]
    [InlineData("gittins")]
    [InlineData("invert")]
    public void Answers_meet_their_tolerance_and_their_errors_cover_the_reference(string kind)
    {
        using var reader = new StreamReader(typeof(OutsideReferenceTests).Assembly.GetManifestResourceStream("OutsideReferences")!);
        string[] rows = [.. reader.ReadToEnd().Split('\n').Where(row => row.StartsWith(kind + '\t', StringComparison.Ordinal))];

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            string[] cells = row.Split('\t');
            double reference = Number(cells[^2]);
            Check.Meets(reference, Answer(cells), Number(cells[^1]) * Math.Abs(reference));
        });
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[] Numbers(string text) => Array.ConvertAll(text.Split(' '), Number);

    private static JobSizes Law(string text) => text.Split(':') switch
    {
        ["linear", var sizes, var shares] => JobSizes.FromCdf(Numbers(sizes), Numbers(shares)),
        ["step", var sizes, var shares] => JobSizes.FromCdf(Numbers(sizes), Numbers(shares), Interpolation.Step),
        ["samples", var sizes] => JobSizes.FromSamples(Numbers(sizes)),
        _ => JobSizes.Parse(text),
    };

    private static Estimate Answer(string[] cells) => cells switch
    {
        ["invert", var formula, var time, ..] => LaplaceInversion.Invert(Expr.Parse(formula), new Symbol("s"), Number(time)),
        ["gittins", var law, var age, ..] => new DisciplineComparison(1, Law(law)).GittinsIndex(Number(age)),
        _ => Answer(Sojourn(cells), cells[6], Number(cells[7])),
    };

    private static Estimate Answer(TimeDistribution sojourn, string quantity, double argument) => quantity switch
    {
        "moment" => sojourn.Moment((int)argument),
        "variance" => sojourn.Variance(),
        "tail" => sojourn.Tail(argument),
        "density" => sojourn.Density(argument),
        "atom" => sojourn.Atom(argument),
        _ => sojourn.Quantile(argument),
    };

    private static TimeDistribution Sojourn(string[] cells)
    {
        Discipline discipline = cells[0] switch
        {
            "ps" => Discipline.ProcessorSharing,
            "fb" => Discipline.ForegroundBackground,
            "fcfs" => Discipline.FirstComeFirstServed,
            _ => Discipline.ShortestRemainingTime,
        };
        QueueModel model = QueueModel.AtLoad(discipline, Number(cells[2]), Law(cells[1]), Number(cells[3]));
        return (cells[4], cells[5]) switch
        {
            ("-", "-") => model.Sojourn(),
            (var size, "-") => model.Sojourn(Number(size)),
            ("-", var found) => ((ProcessorSharing)model).SojournFinding((int)Number(found)),
            var (size, found) => ((ProcessorSharing)model).SojournFinding((int)Number(found), Number(size)),
        };
    }
}
