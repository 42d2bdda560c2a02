using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Steps the forward equations of a birth-and-death chain with polynomial rates. Over a step, the state is exp(−cτ) Σ yₖ τᵏ for τ
/// from 0 to 1; for constant rates that is uniformization. States that cannot matter are dropped from each yₖ, which both moves the
/// window of states and ends the series, and a majorant series bounds what each would have added.
/// </summary>
/// <param name="model">The rates.</param>
/// <param name="start">The time on the clock at which to start.</param>
/// <param name="stride">The numbers held for each state.</param>
/// <param name="negligible">The most that dropping one state of one term may cost.</param>
internal abstract class ForwardEquations(SurgeModel model, double start, int stride, double negligible)
{
    private const double MostEvents = 400;

    /// <summary>The terms of a step may sum in modulus to e to this power, which bounds their round-off.</summary>
    private const double MostGrowth = 5;

    private readonly double _start = start;

    // Each array holds the states from _first − 1 to _last + 1, and is 0 outside its own range.
    private double[][] _terms = [];
    private double[] _state = [], _arrivals = [], _departures = [];
    private int _first, _last;

    /// <summary>The time since the start, which keeps digits that the clock may lack.</summary>
    public double Elapsed { get; private set; }

    public double Clock { get; private set; } = start;

    /// <summary>The fewest others that the state allows; above <see cref="Highest"/> once nothing is left.</summary>
    public int Lowest { get; private set; }

    public int Highest { get; private set; }

    /// <summary>A bound on the modulus of all that has been dropped.</summary>
    public double Dropped { get; private set; }

    /// <summary>The relative round-off of the state.</summary>
    public double Rounding { get; private set; }

    /// <summary>A bound on the probability that the rates' own errors have changed the path.</summary>
    public double RateDoubt { get; private set; }

    /// <summary>The states updated so far, as a measure of time that does not depend on the machine.</summary>
    public double Work { get; private set; }

    protected SurgeModel Model => model;

    protected Span<double> State => _state.AsSpan(Offset(Lowest), (Highest - Lowest + 1) * stride);

    /// <summary>Starts over from a state that is 0 for so many numbers of others, for the caller to fill.</summary>
    protected void Reset(int lowest, int count)
    {
        (Lowest, Highest, _first) = (lowest, lowest + count - 1, lowest);
        _state = new double[(count + 2) * stride];
    }

    /// <summary>The least shift that makes the diagonal positive, beyond the rates, and the greatest imaginary part left on it.</summary>
    protected abstract (Complex Shift, double Spread) Diagonal(int first, int last);

    /// <summary>Announces a step over the states from <paramref name="first"/> to <paramref name="last"/>.</summary>
    protected virtual void BeginStep(double length, Complex shift, int first, int last)
    {
    }

    /// <summary>Sets the next term from the flows and the term before, and adds it to the sum, for a range of states.</summary>
    protected abstract void Apply(in TermUpdate update);

    /// <summary>Multiplies the state by exp(−shift).</summary>
    protected abstract void EndStep(Complex shift, Span<double> state);

    /// <summary>Takes one step, which ends no later than <paramref name="until"/> on the clock.</summary>
    protected void Step(double until)
    {
        RateSpan span = model.RatesAt(Clock);
        double end = Math.Min(span.End, until), room = Math.Max(0, end - _start - Elapsed);
        StepPlan plan = Plan(span, end, room);
        MakeRoom(plan.First, plan.Last, Math.Max(plan.Arrival.Length, plan.Service.Length) + 1);
        BeginStep(plan.Length, plan.Shift, _first, _last);
        SumSeries(plan);
        EndStep(plan.Shift, _state.AsSpan(stride, (_last - _first + 1) * stride));
        (Lowest, Highest) = Trim(_state, (_first, _last), 1);

        Elapsed += plan.Length;
        RateDoubt += span.Doubt(Clock, plan.End);
        Rounding += Estimate.Epsilon * (4 + plan.Shift.Magnitude + Math.Exp(plan.Growth) / 4);
        Work += 400 + 4 * (_last - _first);
        Clock = plan.End;
    }

    private StepPlan Plan(RateSpan span, double end, double room)
    {
        double length = Math.Min(room, Math.Min(FluidPath.Greatest, MostEvents / (span.Upper + Diagonal(Lowest, Highest).Shift.Real)));
        length = Math.Min(length, MostGrowth / Diagonal(Lowest, Highest).Spread);
        while (true)
        {
            double stop = length == room ? end : Math.Clamp(_start + (Elapsed + length), Clock, end);
            (Chebyshev arrival, Chebyshev service) = span.On(Clock, stop);
            int first = Math.Max(0, Lowest - MostJumps(service.Bound * length)), last = Highest + MostJumps(arrival.Bound * length);
            (Complex shift, double spread) = Diagonal(first, last);
            var plan = new StepPlan(length, stop, first, last, arrival.Monomials(), service.Monomials(), shift, spread);
            if (plan.Growth <= MostGrowth && plan.Shift.Real <= 1.25 * MostEvents)
            {
                return plan;
            }

            length *= Math.Clamp(0.9 * MostGrowth / plan.Growth, 0.5, 0.9);
        }
    }

    /// <summary>A count that a Poisson variable with this mean all but never reaches.</summary>
    private static int MostJumps(double mean)
    {
        int count = 1;
        for (double chance = Math.Exp(-mean); count < mean + 2 || chance > 1e-24; count++)
        {
            chance *= mean / count;
        }

        return count;
    }

    private void MakeRoom(int first, int last, int termCount)
    {
        int length = (last - first + 3) * stride;
        if (_terms.Length < termCount || _arrivals.Length < length)
        {
            int capacity = Math.Max(_arrivals.Length, length + length / 4);
            (_arrivals, _departures) = (new double[capacity], new double[capacity]);
            _terms = [.. Enumerable.Range(0, Math.Max(termCount, _terms.Length)).Select(_ => new double[capacity])];
        }

        for (int i = 0; i < termCount; i++)
        {
            Array.Clear(_terms[i], 0, length);
        }

        Span<double> state = State;
        (_first, _last) = (first, last);
        state.CopyTo(_terms[0].AsSpan(Offset(Lowest)));
        _state = _state.Length < length ? new double[_arrivals.Length] : _state;
        Array.Copy(_terms[0], _state, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumSeries(StepPlan plan)
    {
        int slots = plan.Majorant.Length + 1;
        Span<(int Low, int High)> ranges = stackalloc (int, int)[slots];
        Span<double> majorant = stackalloc double[slots];
        ranges.Fill((int.MaxValue, -1));
        (ranges[0], majorant[0]) = ((Lowest, Highest), 1);
        double decay = Math.Exp(-plan.Shift.Real), growth = Math.Exp(plan.Growth), norm = plan.Shift.Real + plan.Growth;
        for (int order = 0; ; order++)
        {
            (int low, int high, double bound) = (int.MaxValue, -1, 0);
            for (int j = 0; j < slots - 1 && j <= order; j++)
            {
                int earlier = (order - j) % slots;
                (low, high) = (Math.Min(low, ranges[earlier].Low), Math.Max(high, ranges[earlier].High));
                bound += plan.Majorant[j] * majorant[earlier] / (order + 1);
            }

            if (high < 0)
            {
                return;
            }

            (low, high) = (Math.Max(_first, low - 1), Math.Min(_last, high + 1));
            int slot = (order + 1) % slots;
            double[] next = _terms[slot];
            ClearOutside(next, ranges[slot], low, high);
            (double[] arrivals, double arrivalScale) = Blend(plan.Arrival, order, slots, low, high, _arrivals);
            (double[] departures, double serviceScale) = Blend(plan.Service, order, slots, low, high, _departures);
            Apply(new TermUpdate(arrivals, arrivalScale, departures, serviceScale, _terms[order % slots], next, _state)
            {
                Offset = Offset(low),
                Low = low,
                High = high,
                Scale = 1.0 / (order + 1),
                Shift = plan.Shift,
            });

            // A part δ of this term adds at most δ/bound of the majorant's sum, and less still once the terms fall geometrically.
            double reach = Math.Min(growth / bound, order + 2 > norm + 1 ? decay / (1 - norm / (order + 2)) : double.MaxValue);
            (ranges[slot], majorant[slot]) = (Trim(next, (low, high), reach), bound);
            Work += (high - low + 20) * (1 + (plan.Arrival.Length + plan.Service.Length - 2) / 4.0);
        }
    }

    /// <summary>The term of this order in rate × state, as an array and a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Values, double Scale) Blend(double[] rate, int order, int slots, int low, int high, double[] target)
    {
        if (rate.Length == 1)
        {
            return (_terms[order % slots], rate[0]);
        }

        int from = Offset(low - 1), length = (high - low + 3) * stride, count = Math.Min(rate.Length, order + 1);
        Span<double> sum = target.AsSpan(from, length);
        Span<Vector512<double>> sums = MemoryMarshal.Cast<double, Vector512<double>>(sum);
        sum.Clear();
        for (int j = 0; j < count; j += 2)
        {
            double weight = rate[j], otherWeight = j + 1 < count ? rate[j + 1] : 0;
            ReadOnlySpan<double> term = _terms[(order - j) % slots].AsSpan(from, length);
            ReadOnlySpan<double> other = _terms[(order - j - 1 + slots) % slots].AsSpan(from, length);
            ReadOnlySpan<Vector512<double>> terms = MemoryMarshal.Cast<double, Vector512<double>>(term);
            ReadOnlySpan<Vector512<double>> others = MemoryMarshal.Cast<double, Vector512<double>>(other);
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += weight * terms[i] + otherWeight * others[i];
            }

            for (int i = sums.Length * Vector512<double>.Count; i < length; i++)
            {
                sum[i] += weight * term[i] + otherWeight * other[i];
            }
        }

        return (target, 1);
    }

    private void ClearOutside(double[] values, (int Low, int High) used, int low, int high)
    {
        if (used.Low < low)
        {
            Array.Clear(values, Offset(used.Low), (low - used.Low) * stride);
        }

        if (used.High > high)
        {
            Array.Clear(values, Offset(high + 1), (used.High - high) * stride);
        }
    }

    /// <summary>Drops the outer states that matter least, and those at the window's edge, whose flow would leave it unseen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Low, int High) Trim(double[] values, (int Low, int High) range, double reach)
    {
        (int low, int high) = range;
        while (low <= high && Drop(values, high, reach, high == _last))
        {
            high--;
        }

        while (low <= high && Drop(values, low, reach, low == _first && low > 0))
        {
            low++;
        }

        return low <= high ? (low, high) : (int.MaxValue, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Drop(double[] values, int others, double reach, bool forced)
    {
        Span<double> state = values.AsSpan(Offset(others), stride);
        double size = stride == 1
            ? Math.Abs(state[0])
            : Vector512.Sum(Vector512.Abs(Vector512.Create<double>(state)) + Vector512.Abs(Vector512.Create<double>(state[8..])));
        if (size * reach > negligible && !forced)
        {
            return false;
        }

        Dropped += size * reach;
        state.Clear();
        return true;
    }

    private int Offset(int others) => (others - _first + 1) * stride;

    /// <summary>
    /// One term of the series: Next = Scale (F₋ − F₊ + (Shift − diagonal) Term), where F₊ is the net flow from a state to the one
    /// above. The flow up is ArrivalScale · Arrivals, and the flow down ServiceScale · Departures times the others' share.
    /// </summary>
    protected readonly record struct TermUpdate(
        double[] Arrivals, double ArrivalScale, double[] Departures, double ServiceScale, double[] Term, double[] Next, double[] Sum)
    {
        /// <summary>Where the state <see cref="Low"/> lies in each array.</summary>
        public required int Offset { get; init; }

        public required int Low { get; init; }

        public required int High { get; init; }

        public required double Scale { get; init; }

        public required Complex Shift { get; init; }
    }
}
