namespace PsSymbolic.Numeric;

/// <summary>
/// Processor sharing while at most sixteen jobs are present. Whether a job comes or goes next is a branch that no processor can predict,
/// and it costs more than the rest of a simulation. So each event works out both outcomes, and a mask picks one. The arithmetic is that
/// of <see cref="SharingScheduler"/>, so the results do not depend on which of them ran, or on the width of the vectors.
/// </summary>
internal static class SharingSprint
{
    public static bool IsSupported => WideSprint.IsSupported || NarrowSprint.IsSupported;

    /// <summary>The most jobs with which a sprint is worth starting.</summary>
    public const int Entry = 11;

    public const int Room = 16;

    /// <summary>Runs from the admission of the block's current job to that of job <paramref name="last"/>, or until full.</summary>
    public static void Run(ref JobHeap jobs, ref double virtualTime, ref BlockState block, int last)
    {
        Span<double> keys = stackalloc double[Room], stamps = stackalloc double[Room];
        keys.Fill(double.PositiveInfinity);
        int present = jobs.Count;
        for (int i = 0; i < present; i++)
        {
            (keys[i], stamps[i]) = jobs.First;
            jobs.Pop();
        }

        present = WideSprint.IsSupported
            ? WideSprint.Events(keys, stamps, present, ref virtualTime, ref block, last)
            : NarrowSprint.Events(keys, stamps, present, ref virtualTime, ref block, last);
        for (int i = 0; i < present; i++)
        {
            jobs.Push(new QueuedJob(keys[i], stamps[i]));
        }
    }
}
