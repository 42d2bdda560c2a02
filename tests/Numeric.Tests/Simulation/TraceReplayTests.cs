namespace PsSymbolic.Numeric.Tests;

public class TraceReplayTests
{
    [Theory]
    [InlineData(Discipline.ProcessorSharing, 3, 2)]
    [InlineData(Discipline.ForegroundBackground, 3, 2)]
    [InlineData(Discipline.FirstComeFirstServed, 2, 3)]
    [InlineData(Discipline.ShortestRemainingTime, 3, 1)]
    [InlineData(Discipline.LastComeFirstServed, 3, 1)]
    public void Sizes_2_and_1_that_arrive_together(Discipline discipline, double first, double second) =>
        Assert.Equal([first, second], new TraceReplay(discipline, [0, 0], [2, 1]).SojournTimes.ToArray());

    [Theory]
    [InlineData(Discipline.ProcessorSharing)]
    [InlineData(Discipline.ForegroundBackground)]
    [InlineData(Discipline.FirstComeFirstServed)]
    [InlineData(Discipline.ShortestRemainingTime)]
    [InlineData(Discipline.LastComeFirstServed)]
    public void Each_scheduler_matches_a_plain_one_that_visits_every_job(Discipline discipline)
    {
        var random = new Random(3);
        for (int trial = 0; trial < 6; trial++)
        {
            double[] sizes = [.. Enumerable.Range(0, 250).Select(_ => Math.Exp(3 * random.NextDouble()))];
            double[] arrivals = [.. sizes.Select(_ => random.NextDouble() * 100 * (1 << trial)).Order()];
            double[] expected = Plain(discipline, arrivals, sizes);
            Assert.Equal(expected, new TraceReplay(discipline, arrivals, sizes).SojournTimes.ToArray(), (a, b) => Math.Abs(a - b) < 1e-7);
        }
    }

    // One job a unit of time, of size 0 or 1: u/(1 − ρ) averages 1 under PS, and Pollaczek and Khinchine's wait is 1/2.
    // Under FB the jobs of size 1 take (2 − ρ)/(2(1 − ρ)²) = 3, and under SRPT they are served in order and take 3/2.
    [Theory]
    [InlineData(Discipline.ProcessorSharing, 1)]
    [InlineData(Discipline.FirstComeFirstServed, 1)]
    [InlineData(Discipline.ForegroundBackground, 1.5)]
    [InlineData(Discipline.ShortestRemainingTime, 0.75)]
    [InlineData(Discipline.LastComeFirstServed, 1)]
    public void The_Poisson_mean_counts_jobs_of_size_zero(Discipline discipline, double mean)
    {
        Assert.Equal(mean, new TraceReplay(discipline, [0, 1, 2, 3], [0, 1, 0, 1]).PoissonMean().Value, 1e-9);
        Assert.Throws<NotComputableException>(() => new TraceReplay(discipline, [0, 1], [0, 3]).PoissonMean());
    }

    [Fact]
    public void Under_SRPT_the_small_jobs_of_an_overload_settle()
    {
        // Sizes 1 and 2 each come at the rate 1/2, so only half of the large are served. A small job waits (1/2 + 1/4)/(2(1 − 1/2)) for
        // the small ones before it and for the second half of a large one.
        var random = new Random(4);
        double clock = 0;
        double[] sizes = [.. Enumerable.Range(0, 400_000).Select(_ => 1.0 + random.Next(2))];
        double[] arrivals = Array.ConvertAll(sizes, _ => clock -= Math.Log(1 - random.NextDouble()));
        double[] sojourns = new TraceReplay(Discipline.ShortestRemainingTime, arrivals, sizes).SojournTimes.ToArray();
        Assert.Equal(1.75, sojourns.Where((_, job) => sizes[job] == 1).Average(), 0.02);
        Assert.True(sojourns.Where((_, job) => sizes[job] == 2).Average() > clock / 10);
    }

    [Fact]
    public void The_figures_are_those_of_the_trace_itself()
    {
        var replay = new TraceReplay(Discipline.FirstComeFirstServed, [0, 1, 10, 12], [4, 4, 2, 2], capacity: 2);
        Assert.Equal(
            [1.75, 0.6875, 1, 3, 0.25, 7.0 / 13, 0.375],
            [
                replay.Mean().Value, replay.Variance().Value, replay.Quantile(0.5).Value, replay.Quantile(0.76).Value, replay.Tail(2).Value,
                replay.QueueMean().Value, replay.Load,
            ]);
        Assert.Equal(0.375, replay.PoissonModel()!.Load, 1e-15);
        Assert.Equal(2, TraceReplay.CapacityFor(0.375, [0, 1, 10, 12], [4, 4, 2, 2]));
    }

    [Fact]
    public void A_malformed_trace_is_refused()
    {
        Assert.Throws<InvalidInputException>(() => new TraceReplay(Discipline.ProcessorSharing, [1, 0], [1, 1]));
        Assert.Throws<InvalidInputException>(() => new TraceReplay(Discipline.ProcessorSharing, [0, 1], [1, -1]));
        Assert.Throws<InvalidInputException>(() => new TraceReplay(Discipline.ProcessorSharing, [], []));
        Assert.Throws<InvalidInputException>(() => TraceReplay.CapacityFor(0.5, [0, 0], [1, 1]));
    }

    private static double[] Plain(Discipline discipline, double[] arrivals, double[] sizes)
    {
        double[] ages = new double[sizes.Length], sojourns = new double[sizes.Length];
        var present = new List<int>();
        double clock = 0;
        for (int next = 0; next < sizes.Length || present.Count > 0;)
        {
            double youngest = present.Select(job => ages[job]).DefaultIfEmpty().Min();
            int[] served = discipline switch
            {
                Discipline.ProcessorSharing => [.. present],
                Discipline.ForegroundBackground => [.. present.Where(job => ages[job] < youngest + 1e-11)],
                Discipline.FirstComeFirstServed => [.. present.Take(1)],
                Discipline.LastComeFirstServed => [.. present.TakeLast(1)],
                _ => [.. present.OrderBy(job => sizes[job] - ages[job]).Take(1)],
            };
            IEnumerable<int> caughtUp = discipline == Discipline.ForegroundBackground ? present.Except(served) : [];
            double arrival = next < sizes.Length ? arrivals[next] - clock : double.PositiveInfinity;
            double step = served.Select(job => sizes[job] - ages[job]).Concat(caughtUp.Select(job => ages[job] - youngest))
                .Select(service => service * served.Length).Append(arrival).Min();
            clock += step;
            foreach (int job in served)
            {
                ages[job] += step / served.Length;
                sojourns[job] = clock - arrivals[job];
            }

            present.RemoveAll(job => ages[job] > sizes[job] - 1e-11);
            present.AddRange(step == arrival ? [next++] : []);
        }

        return sojourns;
    }
}
