using System.Runtime.ExceptionServices;

namespace PsSymbolic.Numeric;

/// <summary>Runs independent steps on several threads.</summary>
internal static class Threads
{
    /// <summary>Runs <paramref name="step"/> for each index below a count. A failure comes out as it was thrown, not wrapped.</summary>
    public static void For(int count, Action<int> step, bool inParallel = true)
    {
        if (!inParallel)
        {
            for (int i = 0; i < count; i++)
            {
                step(i);
            }

            return;
        }

        try
        {
            Parallel.For(0, count, step);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
