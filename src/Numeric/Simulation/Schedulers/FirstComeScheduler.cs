using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>First come, first served: a ring of jobs whose length is a power of two.</summary>
internal struct FirstComeScheduler() : IScheduler<FirstComeScheduler>
{
    private QueuedJob[] ring = new QueuedJob[64];
    private int head;

    public int Count { get; private set; }

    public void Reserve(int more)
    {
        int length = ring.Length;
        Storage.Reserve(ref ring, Count + more);
        if (ring.Length > length)
        {
            Array.Copy(ring, 0, ring, length, head);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, double stamp) => ring[(head + Count++) & (ring.Length - 1)] = new QueuedJob(size, stamp);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serve(ref double time, out double stamp)
    {
        if (!ring[head].ServeAlone(ref time, out stamp))
        {
            return false;
        }

        head = (head + 1) & (ring.Length - 1);
        Count--;
        return true;
    }

    public void CopyFrom(in FirstComeScheduler other)
    {
        head = Count = 0;
        Reserve(other.Count);
        for (int i = 0; i < other.Count; i++)
        {
            (double remaining, double stamp) = other.ring[(other.head + i) & (other.ring.Length - 1)];
            Add(remaining, stamp);
        }
    }

    public readonly int CountUpTo(double age) => Count;
}
