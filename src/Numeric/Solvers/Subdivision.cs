namespace PsSymbolic.Numeric;

/// <summary>The one adaptive loop: split the panel that is least sure. The caller says what a panel holds, and its error.</summary>
internal static class Subdivision
{
    /// <summary>The panels that are left, in no order.</summary>
    /// <param name="first">The panels to start from.</param>
    /// <param name="error">A panel's error; 0 if it is not to be split.</param>
    /// <param name="split">The parts that replace a panel.</param>
    /// <param name="mostSplits">The budget.</param>
    /// <param name="suffices">Whether the panels are good enough together, if they can be while some have an error.</param>
    public static T[] Run<T>(IEnumerable<T> first, Func<T, double> error, Func<T, T[]> split, int mostSplits, Func<bool>? suffices = null)
    {
        var panels = new PriorityQueue<T, double>(first.Select(panel => (panel, -error(panel))));
        for (int made = 0; made < mostSplits && panels.TryPeek(out _, out double worst) && worst < 0 && suffices?.Invoke() != true; made++)
        {
            Array.ForEach(split(panels.Dequeue()), part => panels.Enqueue(part, -error(part)));
        }

        return [.. panels.UnorderedItems.Select(item => item.Element)];
    }
}
