namespace PsSymbolic.Benchmarks;

internal sealed class SimulationRows : IRows
{
    private const int Jobs = 10_000_000;

    public IEnumerable<Row> Measure()
    {
        JobSizes sizes = JobSizes.Exponential(mean: 1);
        var queue = new ProcessorSharing(0.8, sizes);
        Action Simulating(int threads, long jobs = Jobs) => () => queue.Simulate(new() { Jobs = jobs, Threads = threads }).Sojourn.Mean();

        // The baseline draws what the simulator draws, the same way: a gap and a size for each job, in blocks.
        void Drawing()
        {
            var random = new RandomStream(1);
            Span<double> block = stackalloc double[500];
            for (int drawn = 0; drawn < Jobs; drawn += block.Length)
            {
                random.FillExponential(block, 1 / queue.ArrivalRate);
                sizes.Sample(ref random, block);
            }
        }

        double[] seconds = [.. Timing.Seconds(Drawing, Simulating(1), Simulating(2)).Select(time => time / Jobs)];
        yield return Row.Within("Simulating PS at load 0.8, a job", seconds[1], "its random numbers", seconds[0], 6);
        yield return Environment.ProcessorCount > 1
            ? Row.Faster("The same on two cores", seconds[2], "one core", seconds[1], 1.8)
            : Row.Skipped("The same on two cores", "a second core");
        yield return Row.Growth("Simulating 1e6 and 1e7 jobs", Simulating(1, Jobs / 10), Simulating(1));

        var leastAttained = QueueModel.Create(Discipline.ForegroundBackground, 0.8, JobSizes.Parse("erlang(k=2, mean=1)"));
        yield return Row.Growth(
            "FB queue length at t = 10 and 100",
            () => leastAttained.QueueLengthAt(10).Mean(),
            () => leastAttained.QueueLengthAt(100).Mean());
    }
}
