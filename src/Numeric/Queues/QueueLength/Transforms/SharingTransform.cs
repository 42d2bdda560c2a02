using System.Numerics;
using static PsSymbolic.Symbolic.QueueLengthForms;

namespace PsSymbolic.Numeric;

/// <summary>The queue length under PS: a closed form from empty, to which fresh jobs add their first busy period.</summary>
internal sealed class SharingTransform(QueueProblem problem) : QueueTransform
{
    private static readonly LaneFormula FromEmptyStart = new(Sharing(), MarkGap, S, ArrivalRate, BusyGap);

    private readonly SharingFamilies? families = problem.Initial > 0 ? new SharingFamilies(problem) : null;

    public override double Evaluate<T>(Complex s, T[] z, T[] values, T[] doubts)
    {
        // The formula has degree −1 in s and 1 − π together, so s times it tends to its value at their ratio (1 − ρ)/E S.
        double idle = 1 - problem.Exponent.Load;
        ExponentRoot root = s == 0
            ? new ExponentRoot(0, new TransformValue(1, problem.Law.Mean / idle, 0, 0), idle)
            : problem.Exponent.Root(s);
        problem.Work.Spend(500L * z.Length + 100L * Math.Min(problem.Law.Knots.Length + problem.Law.Atoms.Length + 10, 1000));
        Array.Clear(values);
        Array.Clear(doubts);
        families?.FirstBusyPeriod(s, root.Point, z, values, doubts);
        T emptied = Marks.Pow(T.From(root.Transform.Value), problem.Initial);
        for (int i = 0; i < z.Length; i++)
        {
            values[i] += emptied * FromEmptyStart.At(
                T.From(1) - z[i], T.From(s == 0 ? 1 : s), T.From(problem.ArrivalRate), T.From(root.Transform.Complement));
        }

        return problem.Precision(root.Slope.Magnitude);
    }
}
