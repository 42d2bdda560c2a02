using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Jobs by ascending key. A heap's comparisons are branches that no processor can predict, and cost more than the rest of a simulation.
/// So where there are 512-bit vectors, the first sixteen jobs are kept sorted in them without a branch, and only the rest in a heap.
/// </summary>
internal struct SortedJobs()
{
    private const int Front = 16;

    private Vector512<double> lowKeys = Vacant, highKeys = Vacant, lowStamps, highStamps;
    private JobHeap rest = new();

    public int Count { get; private set; }

    public readonly QueuedJob First => Vector512.IsHardwareAccelerated ? new QueuedJob(lowKeys.ToScalar(), lowStamps.ToScalar()) : rest.First;

    private static Vector512<double> Vacant => Vector512.Create(double.PositiveInfinity);

    public void Reserve(int more) => rest.Reserve(more);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(QueuedJob job)
    {
        if (!Vector512.IsHardwareAccelerated || Count >= Front)
        {
            Spill(job);
        }

        if (Vector512.IsHardwareAccelerated)
        {
            // Each place past the newcomer takes the job before it, and the first such place takes the newcomer.
            Vector512<double> key = Vector512.Create(job.Key), stamp = Vector512.Create(job.Stamp);
            Vector512<double> lowBefore = Raised(key, lowKeys), highBefore = Raised(lowKeys, highKeys);
            highStamps = Placed(key, highKeys, highBefore, stamp, highStamps, Raised(lowStamps, highStamps));
            lowStamps = Placed(key, lowKeys, lowBefore, stamp, lowStamps, Raised(stamp, lowStamps));
            highKeys = Vector512.MinNative(highKeys, Vector512.MaxNative(highBefore, key));
            lowKeys = Vector512.MinNative(lowKeys, Vector512.MaxNative(lowBefore, key));
        }

        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pop()
    {
        QueuedJob next = --Count >= Front || !Vector512.IsHardwareAccelerated ? Refill() : new QueuedJob(double.PositiveInfinity, 0);
        if (Vector512.IsHardwareAccelerated)
        {
            lowKeys = Lowered(lowKeys, highKeys);
            lowStamps = Lowered(lowStamps, highStamps);
            highKeys = Lowered(highKeys, Vector512.Create(next.Key));
            highStamps = Lowered(highStamps, Vector512.Create(next.Stamp));
        }
    }

    public void CopyFrom(in SortedJobs other)
    {
        JobHeap own = rest;
        own.CopyFrom(other.rest);
        this = other;
        rest = own;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Placed(
        Vector512<double> key, Vector512<double> keys, Vector512<double> keysBefore,
        Vector512<double> stamp, Vector512<double> stamps, Vector512<double> stampsBefore) => Vector512.ConditionalSelect(
            Vector512.LessThan(key, keys), Vector512.ConditionalSelect(Vector512.LessThan(key, keysBefore), stampsBefore, stamp), stamps);

    /// <summary><paramref name="high"/> moved up one place, with the last of <paramref name="low"/> below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Raised(Vector512<double> low, Vector512<double> high) => Vector512.Shuffle(
        Vector512.ConditionalSelect(Vector512.Create(0L, 0, 0, 0, 0, 0, 0, -1).AsDouble(), low, high),
        Vector512.Create(7L, 0, 1, 2, 3, 4, 5, 6));

    /// <summary><paramref name="low"/> moved down one place, with the first of <paramref name="high"/> above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Lowered(Vector512<double> low, Vector512<double> high) => Vector512.Shuffle(
        Vector512.ConditionalSelect(Vector512.Create(-1L, 0, 0, 0, 0, 0, 0, 0).AsDouble(), high, low),
        Vector512.Create(1L, 2, 3, 4, 5, 6, 7, 0));

    /// <summary>Gives the heap whichever is greater: the newcomer, or the job that it pushes out of the front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spill(QueuedJob job) => rest.Push(
        Vector512.IsHardwareAccelerated && job.Key < highKeys[7] ? new QueuedJob(highKeys[7], highStamps[7]) : job);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private QueuedJob Refill()
    {
        QueuedJob first = rest.First;
        rest.Pop();
        return first;
    }
}
