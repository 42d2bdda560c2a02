using System.Numerics;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Benchmarks;

internal sealed class TransformRows : IRows
{
    public IEnumerable<Row> Measure()
    {
        var work = new TransformBenchmarks();
        Action[] ways = [work.Plain, work.Compiled, work.NarrowKernel, work.Kernel];
        work.Plain();
        Complex[] expected = work.Values();
        foreach (Action way in ways)
        {
            way();
            if (!work.Values().Zip(expected).All(pair => (pair.First - pair.Second).Magnitude <= 1e-10 * pair.Second.Magnitude))
            {
                throw new InvalidOperationException($"{way.Method.Name} does not give the values of the plain code.");
            }
        }

        double[] seconds = [.. Timing.Seconds(ways).Select(time => time / TransformBenchmarks.Points)];
        int bits = 64 * Vector<double>.Count;
        yield return Row.Faster("M/M/1 transform a point, delegate", seconds[1], "plain C#", seconds[0], 1);
        yield return Row.Faster($"M/M/1 transform a point, {bits}-bit kernel", seconds[2], "plain C#", seconds[0], bits >= 256 ? 4 : null);
        yield return Vector512.IsHardwareAccelerated
            ? Row.Faster("M/M/1 transform a point, 512-bit kernel", seconds[3], "plain C#", seconds[0], 8)
            : Row.Skipped("M/M/1 transform a point, 512-bit kernel", "AVX-512");

        long before = GC.GetAllocatedBytesForCurrentThread();
        work.Kernel();
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        yield return new Row("Allocation by a warm kernel", $"{bytes} bytes", $"target 0: {(bytes == 0 ? "met" : "MISSED")}");
    }
}
