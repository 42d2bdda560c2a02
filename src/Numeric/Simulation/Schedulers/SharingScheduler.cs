using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// Processor sharing. Virtual time is the service that a job present throughout would have had, so a job leaves when it
/// has advanced by the job's size, and no event touches the other jobs.
/// </summary>
internal struct SharingScheduler() : IScheduler<SharingScheduler>
{
    private JobHeap _jobs = new();
    private double _virtualTime;

    public readonly int Count => _jobs.Count;

    public void Reserve(int more) => _jobs.Reserve(more);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double size, double stamp)
    {
        // Virtual time restarts with each busy period, which keeps its round-off small.
        _virtualTime *= _jobs.Count > 0 ? 1 : 0;
        _jobs.Push(new QueuedJob(_virtualTime + size, stamp));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Serve(ref double time, out double stamp)
    {
        (double finish, stamp) = _jobs.First;
        double needed = (finish - _virtualTime) * _jobs.Count;
        if (needed > time)
        {
            _virtualTime += time * (1.0 / _jobs.Count);
            return false;
        }

        _virtualTime = finish;
        time = needed;
        _jobs.Pop();
        return true;
    }

    /// <summary>Serves on up to the admission of job <paramref name="last"/>, for as long as the queue is short.</summary>
    public void Sprint(ref BlockState block, int last) => SharingSprint.Run(ref _jobs, ref _virtualTime, ref block, last);

    public void CopyFrom(in SharingScheduler other)
    {
        _jobs.CopyFrom(other._jobs);
        _virtualTime = other._virtualTime;
    }

    public readonly int CountUpTo(double age) => Count;
}
