using static System.FormattableString;
using static PsSymbolic.Numeric.Tests.Check;
using static PsSymbolic.Numeric.Tests.Surges;

namespace PsSymbolic.Numeric.Tests;

/// <summary>Seeded cases against references by another route. PSSYM_SWEEP sets how many.</summary>
public class SurgeSweepTests
{
    private static IEnumerable<Random> Cases(int usual) => Enumerable
        .Range(0, int.TryParse(Environment.GetEnvironmentVariable("PSSYM_SWEEP"), out int count) ? count : usual)
        .Select(seed => new Random(seed));

    [Fact]
    public void The_sojourn_time_at_constant_rates_matches_the_transform() => Assert.All(Cases(8), random =>
    {
        double unit = Between(random, 1e-12, 1e12), load = random.Next(4) == 0 ? Between(random, 1e-6, 0.1) : Between(random, 0.1, 2);
        int found = random.Next(3) == 0 ? 0 : (int)Between(random, 1, 200);
        double size = unit * (random.Next(4) == 0 ? Between(random, 1e-9, 1e-2) : Between(random, 0.1, 30) / (10 + found));
        TimeDistribution reference = new ProcessorSharing(load / unit, JobSizes.Exponential(unit)).SojournFinding(found, size);
        TimeDistribution sojourn = new SurgeModel(Disguised(load / unit), Disguised(1 / unit), found).Sojourn(size);
        void Agree(Func<TimeDistribution, Estimate> ask, double widest)
        {
            Estimate expected = ask(reference);
            Holds(expected.Value, ask(sojourn), widest, expected.Error);
        }

        double mean = reference.Mean().Value, deviation = Math.Sqrt(reference.Variance().Value);
        double time = mean + deviation * random.NextDouble();
        Agree(times => times.Mean(), 1e-9 * mean);
        Agree(times => times.Variance(), 1e-9 * mean * mean);
        Agree(times => times.Tail(time), 1e-9);
        Agree(times => times.Tail(Math.Round(time / size) * size), 1e-9);
    });

    [Fact]
    public void Rates_that_vary_together_give_the_constant_queue_on_another_clock() => Assert.All(Cases(12), random =>
    {
        double unit = Between(random, 1e-12, 1e12), load = Between(random, 1e-2, 2), depth = 0.99 * random.NextDouble();
        double frequency = Between(random, 0.1, 10), time = Between(random, 0.01, 100);
        int initial = random.Next(2) * random.Next(30), count = random.Next(5) + random.Next(2) * initial;
        string pace = Invariant($"(1+{depth:R}*sin({frequency / unit:R}*t))/{unit:R}");
        SurgeQueueLength queue = Model(Invariant($"{load:R}*{pace}"), pace, initial).Queue(time * unit);

        double clock = time + 2 * depth * Math.Pow(Math.Sin(frequency * time / 2), 2) / frequency;
        QueueLengthDistribution reference = new ProcessorSharing(load, JobSizes.Exponential(1)).QueueLengthAt(clock, initial);
        Meets(reference.Mean().Value, queue.Mean, reference.Mean().Error);
        Meets(reference.Variance().Value, queue.Variance, reference.Variance().Error);
        Meets(reference.Probability(count).Value, queue.Probability(count), reference.Probability(count).Error);
    });

    private static double Between(Random random, double low, double high) => low * Math.Pow(high / low, random.NextDouble());
}
