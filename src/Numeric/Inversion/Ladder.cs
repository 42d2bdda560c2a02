using System.Collections.Concurrent;

namespace PsSymbolic.Numeric;

/// <summary>
/// Work shared by nearby times. Each time belongs to one rung of a fixed geometric ladder, so an answer does not depend
/// on what was asked before. Safe across threads.
/// </summary>
internal sealed class Ladder<T>(double unit)
    where T : class
{
    /// <summary>The ratio of one rung to the one below.</summary>
    public const double Ratio = 1.5;

    private ConcurrentDictionary<int, T> Rungs => field ??= new();

    /// <summary>The work of the lowest rung from <paramref name="time"/> up, made from that rung's time if it is new.</summary>
    public T At(double time, Func<double, T> make)
    {
        int rung = (int)Math.Ceiling((Math.Log(time) - Math.Log(unit)) / Math.Log(Ratio));
        return Rungs.TryGetValue(rung, out T? known) ? known : Rungs.GetOrAdd(rung, make(unit * Math.Pow(Ratio, rung)));
    }
}
