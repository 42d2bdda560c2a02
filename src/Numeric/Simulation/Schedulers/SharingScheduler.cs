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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, double stamp)
    {
        if (jobs.Count == 0)
        {
            virtualTime = 0;
        }

        jobs.Push(new Job(virtualTime + size, stamp));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serve(ref double time, out double stamp)
    {
        (double finish, stamp) = jobs.First;
        double needed = (finish - virtualTime) * jobs.Count;
        if (needed > time)
        {
            virtualTime += time / jobs.Count;
            return false;
        }

        virtualTime = finish;
        time = needed;
        jobs.Pop();
        return true;
    }

    public void CopyFrom(in SharingScheduler other)
    {
        jobs.CopyFrom(other.jobs);
        virtualTime = other.virtualTime;
    }

    public readonly int CountUpTo(double age) => Count;
}
