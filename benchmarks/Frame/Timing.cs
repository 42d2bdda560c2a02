using System.Diagnostics;

namespace PsSymbolic.Benchmarks;

/// <summary>Short measurements. Other load on the machine only ever adds time, so each is the least of its rounds.</summary>
internal static class Timing
{
    /// <summary>The seconds that one call takes once warm. It takes about two seconds, or three calls if that is longer.</summary>
    public static double Seconds(Action work) => Seconds([work])[0];

    /// <summary>The seconds that each takes once warm. Their rounds alternate, so that they meet the same conditions.</summary>
    public static double[] Seconds(params Action[] works) => Seconds(2, works);

    /// <summary>The same, in about so many seconds for each.</summary>
    public static double[] Seconds(double patience, Action[] works)
    {
        double[] least = [.. works.Select(_ => double.PositiveInfinity)];
        var clock = Stopwatch.StartNew();

        // The early rounds let the runtime optimise the code, and are never the least.
        for (int round = 0; round < 3 || clock.Elapsed.TotalSeconds < patience * works.Length; round++)
        {
            for (int i = 0; i < works.Length; i++)
            {
                int calls = (int)Math.Max(1, 0.002 / least[i]);
                long start = Stopwatch.GetTimestamp();
                for (int call = 0; call < calls; call++)
                {
                    works[i]();
                }

                least[i] = Math.Min(least[i], Math.Max(1.0, Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency / calls);
            }
        }

        return least;
    }

    /// <summary>The bytes that one call allocates, on all threads.</summary>
    public static long Allocated(Action work)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);
        work();
        return GC.GetTotalAllocatedBytes(precise: true) - before;
    }
}
