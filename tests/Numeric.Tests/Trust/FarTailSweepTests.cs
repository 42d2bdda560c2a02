using System.Globalization;
using Xunit.Abstractions;

namespace PsSymbolic.Numeric.Tests;

public class FarTailSweepTests(ITestOutputHelper output)
{
    /// <summary>The quick part. Set PSSYM_SWEEP to the number of cases for the full sweep.</summary>
    private const int QuickCases = 24;

    [Fact]
    public void Far_tails_keep_their_digits_and_agree_in_other_units()
    {
        int count = Environment.GetEnvironmentVariable("PSSYM_SWEEP") is { } asked
            ? int.Parse(asked, CultureInfo.InvariantCulture)
            : QuickCases;
        var outcomes = Enumerable.Range(0, count).AsParallel().Select(Ask).Where(outcome => outcome.IsPromised).ToList();
        var misses = outcomes.Where(outcome => outcome.Tail.MissesTolerance).ToList();
        output.WriteLine($"{outcomes.Count} of {count} tails lie in the promised range, and {misses.Count} of those miss their digits");
        misses.ForEach(outcome => output.WriteLine(outcome.ToString()));

        Assert.InRange(outcomes.Count, count / 2, count);
        Assert.InRange(misses.Count, 0, count / 100);
        Assert.All(outcomes, outcome => Check.Holds(outcome.Again.Value, outcome.Tail, 0.01 * outcome.Tail.Value, outcome.Again.Error));
    }

    private static (string Case, Estimate Tail, Estimate Again, bool IsPromised) Ask(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => Math.Round(low + (high - low) * random.NextDouble(), 2);
        double Decades(double low, double high) =>
            double.Parse(Math.Pow(10, Between(low, high)).ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        FormattableString law = random.Next(8) switch
        {
            0 or 1 => $"exp(mean=1)",
            2 or 3 => $"det(1)",
            4 => $"erlang(k={(int)Decades(0.3, 2)}, mean=1)",
            5 => $"hyperexp(mean=1, cv={Between(1.2, 10)})",
            6 => $"mix(0.8: erlang(k={random.Next(2, 10)}, mean=0.5), 0.2: erlang(k={random.Next(2, 10)}, mean=3))",
            _ => (FormattableString)$"ph(alpha=[1,0,0], T=[[-4,4,0],[0,-4,4],[1,0,-4]])",
        };
        JobSizes sizes = JobSizes.Parse(law.ToString(CultureInfo.InvariantCulture));
        Discipline discipline = random.Next(8) switch
        {
            0 => Discipline.ForegroundBackground,
            1 => Discipline.FirstComeFirstServed,
            2 => Discipline.ShortestRemainingTime,
            3 => Discipline.LastComeFirstServed,
            _ => Discipline.ProcessorSharing,
        };
        double load = random.Next(4) switch { 0 => Decades(-6, -1), 1 => 1 - Decades(-4, -1), _ => Between(0.1, 0.9) };
        double? size = random.Next(8) switch { 0 => null, 1 or 2 => Decades(-6, 6), 3 => 1, _ => Decades(-1, 1.3) };
        int? found = discipline == Discipline.ProcessorSharing && random.Next(3) == 0 ? (int)Decades(0, 1.5) - 1 : null;
        TimeDistribution Sojourn(double unit) => (QueueModel.Create(discipline, load / unit, sizes, 1 / unit), size, found) switch
        {
            (ProcessorSharing queue, { } u, { } others) => queue.SojournFinding(others, u),
            (ProcessorSharing queue, null, { } others) => queue.SojournFinding(others),
            (var queue, { } u, _) => queue.Sojourn(u),
            (var queue, _, _) => queue.Sojourn(),
        };

        // The manual promises fewer digits in very light traffic, and for a long job among fixed sizes.
        if (load < 1e-4 || size > 20 * sizes.Greatest)
        {
            return default;
        }

        // Half of the times lie on a jump. Two steps along the logarithm of the tail come close enough to the level drawn.
        TimeDistribution sojourn = Sojourn(1);
        double least = size ?? 0, step = Math.Min(size ?? 1, sizes.Greatest), floor = size is null ? 1e-15 : 1e-20;
        bool onJump = random.Next(2) == 0;
        double Placed(double time) => onJump ? least + step * Math.Max(1, Math.Round((time - least) / step)) : time;
        double mean = sojourn.Mean().Value, logLevel = Between(0.4, 0.9) * Math.Log(floor);
        double time = Placed(mean + 6 * Math.Sqrt(sojourn.Variance().Value) + (load < 0.1 ? step : 0));
        Estimate tail = sojourn.Tail(time);
        for (int move = 0; move < 2 && tail.Value is > 0 and < 0.1 && Math.Abs(Math.Log(tail.Value) - logLevel) > 5; move++)
        {
            time = Placed(mean + (time - mean) * logLevel / Math.Log(tail.Value));
            tail = sojourn.Tail(time);
        }

        double unit = Math.ScaleB(3, random.Next(-40, 40));
        bool isPromised = tail.Value + tail.Error > floor;
        string name = FormattableString.Invariant($"{discipline}, {sizes}, load {load}, size {size}, found {found}, time {time}");
        return (name, tail, isPromised ? Sojourn(unit).Tail(time * unit) : tail, isPromised);
    }
}
