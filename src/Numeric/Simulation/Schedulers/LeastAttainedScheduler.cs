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
    private Node[] nodes = new Node[64];
    private Group[] groups = new Group[64];
    private int nodesUsed = 1, firstFree, groupCount;

    public int Count { get; private set; }

    public void Reserve(int more)
    {
        Storage.Reserve(ref nodes, Count + more + 1);
        Storage.Reserve(ref groups, groupCount + more);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, double stamp)
    {
        int node = firstFree != 0 ? firstFree : nodesUsed++;
        firstFree = firstFree != 0 ? nodes[node].Left : 0;
        nodes[node] = new Node(size, stamp, 0, 0);
        groups[groupCount++] = new Group(0, node, 1);
        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serve(ref double time, out double stamp)
    {
        for (double used = 0; ;)
        {
            ref Group youngest = ref groups[groupCount - 1];
            ref Node least = ref nodes[youngest.Root];
            double nextAge = groupCount > 1 ? groups[groupCount - 2].Age : double.PositiveInfinity;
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
                groupCount -= youngest.Count == 0 ? 1 : 0;
                least.Left = firstFree;
                firstFree = gone;
                Count--;
                time = used;
                return true;
            }

            ref Group older = ref groups[--groupCount - 1];
            older = new Group(nextAge, Meld(older.Root, youngest.Root), older.Count + youngest.Count);
        }
    }

    public void CopyFrom(in LeastAttainedScheduler other)
    {
        Storage.Copy(other.nodes, ref nodes, other.nodesUsed);
        Storage.Copy(other.groups, ref groups, other.groupCount);
        (nodesUsed, firstFree, groupCount, Count) = (other.nodesUsed, other.firstFree, other.groupCount, other.Count);
    }

    public readonly int CountUpTo(double age)
    {
        int count = 0;
        for (int i = groupCount - 1; i >= 0 && groups[i].Age <= age; i--)
        {
            count += groups[i].Count;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Meld(int first, int second)
    {
        ref int link = ref nodes[0].Left;
        while (first != 0 && second != 0)
        {
            if (nodes[second].Size < nodes[first].Size)
            {
                (first, second) = (second, first);
            }

            ref Node parent = ref nodes[first];
            link = first;
            first = parent.Right;
            parent.Right = parent.Left;
            link = ref parent.Left;
        }

        link = first | second;
        return nodes[0].Left;
    }

    private struct Node(double size, double stamp, int left, int right)
    {
        public readonly double Size = size, Stamp = stamp;
        public int Left = left, Right = right;
    }

    private record struct Group(double Age, int Root, int Count);
}
