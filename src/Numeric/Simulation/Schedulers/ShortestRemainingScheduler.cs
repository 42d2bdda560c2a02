using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>Shortest remaining processing time, with preemption. A newcomer does not displace a job that it ties with.</summary>
internal struct ShortestRemainingScheduler() : IScheduler<ShortestRemainingScheduler>
{
    private JobHeap jobs = new();

    public readonly int Count => jobs.Count;

    public void Reserve(int more) => jobs.Reserve(more);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, double stamp) => jobs.Push(new QueuedJob(size, stamp));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serve(ref double time, out double stamp)
    {
        (double remaining, stamp) = jobs.First;
        if (remaining > time)
        {
            jobs.First.Key = remaining - time;
            return false;
        }

        time = remaining;
        jobs.Pop();
        return true;
    }

    public void CopyFrom(in ShortestRemainingScheduler other) => jobs.CopyFrom(other.jobs);

    public readonly int CountUpTo(double age) => Count;
}
