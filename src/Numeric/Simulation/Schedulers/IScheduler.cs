using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// The jobs at one server of unit speed. Schedulers are structs, so that each event loop is compiled for its own.
/// </summary>
internal interface IScheduler<TSelf>
    where TSelf : struct, IScheduler<TSelf>
{
    /// <summary>The number of jobs present.</summary>
    int Count { get; }

    /// <summary>Makes room for <paramref name="more"/> jobs, so that the event loop itself need call nothing.</summary>
    void Reserve(int more);

    /// <summary>Admits a job that has room. Its <paramref name="stamp"/> is no lower than any before, and comes back with it.</summary>
    void Add(double size, double stamp);

    /// <summary>
    /// Serves for the given <paramref name="time"/> and returns false, or else up to the first departure within it: then
    /// <paramref name="time"/> becomes the time used. There must be a job present.
    /// </summary>
    bool Serve(ref double time, out double stamp);

    /// <summary>Takes over the state of <paramref name="other"/>, sharing no storage with it.</summary>
    void CopyFrom(in TSelf other);

    /// <summary>The number of jobs that have had at most <paramref name="age"/> of service. Only FB takes a finite age.</summary>
    int CountUpTo(double age);
}

/// <summary>A job and what orders it: its size, its remaining size or its virtual finishing time.</summary>
internal record struct QueuedJob(double Key, double Stamp)
{
    /// <summary><see cref="IScheduler{TSelf}.Serve"/> for a job that has the whole server, and whose key is its remaining size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ServeAlone(ref double time, out double stamp)
    {
        stamp = Stamp;
        if (Key > time)
        {
            Key -= time;
            return false;
        }

        time = Key;
        return true;
    }
}
