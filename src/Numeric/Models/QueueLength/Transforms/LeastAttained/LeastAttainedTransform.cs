using System.Collections.Concurrent;
using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The number of jobs under FB whose attained service is at most an age, each counted with a weight that may depend on its age.
/// </summary>
internal sealed class LeastAttainedTransform(QueueProblem problem) : QueueTransform
{
    private readonly ConcurrentDictionary<(double From, double To), SizePanel> _panels = new();

    public QueueProblem Problem => problem;

    public override MarkedValues<T> Evaluate<T>(Complex s, int level, T[] z)
    {
        // In a steady state near load 1, the terms of a long series would overflow.
        var equation = new CutBusyPeriod(s, problem);
        AgeValues<T> atAges = problem.HighestCount switch
        {
            null => new SeriesValues<T>(equation, about: 1, order: 3),
            <= CutBusyPeriod.HighestOrder and int count when s != 0 => new SeriesValues<T>(equation, about: 0, Math.Max(count, 1)),
            _ => (AgeValues<T>)(object)new PointValues(equation),
        };
        return new AgeSweep<T>(this, s, z, equation, atAges).Run();
    }

    public SizePanel Panel(double from, double to) =>
        _panels.GetOrAdd((from, to), static (key, law) => new SizePanel(law, key.From, key.To), problem.Law);
}
