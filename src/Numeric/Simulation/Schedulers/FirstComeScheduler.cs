using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>First come, first served: a ring of jobs whose length is a power of two.</summary>
internal struct FirstComeScheduler() : IScheduler<FirstComeScheduler>
{
    private QueuedJob[] _ring = new QueuedJob[64];
    private int _head;

    public int Count { get; private set; }

    public void Reserve(int more)
    {
        int length = _ring.Length;
        Storage.Reserve(ref _ring, Count + more);
        if (_ring.Length > length)
        {
            Array.Copy(_ring, 0, _ring, length, _head);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, double stamp) => _ring[(_head + Count++) & (_ring.Length - 1)] = new QueuedJob(size, stamp);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serve(ref double time, out double stamp)
    {
        if (!_ring[_head].ServeAlone(ref time, out stamp))
        {
            return false;
        }

        _head = (_head + 1) & (_ring.Length - 1);
        Count--;
        return true;
    }

    public void CopyFrom(in FirstComeScheduler other)
    {
        _head = Count = 0;
        Reserve(other.Count);
        for (int i = 0; i < other.Count; i++)
        {
            (double remaining, double stamp) = other._ring[(other._head + i) & (other._ring.Length - 1)];
            Add(remaining, stamp);
        }
    }

    public readonly int CountUpTo(double age) => Count;
}
