using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>The forward equations of the Mt/Mt/1 queue length, from the initial jobs at time 0 or from empty at a later time.</summary>
internal sealed class QueueEquations : ForwardEquations
{
    private const double MostWork = 5e9, StepWork = 4e4;

    private readonly double _forgotten;
    private double _arrivals;
    private int _highestSeen, _steps;

    private QueueEquations(SurgeModel model, double start)
        : base(model, start, 1, 1e-24)
    {
        Reset(start == 0 ? model.Initial : 0, 1);
        State[0] = 1;
        _forgotten = start == 0 ? 0 : QueueMemory.Loss;
    }

    /// <summary>The queue at each of the times, in one pass that leaps over what the queue will have forgotten.</summary>
    public static SurgeQueueLength[] Solve(SurgeModel model, IReadOnlyList<double> times, CancellationToken cancellation)
    {
        var equations = new QueueEquations(model, 0);
        var queues = new SurgeQueueLength[times.Count];
        foreach (int index in Enumerable.Range(0, times.Count).OrderBy(index => times[index]))
        {
            if (QueueMemory.FreshStart(model, equations.Clock, times[index], cancellation) is { } start)
            {
                equations = new QueueEquations(model, start);
            }

            queues[index] = equations.At(times[index], cancellation);
        }

        return queues;
    }

    protected override (Complex Shift, double Spread) Diagonal(int first, int last) => default;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Apply(in TermUpdate update)
    {
        double[] arrivals = update.Arrivals, departures = update.Departures, term = update.Term, next = update.Next, sum = update.Sum;
        double up = update.Scale * update.ArrivalScale, down = update.Scale * update.ServiceScale, stay = update.Scale * update.Shift.Real;
        int i = update.Offset, end = i + update.High - update.Low + 1;
        if (update.Low == 0)
        {
            sum[i] += next[i] = stay * term[i] - up * arrivals[i] + down * departures[i + 1];
            i++;
        }

        for (; i + Vector<double>.Count <= end; i += Vector<double>.Count)
        {
            Vector<double> value = stay * Load(term, i)
                + up * (Load(arrivals, i - 1) - Load(arrivals, i))
                + down * (Load(departures, i + 1) - Load(departures, i));
            value.StoreUnsafe(ref next[0], (nuint)i);
            (Load(sum, i) + value).StoreUnsafe(ref sum[0], (nuint)i);
        }

        for (; i < end; i++)
        {
            sum[i] += next[i] = stay * term[i] + up * (arrivals[i - 1] - arrivals[i]) + down * (departures[i + 1] - departures[i]);
        }
    }

    protected override void EndStep(Complex shift, Span<double> state)
    {
        double decay = Math.Exp(-shift.Real);
        foreach (ref double probability in state)
        {
            probability *= decay;
        }
    }

    private static Vector<double> Load(double[] values, int index) => Vector.LoadUnsafe(ref values[0], (nuint)index);

    private SurgeQueueLength At(double time, CancellationToken cancellation)
    {
        // Each event takes a term, and in overload the queue spreads over some twenty standard deviations.
        double arrivals = Model.ArrivalRate.Integral(Clock, time).Value, events = arrivals + Model.ServiceRate.Integral(Clock, time).Value;
        double leastWork = 20 * Math.Max(events, Math.Pow(Model.DiffusionDeviation(time).Value, 3));
        _arrivals += arrivals;
        while (Clock < time)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Math.Max(leastWork, Work + StepWork * _steps++) > MostWork)
            {
                throw new LimitExceededException(
                    $"Following the exact queue through {Require.Show(Math.Round(events))} events to t = {Require.Show(time)} passes " +
                    "its work limit.");
            }

            Step(time);
            _highestSeen = Math.Max(_highestSeen, Highest);
        }

        double error = Rounding + _forgotten;
        return new SurgeQueueLength(time, Lowest, State.ToArray(), Model.Accuracy)
        {
            Distance = error + Dropped + 2 * RateDoubt,
            MeanDoubt = RateDoubt + Dropped * (_highestSeen + _arrivals) + error * (Highest + 1),
        };
    }
}
