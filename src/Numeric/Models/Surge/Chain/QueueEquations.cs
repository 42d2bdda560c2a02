using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>The forward equations of the Mt/Mt/1 queue length, from the initial jobs at time 0 or from empty at a later time.</summary>
internal sealed class QueueEquations : ForwardEquations
{
    /// <summary>The limit on the work of one pass, which is some seconds, and on the probabilities that it hands back.</summary>
    private const double MostWork = 5e9, MostKept = 4e7;

    private readonly Accuracy _accuracy;
    private readonly double _forgotten;
    private int _highestSeen;

    private QueueEquations(SurgeModel model, double start)
        : base(model, start, 1, 1e-27)
    {
        Reset(InitialAt(model, start), 1);
        State[0] = 1;
        (_accuracy, _forgotten) = (model.Accuracy, start == 0 ? 0 : QueueMemory.Loss);
    }

    /// <summary>The queue at each of the times, in one pass that leaps over what the queue will have forgotten.</summary>
    public static SurgeQueueLength[] Solve(SurgeModel model, double[] times, CancellationToken cancellation)
    {
        int[] order = [.. Enumerable.Range(0, times.Length)];
        double[] ascending = [.. times];
        Array.Sort(ascending, order);
        double?[] starts = Plan(model, ascending, cancellation);
        var equations = new QueueEquations(model, 0);
        var queues = new SurgeQueueLength[times.Length];
        for (int i = 0; i < ascending.Length; i++)
        {
            equations = starts[i] is { } start ? new QueueEquations(model, start) : equations;
            queues[order[i]] = equations.At(ascending[i], cancellation);
        }

        return queues;
    }

    /// <summary>Where to start afresh before each time. Too much work is refused before any of it.</summary>
    private static double?[] Plan(SurgeModel model, double[] ascending, CancellationToken cancellation)
    {
        var starts = new double?[ascending.Length];
        var forecast = new ChainForecast(model, 0, model.Initial);
        double work = 0, kept = 0;
        for (int i = 0; i < ascending.Length; i++)
        {
            starts[i] = QueueMemory.FreshStart(model, forecast.Clock, ascending[i], cancellation);
            forecast = starts[i] is { } start ? new ChainForecast(model, start, InitialAt(model, start)) : forecast;
            work += forecast.WorkTo(ascending[i], MostWork - work, cancellation);
            kept += forecast.Width;
            if (work > MostWork || kept > MostKept)
            {
                throw new LimitExceededException(
                    $"Following the exact queue to t = {Require.Show(ascending[i])} passes its work limit: there are too many " +
                    (work > MostWork ? "events or queue lengths on the way." : "times to keep. Ask about fewer."));
            }
        }

        return starts;
    }

    protected override (Complex Shift, double Spread) Diagonal(int first, int last) => default;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Apply(in TermUpdate update)
    {
        ReadOnlySpan<double> arrivals = update.Arrivals, departures = update.Departures, term = update.Term;
        Span<double> next = update.Next, sum = update.Sum;
        double up = update.Scale * update.ArrivalScale, down = update.Scale * update.ServiceScale, stay = update.Scale * update.Shift.Real;
        int i = 1, end = term.Length - 1;
        Vector512<double> norms = default;
        double norm = 0;
        if (update.Low == 0)
        {
            sum[i] += next[i] = stay * term[i] - up * arrivals[i] + down * departures[i + 1];
            norm = Math.Abs(next[i++]);
        }

        (Vector512<double> rise, Vector512<double> fall) = (Vector512.Create(up), Vector512.Create(down));
        ref double nextStart = ref next[0], sumStart = ref sum[0];
        for (var kept = Vector512.Create(stay); i + Vector512<double>.Count <= end; i += Vector512<double>.Count)
        {
            Vector512<double> value = kept * Load(term, i)
                + rise * (Load(arrivals, i - 1) - Load(arrivals, i))
                + fall * (Load(departures, i + 1) - Load(departures, i));
            norms += Vector512.Abs(value);
            value.StoreUnsafe(ref nextStart, (nuint)i);
            (Load(sum, i) + value).StoreUnsafe(ref sumStart, (nuint)i);
        }

        for (; i < end; i++)
        {
            sum[i] += next[i] = stay * term[i] + up * (arrivals[i - 1] - arrivals[i]) + down * (departures[i + 1] - departures[i]);
            norm += Math.Abs(next[i]);
        }

        return norm + Vector512.Sum(norms);
    }

    protected override void EndStep(Complex shift, Span<double> state)
    {
        double decay = Math.Exp(-shift.Real);
        foreach (ref double probability in state)
        {
            probability *= decay;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Load(ReadOnlySpan<double> values, int index) => Vector512.LoadUnsafe(in values[0], (nuint)index);

    private static int InitialAt(SurgeModel model, double start) => start == 0 ? model.Initial : 0;

    private SurgeQueueLength At(double time, CancellationToken cancellation)
    {
        double before = Work;
        while (Clock < time)
        {
            cancellation.ThrowIfCancellationRequested();
            Step(time);
            _highestSeen = Math.Max(_highestSeen, Highest);
        }

        WorkLog.Add("forward equations", (long)(Work - before), "steps");

        // Scaling the probabilities to a total of 1 can add as much again to what each has lost.
        return new SurgeQueueLength(time, Lowest, State.ToArray(), _accuracy)
        {
            Rounding = 2 * Rounding + (Highest - Lowest) * Estimate.Epsilon,
            Lost = 2 * Dropped + _forgotten,
            Reach = 2.0 * (_highestSeen + 1),
            RateError = RateError,
        };
    }
}
