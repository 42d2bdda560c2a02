using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>A binary heap of jobs, least key first.</summary>
internal struct JobHeap()
{
    private QueuedJob[] _jobs = new QueuedJob[64];

    public int Count { get; private set; }

    /// <summary>The job with the least key. Its key may be lowered in place.</summary>
    public readonly ref QueuedJob First => ref _jobs[0];

    public void Reserve(int more) => Storage.Reserve(ref _jobs, Count + more);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(QueuedJob job)
    {
        QueuedJob[] heap = _jobs;
        int hole = Count++;
        while (hole > 0 && job.Key < heap[(hole - 1) >> 1].Key)
        {
            heap[hole] = heap[(hole - 1) >> 1];
            hole = (hole - 1) >> 1;
        }

        heap[hole] = job;
    }

    /// <summary>Removes the first job. If every call <paramref name="breaksTies"/>, equal keys leave by their stamps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pop(bool breaksTies = false)
    {
        QueuedJob[] heap = _jobs;
        int count = --Count, hole = 0;
        QueuedJob last = heap[count];
        for (int child = 1; child < count; child = 2 * hole + 1)
        {
            // The slot past the end still holds the last job, so the right child can be read without a test.
            child += Precedes(heap[child + 1], heap[child], breaksTies) ? 1 : 0;
            if (!Precedes(heap[child], last, breaksTies))
            {
                break;
            }

            heap[hole] = heap[child];
            hole = child;
        }

        heap[hole] = last;
    }

    public void CopyFrom(in JobHeap other)
    {
        Storage.Copy(other._jobs, ref _jobs, other.Count);
        Count = other.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Precedes(in QueuedJob a, in QueuedJob b, bool breaksTies) =>
        breaksTies && a.Key == b.Key ? a.Stamp < b.Stamp : a.Key < b.Key;
}
