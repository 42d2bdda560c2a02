using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>Preemptive last come, first served: a stack of jobs, each with the work that it has left.</summary>
internal struct LastComeScheduler() : IScheduler<LastComeScheduler>
{
    private QueuedJob[] _stack = new QueuedJob[64];

    public int Count { get; private set; }

    public void Reserve(int more) => Storage.Reserve(ref _stack, Count + more);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, double stamp) => _stack[Count++] = new QueuedJob(size, stamp);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serve(ref double time, out double stamp)
    {
        if (!_stack[Count - 1].ServeAlone(ref time, out stamp))
        {
            return false;
        }

        Count--;
        return true;
    }

    public void CopyFrom(in LastComeScheduler other) => Storage.Copy(other._stack, ref _stack, Count = other.Count);

    public readonly int CountUpTo(double age) => Count;
}
