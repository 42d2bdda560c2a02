using System.Collections.Concurrent;
using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The number of jobs under FB whose attained service is at most an age, each counted with a weight that may depend on its age.
/// </summary>
/// <param name="problem">The queue.</param>
/// <param name="maxAge">Older jobs are not counted.</param>
/// <param name="weight">f, if z is to be multiplied by exp(−f(age)).</param>
internal sealed class LeastAttainedTransform(QueueProblem problem, double maxAge, Func<double, double>? weight = null) : QueueTransform
{
    private readonly ConcurrentDictionary<(double From, double To), SizePanel> panels = new();

    public QueueProblem Problem => problem;

    public double MaxAge => maxAge;

    public Func<double, double>? Weight => weight;

    public override double Evaluate<T>(Complex s, T[] z, T[] values, T[] doubts) => new AgeSweep<T>(this, s, z).Run(values, doubts);

    public SizePanel Panel(double from, double to) =>
        panels.GetOrAdd((from, to), static (key, law) => new SizePanel(law, key.From, key.To), problem.Law);
}
