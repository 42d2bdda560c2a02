using System.Globalization;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Benchmarks;

internal sealed class SimulationRows : IRows
{
    /// <summary>The argument with which the program prints <see cref="Cost"/> and nothing else.</summary>
    public const string CostOnly = "--simulation-cost";

    private const int Jobs = 10_000_000;

    private static readonly ProcessorSharing Queue = new(0.8, JobSizes.Exponential(mean: 1));

    /// <summary>The width of this process's vectors, and the seconds a job that drawing and simulating take.</summary>
    public static string Cost() =>
        $"{(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128)} " +
        string.Join(' ', Timing.Seconds(Drawing, Simulating(1)).Select(time => time / Jobs));

    public IEnumerable<Row> Measure()
    {
        double[] seconds = [.. Timing.Seconds(Drawing, Simulating(1), Simulating(2)).Select(time => time / Jobs)];
        yield return Row.Within("Simulating PS at load 0.8, a job", seconds[1], "its random numbers", seconds[0], 6);
        yield return Environment.ProcessorCount > 1
            ? Row.Faster("The same on two cores", seconds[2], "one core", seconds[1], 1.8)
            : Row.Skipped("The same on two cores", "a second core");
        yield return Narrowed(256, "DOTNET_EnableAVX512");
        yield return Narrowed(128, "DOTNET_EnableAVX2");
        yield return Row.Growth("Simulating 1e6 and 1e7 jobs", Simulating(1, Jobs / 10), Simulating(1));

        var leastAttained = QueueModel.Create(Discipline.ForegroundBackground, 0.8, JobSizes.Parse("erlang(k=2, mean=1)"));
        yield return Row.Growth(
            "FB queue length at t = 10 and 100",
            () => leastAttained.QueueLengthAt(10).Mean(),
            () => leastAttained.QueueLengthAt(100).Mean());
        yield return Row.Growth(
            "The same for the jobs of age 1 or less",
            () => leastAttained.QueueLengthAt(10, maxAge: 1).Mean(),
            () => leastAttained.QueueLengthAt(100, maxAge: 1).Mean());
    }

    /// <summary>The runtime fixes its vector width at start-up, so a narrower one takes a process of its own.</summary>
    private static Row Narrowed(int bits, string wider)
    {
        string work = $"The same on one core with {bits}-bit vectors";
        double[] cost = Array.ConvertAll(
            Programs.Run("dotnet", [typeof(SimulationRows).Assembly.Location, CostOnly], "", (wider, "0")).Split(' '),
            text => double.Parse(text, CultureInfo.InvariantCulture));
        return cost[0] == bits ? Row.Within(work, cost[2], "its random numbers", cost[1], 6) : Row.Skipped(work, "such a processor");
    }

    private static Action Simulating(int threads, long jobs = Jobs) =>
        () => Queue.Simulate(new() { Jobs = jobs, Threads = threads }).Sojourn.Mean();

    /// <summary>Draws what the simulator draws, the same way: a gap and a size for each job, in blocks.</summary>
    private static void Drawing()
    {
        var random = new RandomStream(1);
        Span<double> block = stackalloc double[500];
        for (int drawn = 0; drawn < Jobs; drawn += block.Length)
        {
            random.FillExponential(block, 1 / Queue.ArrivalRate);
            Queue.Sizes.Sample(ref random, block);
        }
    }
}
