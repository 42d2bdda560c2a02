using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using PsSymbolic.Symbolic;
using Xunit.Abstractions;

namespace PsSymbolic.Numeric.Tests;

/// <summary>Answers against values that none of our code made. tests/references makes them, and says how.</summary>
public class OutsideReferenceTests(ITestOutputHelper output)
{
    /// <summary>The most that the median of stated errors over true ones may be.</summary>
    private const double WidestMedian = 100;

    private static readonly ConcurrentDictionary<string, Lazy<Outcome[]>> Asked = new();

    public static TheoryData<string> Kinds => ["ps", "fb", "fcfs", "srpt", "lcfs", "gittins", "invert"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Errors_cover_the_reference_at_every_tolerance(string kind) =>
        AssertNone(Outcomes(kind).Where(outcome => !outcome.Covers));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Answers_meet_the_default_tolerance(string kind) =>
        AssertNone(Outcomes(kind).Where(outcome => outcome is { Tolerance: null, Answer.MissesTolerance: true }));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Errors_are_not_typically_far_too_wide(string kind)
    {
        List<string> tooWide = [];
        foreach (var group in Outcomes(kind).Where(outcome => outcome.Refusal is null).GroupBy(outcome => outcome.Quantity))
        {
            var parts = group.GroupBy(outcome => outcome.Tolerance).Select(part => $"{part.Key ?? (object)"default"}: {Median(part):G2}");
            string line = $"{kind} {group.Key}: {group.Count()} errors, median {Median(group):G3} ({string.Join(", ", parts)})";
            output.WriteLine(line);
            tooWide.AddRange(Median(group) <= WidestMedian ? [] : [line]);
        }

        AssertNone(tooWide);
    }

    private static void AssertNone<T>(IEnumerable<T> faults)
    {
        T[] all = [.. faults];
        Assert.True(all.Length == 0, $"{all.Length} in all:\n{string.Join('\n', all)}");
    }

    private static double Median(IEnumerable<Outcome> outcomes)
    {
        double[] widths = [.. outcomes.Select(outcome => outcome.Width).Order()];
        return widths[widths.Length / 2];
    }

    private static Outcome[] Outcomes(string kind) => Asked.GetOrAdd(kind, new Lazy<Outcome[]>(() =>
    {
        using var reader = new StreamReader(typeof(OutsideReferenceTests).Assembly.GetManifestResourceStream("OutsideReferences")!);
        string[][] rows = [.. reader.ReadToEnd().Split('\n').Select(row => row.Split('\t')).Where(cells => cells[0] == kind)];
        Assert.NotEmpty(rows);
        var questions = rows.SelectMany(TolerancesFor, (cells, tolerance) => new Outcome(cells, tolerance));
        return [.. questions.AsParallel().AsOrdered().Select(Ask)];
    })).Value;

    // Unless PSSYM_SWEEP is set, the few models that would take most of the time are asked at one loose tolerance only.
    private static double?[] TolerancesFor(string[] cells)
    {
        bool isQuick = Environment.GetEnvironmentVariable("PSSYM_SWEEP") is null;
        return cells switch
        {
            [.., "tail" or "quantile", _, _, _] => isQuick && IsCostly(cells) ? [1e-3] : [null, 1e-2, 1e-3, 1e-4, 1e-6],
            [.., "density", _, _, _] when isQuick && IsCostly(cells) => [],
            _ => [null],
        };
    }

    private static bool IsCostly(string[] cells)
    {
        bool IsLaw(string pattern) => Regex.IsMatch(cells[1], $"^({pattern})");
        return (cells[0], cells[2], cells[4], cells[5]) switch
        {
            ("fb" or "srpt" or "lcfs", _, "-", _) => IsLaw(@"erlang\(k=\d\d|uniform\(min=0\.9|linear:0\.5"),
            ("srpt", _, _, _) => IsLaw(@"erlang\(k=\d\d"),
            ("fcfs", _, _, _) => IsLaw("lst"),
            ("ps", _, _, not "-") => IsLaw("samples"),
            ("ps", "0.02", _, _) => true,
            _ => false,
        };
    }

    private static Outcome Ask(Outcome question)
    {
        try
        {
            return question with { Answer = Answer(question.Cells, question.Tolerance) };
        }
        catch (PsSymbolicException refusal)
        {
            return question with { Refusal = refusal.Message };
        }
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

    private static Estimate Answer(string[] cells, double? tolerance) => cells switch
    {
        ["invert", var formula, var time, ..] => LaplaceInversion.Invert(Expr.Parse(formula), new Symbol("s"), Number(time)),
        ["gittins", var law, var age, ..] => new DisciplineComparison(1, Law(law)).GittinsIndex(Number(age)),
        _ => Answer(Sojourn(cells, tolerance), cells[6], Number(cells[7])),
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

    private static TimeDistribution Sojourn(string[] cells, double? tolerance)
    {
        Discipline discipline = cells[0] switch
        {
            "ps" => Discipline.ProcessorSharing,
            "fb" => Discipline.ForegroundBackground,
            "fcfs" => Discipline.FirstComeFirstServed,
            "lcfs" => Discipline.LastComeFirstServed,
            _ => Discipline.ShortestRemainingTime,
        };
        QueueModel model = QueueModel.AtLoad(discipline, Number(cells[2]), Law(cells[1]), Number(cells[3]), tolerance);
        return (cells[4], cells[5]) switch
        {
            ("-", "-") => model.Sojourn(),
            (var size, "-") => model.Sojourn(Number(size)),
            ("-", var found) => ((ProcessorSharing)model).SojournFinding((int)Number(found)),
            var (size, found) => ((ProcessorSharing)model).SojournFinding((int)Number(found), Number(size)),
        };
    }

    /// <summary>A row, and what became of asking it at a tolerance.</summary>
    private sealed record Outcome(string[] Cells, double? Tolerance, Estimate Answer = default, string? Refusal = null)
    {
        public string Quantity => Cells.Length > 6 ? Cells[6] : "value";

        public bool Covers => Refusal is null && Miss <= Answer.Error + Floor;

        /// <summary>The stated error over the true one, as far as the reference can tell that.</summary>
        public double Width => Answer.Error == 0 ? 0 : Answer.Error / Math.Max(Miss, Floor);

        private double Miss => Math.Abs(Answer.Value - Number(Cells[^2]));

        private double Floor => Number(Cells[^1]) + 4 * Estimate.Epsilon * Math.Abs(Number(Cells[^2]));

        public override string ToString() =>
            $"{string.Join(" | ", Cells)} at tolerance {Tolerance ?? (object)"default"}: " +
            (Refusal ?? $"{Answer.Value:R} ± {Answer.Error:G2} by {Answer.Method}, off by {Miss:G2}");
    }
}
