namespace PsSymbolic.Numeric;

/// <summary>One route that an engine took, with all the work done on it.</summary>
/// <param name="Route">The route, in words for people: the wording may change.</param>
/// <param name="Runs">How often it was taken.</param>
/// <param name="Work">How much it did in all.</param>
/// <param name="Unit">What <paramref name="Work"/> counts, such as "transform values".</param>
public readonly record struct WorkEntry(string Route, long Runs, long Work, string Unit);

/// <summary>
/// Records what the engines do for the calling code, from <see cref="Start"/> until it is disposed. Work that a model has kept from an
/// earlier question is not done again, and so is not recorded. Safe across threads.
/// </summary>
/// <example>
/// <code>
/// using WorkLog log = WorkLog.Start();
/// queue.Sojourn().Quantile(0.99);
/// foreach (WorkEntry entry in log.Entries) Console.WriteLine(entry);
/// </code>
/// </example>
public sealed class WorkLog : IDisposable
{
    private static readonly AsyncLocal<WorkLog?> Current = new();

    private readonly List<WorkEntry> _entries = [];
    private readonly WorkLog? _outer = Current.Value;

    private WorkLog()
    {
    }

    /// <summary>The routes so far, in the order in which they were first taken.</summary>
    public IReadOnlyList<WorkEntry> Entries
    {
        get
        {
            lock (_entries)
            {
                return [.. _entries];
            }
        }
    }

    /// <summary>Starts to record. A log that is already open goes on recording too.</summary>
    public static WorkLog Start() => Current.Value = new WorkLog();

    /// <summary>Stops recording.</summary>
    public void Dispose() => Current.Value = Current.Value == this ? _outer : Current.Value;

    /// <summary>Notes one run of a route in every open log.</summary>
    internal static void Add(string route, long work, string unit)
    {
        for (WorkLog? log = Current.Value; log is not null; log = log._outer)
        {
            log.Count(new(route, 1, work, unit));
        }
    }

    private void Count(WorkEntry run)
    {
        lock (_entries)
        {
            int index = _entries.FindIndex(entry => entry.Route == run.Route && entry.Unit == run.Unit);
            if (index < 0)
            {
                _entries.Add(run);
            }
            else
            {
                _entries[index] = run with { Runs = _entries[index].Runs + 1, Work = _entries[index].Work + run.Work };
            }
        }
    }
}
