using System.Numerics;
using PsSymbolic.Symbolic;
using static PsSymbolic.Symbolic.QueueLengthForms;

namespace PsSymbolic.Numeric;

/// <summary>
/// The queue length under preemptive LCFS. By an exponential time of rate s, a job found above the others has a fresh queue of its own
/// above it, whatever lies under it. So from empty the length is geometric, as under PS, and the chance of an empty queue, which no
/// discipline changes, makes the two the same. Then so is the first busy period from one job.
/// </summary>
internal sealed class LastComeTransform(QueueProblem problem) : QueueTransform
{
    private static readonly LaneFormula FromEmptyStart = new(Sharing(), MarkGap, S, ArrivalRate, BusyGap);

    // As it is derived, its denominator cancels near z = 1.
    private static LaneFormula OnePeriod => field ??= new(SharingPeriod().Simplify(), MarkGap, S, ArrivalRate, BusyGap);

    public static LengthRoute Route(int initial) =>
        new(problem => new LastComeTransform(problem)) { IsClosedForm = true, IsGeometric = initial == 0 };

    /// <summary>The transform from an empty start, where <paramref name="gap"/> is 1 − π(s).</summary>
    public static T FromEmpty<T>(QueueProblem problem, Complex s, Complex gap, in T z)
        where T : unmanaged, IMarks<T> => FromEmptyStart.At(T.From(1) - z, T.From(s), T.From(problem.ArrivalRate), T.From(gap));

    public override MarkedValues<T> Evaluate<T>(Complex s, int level, T[] z)
    {
        // The formula has degree −1 in s and 1 − π together, so s times it tends to its value at their ratio (1 − ρ)/E S.
        double idle = problem.Exponent.Idle;
        ExponentRoot root = s == 0 ? new(0, new(1, problem.Law.Mean / idle, 0, 0), idle) : problem.Exponent.Root(s);
        problem.Work.Spend(1000L * z.Length + 6 * WorkMeter.TransformSteps(problem.Law));
        Complex gap = root.Transform.Complement;
        var values = new T[z.Length];
        for (int i = 0; i < z.Length; i++)
        {
            T first = problem.Initial == 0 ? default : OnePeriod.At(T.From(1) - z[i], T.From(s), T.From(problem.ArrivalRate), T.From(gap));
            values[i] = problem.ByLevels(z[i], root.Transform.Value, first, FromEmpty(problem, s == 0 ? 1 : s, gap, z[i]));
        }

        return new(values, new T[z.Length], problem.Precision(root.Slope.Magnitude));
    }
}
