using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// Processor sharing. Virtual time is the service that a job present throughout would have had, so a job leaves when it
/// has advanced by the job's size, and no event touches the other jobs.
/// </summary>
internal struct SharingScheduler() : IScheduler<SharingScheduler>
{
    private JobHeap jobs = new();
    private double virtualTime;

    public readonly int Count => jobs.Count;

    public void Reserve(int more) => jobs.Reserve(more);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, double stamp)
    {
        // Virtual time restarts with each busy period, which keeps its round-off small.
        virtualTime *= jobs.Count > 0 ? 1 : 0;
        jobs.Push(new QueuedJob(virtualTime + size, stamp));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serve(ref double time, out double stamp)
    {
        (double finish, stamp) = jobs.First;
        double needed = (finish - virtualTime) * jobs.Count;
        if (needed > time)
        {
            virtualTime += time * (1.0 / jobs.Count);
            return false;
        }

        virtualTime = finish;
        time = needed;
        jobs.Pop();
        return true;
    }

    /// <summary>Serves on up to the admission of job <paramref name="last"/>, for as long as the queue is short.</summary>
    public void Sprint(ref BlockState block, int last) => SharingSprint.Run(ref jobs, ref virtualTime, ref block, last);

    public void CopyFrom(in SharingScheduler other)
    {
        jobs.CopyFrom(other.jobs);
        virtualTime = other.virtualTime;
    }

    public readonly int CountUpTo(double age) => Count;
}
