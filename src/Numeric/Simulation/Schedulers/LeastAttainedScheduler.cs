using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// Foreground-background. Jobs of equal age form a group, and the groups a stack with the youngest on top. That group shares
/// the server until its least job leaves or it reaches the age of the next, when they merge. Each group is a skew heap
/// by size, so an event takes logarithmic time, amortised.
/// </summary>
internal struct LeastAttainedScheduler() : IScheduler<LeastAttainedScheduler>
{
    // Node 0 stands for no node, and holds the root while two heaps are melded.
    private Node[] _nodes = new Node[64];
    private Group[] _groups = new Group[64];
    private int _nodesUsed = 1, _firstFree, _groupCount;

    public int Count { get; private set; }

    public void Reserve(int more)
    {
        Storage.Reserve(ref _nodes, Count + more + 1);
        Storage.Reserve(ref _groups, _groupCount + more);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, double stamp)
    {
        int node = _firstFree != 0 ? _firstFree : _nodesUsed++;
        _firstFree = _firstFree != 0 ? _nodes[node].Left : 0;
        _nodes[node] = new Node(size, stamp, 0, 0);
        _groups[_groupCount++] = new Group(0, node, 1);
        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serve(ref double time, out double stamp)
    {
        for (double used = 0; ;)
        {
            ref Group youngest = ref _groups[_groupCount - 1];
            ref Node least = ref _nodes[youngest.Root];
            double nextAge = _groupCount > 1 ? _groups[_groupCount - 2].Age : double.PositiveInfinity;
            bool leaves = least.Size <= nextAge;
            double target = leaves ? least.Size : nextAge;
            double needed = (target - youngest.Age) * youngest.Count;
            stamp = least.Stamp;
            if (used + needed > time)
            {
                youngest.Age += (time - used) / youngest.Count;
                return false;
            }

            used += needed;
            if (leaves)
            {
                int gone = youngest.Root;
                youngest = new Group(target, Meld(least.Left, least.Right), youngest.Count - 1);
                _groupCount -= youngest.Count == 0 ? 1 : 0;
                least.Left = _firstFree;
                _firstFree = gone;
                Count--;
                time = used;
                return true;
            }

            ref Group older = ref _groups[--_groupCount - 1];
            older = new Group(nextAge, Meld(older.Root, youngest.Root), older.Count + youngest.Count);
        }
    }

    public void CopyFrom(in LeastAttainedScheduler other)
    {
        Storage.Copy(other._nodes, ref _nodes, other._nodesUsed);
        Storage.Copy(other._groups, ref _groups, other._groupCount);
        (_nodesUsed, _firstFree, _groupCount, Count) = (other._nodesUsed, other._firstFree, other._groupCount, other.Count);
    }

    public readonly int CountUpTo(double age)
    {
        int count = 0;
        for (int i = _groupCount - 1; i >= 0 && _groups[i].Age <= age; i--)
        {
            count += _groups[i].Count;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Meld(int first, int second)
    {
        ref int link = ref _nodes[0].Left;
        while (first != 0 && second != 0)
        {
            if (_nodes[second].Size < _nodes[first].Size)
            {
                (first, second) = (second, first);
            }

            ref Node parent = ref _nodes[first];
            link = first;
            first = parent.Right;
            parent.Right = parent.Left;
            link = ref parent.Left;
        }

        link = first | second;
        return _nodes[0].Left;
    }

    private struct Node(double size, double stamp, int left, int right)
    {
        public readonly double Size = size, Stamp = stamp;
        public int Left = left, Right = right;
    }

    private record struct Group(double Age, int Root, int Count);
}
