using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The queue length under PS from two or more jobs: their first busy period, and then the queue from empty.</summary>
internal sealed class SharingTransform(QueueProblem problem) : QueueTransform
{
    private readonly SharingFamilies _families = new(problem);

    public override bool HasLevels => true;

    public override MarkedValues<T> Evaluate<T>(Complex s, int level, T[] z)
    {
        ExponentRoot root = problem.Exponent.Root(s);
        problem.Work.Spend(1000L * z.Length + 6 * WorkMeter.TransformSteps(problem.Law));
        (T[] values, T[] changes) = _families.FirstBusyPeriod(s, root.Point, z, level);
        for (int i = 0; i < z.Length; i++)
        {
            T emptied = problem.ForEach(T.From(root.Transform.Value), z[i], problem.Initial);
            values[i] += emptied * LastComeTransform.FromEmpty(problem, s, root.Transform.Complement, z[i]);
        }

        return new(values, changes, problem.Precision(root.Slope.Magnitude));
    }
}
