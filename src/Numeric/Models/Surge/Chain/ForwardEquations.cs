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
    /// <summary>The events in one step. Its terms grow to e to this power.</summary>
    public const double MostEvents = 400;

    /// <summary>The work of planning a step.</summary>
    public const double StepWork = 3000;

    /// <summary>The terms of a step may sum in modulus to e to this power, which bounds their round-off.</summary>
    protected const double MostGrowth = 5;

    private const int StateRow = 0, ArrivalRow = 1, DepartureRow = 2, FirstTermRow = 3;
    private const int Round = 32;

    private readonly double _start = start;

    // Each row holds the states from _first − 1 to _last + 1, and a term is 0 outside its own range.
    private TermStore _rows = new(0, 0);
    private int _first, _last;

    // The round-off of many events may repeat from step to step, and adds up. That of terms that cancel adds up in squares.
    private double _drift, _cancelled;

    /// <summary>The time since the start, which keeps digits that the clock may lack.</summary>
    public double Elapsed { get; private set; }

    public double Clock { get; private set; } = start;

    /// <summary>The fewest others that the state allows; above <see cref="Highest"/> once nothing is left.</summary>
    public int Lowest { get; private set; }

    public int Highest { get; private set; }

    /// <summary>A bound on the modulus of all that has been dropped.</summary>
    public double Dropped { get; private set; }

    /// <summary>The relative round-off of the state.</summary>
    public double Rounding => Estimate.Epsilon * (_drift + Math.Sqrt(_cancelled));

    public PathError RateError { get; private set; }

    /// <summary>A measure of the time spent that does not depend on the machine: some nanoseconds.</summary>
    public double Work { get; private set; }

    /// <summary>The sum of the norms of the last step's terms, over the norm that it started from.</summary>
    protected double Cancelling { get; private set; }

    protected Span<double> State => Lowest > Highest ? [] : _rows[StateRow].Slice(Offset(Lowest), (Highest - Lowest + 1) * stride);

    /// <summary>The work of one term over so many states, for rates whose degrees have the given sum.</summary>
    public static double TermWork(double states, double degrees, int stride) => (40 + states * stride / 8) * (1.5 + degrees / 6);

    /// <summary>Starts over from a state that is 0 for so many numbers of others, for the caller to fill.</summary>
    protected void Reset(int lowest, int count)
    {
        (Lowest, Highest, _first) = (lowest, lowest + count - 1, lowest);
        _rows = new TermStore(1, (count + 2) * stride);
    }

    /// <summary>The least shift that makes the diagonal positive, beyond the rates, and the greatest imaginary part left on it.</summary>
    protected abstract (Complex Shift, double Spread) Diagonal(int first, int last);

    /// <summary>Announces a step over the states from <paramref name="first"/> to <paramref name="last"/>.</summary>
    protected virtual void BeginStep(double length, Complex shift, int first, int last)
    {
    }

    /// <summary>Sets the next term from the flows and the term before, adds it to the sum, and returns its norm.</summary>
    protected abstract double Apply(in TermUpdate update);

    /// <summary>Announces a term that is 0, though later ones may not be.</summary>
    protected virtual void SkipTerm()
    {
    }

    /// <summary>Multiplies the state by exp(−shift).</summary>
    protected abstract void EndStep(Complex shift, Span<double> state);

    /// <summary>Takes one step, which ends no later than <paramref name="until"/> on the clock, within the other two bounds.</summary>
    protected void Step(double until, double longest = double.PositiveInfinity, double mostGrowth = MostGrowth)
    {
        RateSpan span = model.RatesAt(Clock);
        double end = Math.Min(span.End, until), room = Math.Max(0, end - _start - Elapsed);
        StepPlan plan = Plan(span, end, room, longest, mostGrowth);
        MakeRoom(plan.First, plan.Last, Math.Max(plan.Arrival.Length, plan.Service.Length) + 1);
        BeginStep(plan.Length, plan.Shift, _first, _last);
        double norm = Norm(State);
        Cancelling = Math.Exp(-plan.Shift.Real) * (1 + SumSeries(plan, norm) / norm);
        EndStep(plan.Shift, _rows[StateRow].Slice(stride, (_last - _first + 1) * stride));
        (Lowest, Highest) = Trim(_rows[StateRow], (_first, _last), 1);

        Elapsed += plan.Length;
        RateError = RateError.Plus(span.Between(Clock, plan.End));
        (_drift, _cancelled) = (_drift + 3 + plan.Shift.Magnitude, _cancelled + Math.Pow(2 * Cancelling + Math.Exp(plan.Growth / 2), 2));
        Work += StepWork + (_last - _first) * stride;
        Clock = plan.End;
    }

    private StepPlan Plan(RateSpan span, double end, double room, double longest, double mostGrowth)
    {
        double length = Math.Min(room, Math.Min(FluidPath.Greatest, MostEvents / (span.Upper + Diagonal(Lowest, Highest).Shift.Real)));
        length = Math.Min(Math.Min(length, longest), mostGrowth / Diagonal(Lowest, Highest).Spread);
        while (true)
        {
            double stop = length == room ? end : Math.Clamp(_start + (Elapsed + length), Clock, end);
            (Chebyshev arrival, Chebyshev service) = span.On(Clock, stop);
            int first = Math.Max(0, Lowest - StepPlan.MostJumps(service.Bound * length, negligible));
            int last = Highest + StepPlan.MostJumps(arrival.Bound * length, negligible);
            (Complex shift, double spread) = Diagonal(first, last);
            var plan = new StepPlan(length, stop, first, last, arrival.Monomials(), service.Monomials(), shift, spread);
            if (plan.Growth <= mostGrowth && plan.Shift.Real <= 1.25 * MostEvents)
            {
                return plan;
            }

            length *= Math.Clamp(0.9 * mostGrowth / plan.Growth, 0.5, 0.9);
        }
    }

    private void MakeRoom(int first, int last, int termCount)
    {
        int length = (last - first + 3) * stride + Round, count = FirstTermRow + termCount;
        Span<double> state = State;
        if (_rows.Count < count || _rows.Length < length)
        {
            _rows = new TermStore(Math.Max(count, _rows.Count), _rows.Length < length ? length + length / 2 : _rows.Length);
        }

        (_first, _last) = (first, last);
        state.CopyTo(_rows[FirstTermRow][Offset(Lowest)..]);
        _rows[FirstTermRow][..length].CopyTo(_rows[StateRow]);
    }

    /// <summary>Adds the later terms to the state, and returns the sum of their norms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumSeries(StepPlan plan, double firstNorm)
    {
        int slots = plan.Majorant.Length + 1;
        Span<Term> terms = stackalloc Term[slots];
        Span<(int Power, int Offset)> sources = stackalloc (int, int)[slots];
        terms.Fill(new Term(int.MaxValue, -1, 0, 0));
        terms[0] = new Term(Lowest, Highest, 1, firstNorm);
        double norms = 0, decay = Math.Exp(-plan.Shift.Real), growth = Math.Exp(plan.Growth), rate = plan.Shift.Real + plan.Growth;
        for (int order = 0, newest = 0; ; order++)
        {
            double bound = 0, scale = 1.0 / (order + 1);
            int count = 0, powers = Math.Min(slots - 1, order + 1), low = int.MaxValue, high = -1;
            for (int j = 0; j < powers; j++)
            {
                bound += plan.Majorant[j] * terms[newest - j + (j > newest ? slots : 0)].Majorant * scale;
            }

            // A part δ of this term adds at most δ/bound of the majorant's sum, and less still once the terms fall geometrically.
            double reach = Math.Min(growth / bound, order + 2 > rate + 1 ? decay / (1 - rate / (order + 2)) : double.MaxValue);
            for (int j = 0; j < powers; j++)
            {
                int earlier = newest - j + (j > newest ? slots : 0);
                double part = plan.Majorant[j] * terms[earlier].Norm * scale * reach;
                if (part > negligible && terms[earlier].High >= 0)
                {
                    (low, high) = (Math.Min(low, terms[earlier].Low), Math.Max(high, terms[earlier].High));
                    sources[count++] = (j, (FirstTermRow + earlier) * _rows.Length);
                }
                else
                {
                    Dropped += part > 0 && terms[earlier].High >= 0 ? part : 0;
                }
            }

            int slot = newest + 1 == slots ? 0 : newest + 1;
            (low, high) = count > 0 ? (Math.Max(_first, low - 1), Math.Min(_last, high + 1)) : (int.MaxValue, -1);
            ClearOutside(_rows[FirstTermRow + slot], terms[slot], low, high);
            terms[slot] = new Term(low, high, bound, 0);
            if (count > 0)
            {
                double norm = NextTerm(plan, scale, newest, slot, low, high, sources[..count]);
                (low, high) = Trim(_rows[FirstTermRow + slot], (low, high), reach);
                (terms[slot], norms) = (new Term(low, high, bound, norm), norms + norm);
            }
            else if (IsEmpty(terms))
            {
                return norms;
            }
            else
            {
                SkipTerm();
            }

            newest = slot;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double NextTerm(StepPlan plan, double scale, int newest, int slot, int low, int high, Span<(int Power, int Offset)> sources)
    {
        int from = Offset(low - 1), length = (high - low + 3) * stride;
        Span<double> term = _rows[FirstTermRow + newest].Slice(from, length);
        int blends = (plan.Arrival.Length > 1 ? 1 : 0) + (plan.Service.Length > 1 ? 1 : 0);
        Work += TermWork(high - low, blends * sources.Length, stride);
        return Apply(new TermUpdate
        {
            Arrivals = plan.Arrival.Length == 1 ? term : Blend(plan.Arrival, sources, from, length, ArrivalRow),
            ArrivalScale = plan.Arrival.Length == 1 ? plan.Arrival[0] : 1,
            Departures = plan.Service.Length == 1 ? term : Blend(plan.Service, sources, from, length, DepartureRow),
            ServiceScale = plan.Service.Length == 1 ? plan.Service[0] : 1,
            Term = term,
            Next = _rows[FirstTermRow + slot].Slice(from, length),
            Sum = _rows[StateRow].Slice(from, length),
            Low = low,
            Scale = scale,
            Shift = plan.Shift,
        });
    }

    /// <summary>The next order's term in rate × state, from the earlier terms that count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> Blend(double[] rate, Span<(int Power, int Offset)> sources, int from, int length, int target)
    {
        while (!sources.IsEmpty && sources[^1].Power >= rate.Length)
        {
            sources = sources[..^1];
        }

        // Four vectors at a time stay in registers. The last round may run past the range, into the slack that each row has.
        ref double rows = ref _rows[0][0];
        for (int at = from; at < from + length; at += Round)
        {
            Vector512<double> a = default, b = default, c = default, d = default;
            foreach ((int power, int offset) in sources)
            {
                var weight = Vector512.Create(rate[power]);
                ref double term = ref Unsafe.Add(ref rows, offset + at);
                a = Vector512.MultiplyAddEstimate(weight, Vector512.LoadUnsafe(ref term), a);
                b = Vector512.MultiplyAddEstimate(weight, Vector512.LoadUnsafe(ref term, 8), b);
                c = Vector512.MultiplyAddEstimate(weight, Vector512.LoadUnsafe(ref term, 16), c);
                d = Vector512.MultiplyAddEstimate(weight, Vector512.LoadUnsafe(ref term, 24), d);
            }

            Span<Vector512<double>> sums = MemoryMarshal.Cast<double, Vector512<double>>(_rows[target].Slice(at, Round));
            (sums[0], sums[1], sums[2], sums[3]) = (a, b, c, d);
        }

        return _rows[target].Slice(from, length);
    }

    private static double Norm(ReadOnlySpan<double> values)
    {
        Vector<double> sums = default;
        foreach (Vector<double> vector in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            sums += Vector.Abs(vector);
        }

        double sum = Vector.Sum(sums);
        foreach (double value in values[^(values.Length % Vector<double>.Count)..])
        {
            sum += Math.Abs(value);
        }

        return sum;
    }

    private static bool IsEmpty(Span<Term> terms)
    {
        int high = -1;
        foreach (Term term in terms)
        {
            high = Math.Max(high, term.High);
        }

        return high < 0;
    }

    private void ClearOutside(Span<double> values, Term used, int low, int high)
    {
        if (used.Low < low)
        {
            values[Offset(used.Low)..Offset(Math.Min(low, used.High + 1))].Clear();
        }

        if (used.High > high && high >= 0)
        {
            values[Offset(Math.Max(high + 1, used.Low))..Offset(used.High + 1)].Clear();
        }
    }

    /// <summary>Drops the outer states that matter least, and those at the window's edge, whose flow would leave it unseen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Low, int High) Trim(Span<double> values, (int Low, int High) range, double reach)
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
    private bool Drop(Span<double> values, int others, double reach, bool forced)
    {
        Span<double> state = values.Slice(Offset(others), stride);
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

    /// <summary>The range of states that a term has, the majorant's term of its order, and its own norm.</summary>
    private readonly record struct Term(int Low, int High, double Majorant, double Norm);

    /// <summary>
    /// One term of the series: Next = Scale (F₋ − F₊ + (Shift − diagonal) Term), where F₊ is the net flow from a state to the one
    /// above. The flow up is ArrivalScale · Arrivals, and the flow down ServiceScale · Departures times the others' share.
    /// Each span has one more state at either end than is to be set.
    /// </summary>
    protected readonly ref struct TermUpdate
    {
        public required ReadOnlySpan<double> Arrivals { get; init; }

        public required double ArrivalScale { get; init; }

        public required ReadOnlySpan<double> Departures { get; init; }

        public required double ServiceScale { get; init; }

        public required ReadOnlySpan<double> Term { get; init; }

        public required Span<double> Next { get; init; }

        public required Span<double> Sum { get; init; }

        /// <summary>The first state to be set.</summary>
        public required int Low { get; init; }

        public required double Scale { get; init; }

        public required Complex Shift { get; init; }
    }
}
