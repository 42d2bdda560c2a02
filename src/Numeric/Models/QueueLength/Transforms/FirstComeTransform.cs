using System.Numerics;
using static PsSymbolic.Symbolic.QueueLengthForms;

namespace PsSymbolic.Numeric;

/// <summary>The queue length under FCFS.</summary>
internal sealed class FirstComeTransform(QueueProblem problem) : QueueTransform
{
    private static readonly LaneFormula
        Plain = new(FirstComePeriod(), MarkGap, S, ArrivalRate, BusyGap, SizeGap),
        Deflated = new(FirstComeDeflated, MarkGap, ArrivalRate, Idle, MeanSize, RemainderRatio, RemainderChord),
        Renewed = new(FromEmpty, S, ArrivalRate, BusyGap, FirstPeriod),
        Limit = new(Stationary, ArrivalRate, Idle, FirstPeriod);

    private readonly long _transformSteps = WorkMeter.TransformSteps(problem.Law);

    public override MarkedValues<T> Evaluate<T>(Complex s, int level, T[] z)
    {
        JobSizes law = problem.Law;
        ExponentRoot root = s == 0
            ? new ExponentRoot(0, new TransformValue(1, 0, 0, 0), problem.Exponent.Idle)
            : problem.Exponent.Root(s);
        bool deflate = problem.Exponent.Load <= 1 && root.Point.Magnitude * law.Mean < 1;
        Func<Complex, Jet> series = s == 0 ? RemainderRatioAt : deflate ? RemainderAt : ComplementAt;
        T one = T.From(1), rate = T.From(problem.ArrivalRate), idle = T.From(problem.Exponent.Idle);
        problem.Work.Spend(2000L * z.Length + (6 + (z is Pack[]? Pack.Length * z.Length : 1)) * _transformSteps);

        // The formulas cancel, so each is evaluated again with its inputs moved by their round-off.
        T[] values = new T[z.Length], changes = new T[z.Length];
        for (int i = 0; i < z.Length; i++)
        {
            T rest = one - z[i], x = T.From(s) + rest * problem.ArrivalRate, size = T.Apply(series, x);
            T At(double shake)
            {
                T gap = T.From(root.Transform.Complement * new Complex(1 - shake, 0.6 * shake));
                T shaken = size * T.From(new Complex(1 + 0.7 * shake, shake));
                if (s == 0)
                {
                    return Limit.At(rate, idle, Deflated.At(rest, rate, idle, T.From(law.Mean), shaken, shaken));
                }

                T first = deflate
                    ? Deflated.At(
                        rest, rate, idle, T.From(law.Mean), shaken / x,
                        (T.From(root.Transform.Remainder) - shaken) / ((gap - rest) * problem.ArrivalRate))
                    : Plain.At(rest, T.From(s), rate, gap, shaken);
                return problem.ByLevels(z[i], root.Transform.Value, first, Renewed.At(T.From(s), rate, gap, first));
            }

            values[i] = At(0);
            changes[i] = (At(1e6 * (law.Precision + 2 * Estimate.Epsilon)) - values[i]) * 1e-6;
        }

        return new(values, changes, problem.Precision(root.Slope.Magnitude));
    }

    // The second derivative of β cancels from the transform, so any value of the right size serves.
    private Jet RemainderAt(Complex x)
    {
        TransformValue value = problem.Law.Transform(x);
        return new Jet(value.Remainder, value.Slope, value.Slope / (2 * x));
    }

    private Jet ComplementAt(Complex x)
    {
        TransformValue value = problem.Law.Transform(x);
        return new Jet(value.Complement, problem.Law.Mean - value.Slope, 0);
    }

    // An infinite moment is left out here: the caller knows which moment of the queue length it makes infinite.
    private Jet RemainderRatioAt(Complex x)
    {
        double Finite(int order) => problem.Law.HasMoment(order) ? problem.Law.Moment(order) : 0;
        return x == 0 ? new Jet(0, Finite(2) / 2, -Finite(3) / 6) : Jet.From(problem.Law.Transform(x).Remainder / x);
    }
}
