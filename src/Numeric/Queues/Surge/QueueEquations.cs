using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>The forward equations of the Mt/Mt/1 queue length, from the initial jobs at time 0.</summary>
internal sealed class QueueEquations : ForwardEquations
{
    private const double MostWork = 8e9;

    private double _settlingError, _arrivals;
    private int _highestSeen, _steps;

    public QueueEquations(SurgeModel model)
        : base(model, 0, 1, 1e-24)
    {
        Reset(model.Initial, 1);
        State[0] = 1;
    }

    /// <summary>The queue at a time no earlier than the last one asked for.</summary>
    public SurgeQueueLength At(double time, CancellationToken cancellation)
    {
        _arrivals += Model.ArrivalRate.Integral(Clock, time).Value;
        while (Clock < time)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Work + 4e4 * _steps++ > MostWork)
            {
                throw new LimitExceededException(
                    $"The exact queue reaches its work limit at t = {Require.Show(Clock)}, with {Highest - Lowest + 1} queue lengths in play.");
            }

            Step(time);
            _highestSeen = Math.Max(_highestSeen, Highest);
            SkipIfSettled(time);
        }

        double error = Rounding + _settlingError;
        return new SurgeQueueLength(time, Lowest, State.ToArray(), Model.Accuracy)
        {
            Distance = error + Dropped + 2 * RateDoubt,
            MeanDoubt = RateDoubt + Dropped * (_highestSeen + _arrivals) + error * (Highest + 1),
        };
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

    /// <summary>Under constant rates, a state in detailed balance stays as it is until they change.</summary>
    private void SkipIfSettled(double until)
    {
        if (Clock >= until || Lowest > 0 || Model.RatesAt(Clock) is not { IsConstant: true } span)
        {
            return;
        }

        double arrival = span.Arrival.At(Clock), service = span.Service.At(Clock);
        if (arrival >= service)
        {
            return;
        }

        double load = arrival / service, balanced = 1 - load, distance = 0;
        foreach (double probability in State)
        {
            distance += Math.Abs(probability - balanced);
            balanced *= load;
        }

        distance += balanced / (1 - load);
        if (distance <= Math.Min(1e-11, 1e-13 + 4 * (Rounding + _settlingError)))
        {
            double loadError = (span.Arrival.Error + span.Service.Error) / (service - arrival);
            _settlingError = Math.Max(_settlingError, 2 * distance + 4 * loadError);
            Skip(Math.Min(until, span.End));
        }
    }
}
