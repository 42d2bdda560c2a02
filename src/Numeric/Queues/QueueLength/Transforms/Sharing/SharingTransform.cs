using System.Numerics;
using static PsSymbolic.Symbolic.QueueLengthForms;

namespace PsSymbolic.Numeric;

/// <summary>The queue length under PS: a closed form from empty or from one job. More add their first busy period.</summary>
internal sealed class SharingTransform(QueueProblem problem) : QueueTransform
{
    private static readonly LaneFormula FromEmptyStart = new(Sharing(), MarkGap, S, ArrivalRate, BusyGap);

    private readonly SharingFamilies? families = problem.Initial > 1 ? new SharingFamilies(problem) : null;
    private readonly LaneFormula? onePeriod = problem.Initial == 1 ? new(SharingPeriod(), MarkGap, S, ArrivalRate, BusyGap) : null;

    public override bool HasOneMesh => families is not null;

    public override double Evaluate<T>(Complex s, T[] z, T[] values, T[] doubts)
    {
        // The formula has degree −1 in s and 1 − π together, so s times it tends to its value at their ratio (1 − ρ)/E S.
        double idle = problem.Exponent.Idle;
        ExponentRoot root = s == 0
            ? new ExponentRoot(0, new TransformValue(1, problem.Law.Mean / idle, 0, 0), idle)
            : problem.Exponent.Root(s);
        problem.Work.Spend(1000L * z.Length + 6 * WorkMeter.TransformSteps(problem.Law));
        Array.Clear(values);
        Array.Clear(doubts);
        families?.FirstBusyPeriod(s, root.Point, z, values, doubts);
        T rate = T.From(problem.ArrivalRate), gap = T.From(root.Transform.Complement);
        for (int i = 0; i < z.Length; i++)
        {
            T rest = T.From(1) - z[i], emptied = problem.ForEach(T.From(root.Transform.Value), z[i], problem.Initial);
            values[i] += emptied * FromEmptyStart.At(rest, T.From(s == 0 ? 1 : s), rate, gap);
            values[i] += onePeriod is null ? default : problem.ForEach(onePeriod.At(rest, T.From(s), rate, gap), z[i], 1);
        }

        return problem.Precision(root.Slope.Magnitude);
    }
}
