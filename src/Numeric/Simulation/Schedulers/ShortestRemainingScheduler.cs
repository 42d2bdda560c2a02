using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>Shortest remaining processing time, with preemption. Jobs that tie are served in their order of arrival.</summary>
internal struct ShortestRemainingScheduler() : IScheduler<ShortestRemainingScheduler>
{
    private JobHeap _jobs = new();

    public readonly int Count => _jobs.Count;

    public void Reserve(int more) => _jobs.Reserve(more);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, double stamp) => _jobs.Push(new QueuedJob(size, stamp));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serve(ref double time, out double stamp)
    {
        if (!_jobs.First.ServeAlone(ref time, out stamp))
        {
            return false;
        }

        _jobs.Pop(breaksTies: true);
        return true;
    }

    public void CopyFrom(in ShortestRemainingScheduler other) => _jobs.CopyFrom(other._jobs);

    public readonly int CountUpTo(double age) => Count;
}
