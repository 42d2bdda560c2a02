using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>Shortest remaining processing time, with preemption. Jobs that tie are served in their order of arrival.</summary>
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
        if (!jobs.First.ServeAlone(ref time, out stamp))
        {
            return false;
        }

        jobs.Pop(breaksTies: true);
        return true;
    }

    public void CopyFrom(in ShortestRemainingScheduler other) => jobs.CopyFrom(other.jobs);

    public readonly int CountUpTo(double age) => Count;
}
