using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// The tail of a job that meets few events, with no inversion. A job with n others gains service at the rate rₙ = 1/(n + 1). In the
/// cone of times t and sizes x between the rays x = rⱼ₊₁t and x = rⱼt, the chance P(Y(t) &lt; x; n others) is analytic: it is
/// exp(−cτ) Σ τᵏ Σ b(k,i) Bₖᵢ(u), where τ is the share of the time that has passed, u the place across the cone, and Bₖᵢ are
/// Bernstein's polynomials. This is Sericola's recursion for Markov rewards, carried over to rates that are polynomials in τ.
/// </summary>
internal sealed class ConeSeries
{
    private readonly FollowedJob _job;
    private readonly StepPlan _plan;
    private readonly int _states, _row, _orders, _slots;

    // For each cone, the coefficients summed over the states, with their moduli, at k(k + 1)/2 + i.
    private readonly (double Sum, double Size)[]?[] _totals;
    private int _used;

    /// <summary>Solves for the states of a plan. Its first and last absorb, but for a first of 0. Some cones are kept.</summary>
    public ConeSeries(
        FollowedJob job, StepPlan plan, int orders, (int First, int Last) cones, double negligible, CancellationToken cancellation)
    {
        (_job, _plan, _orders, _slots, _states) = (job, plan, orders, plan.Majorant.Length, plan.Last - plan.First + 1);
        _row = (_states + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        _totals = new (double, double)[_states][];
        Solve(cones, negligible, cancellation);
    }

    /// <summary>The numbers that a solution holds at once. Its work is that times half its orders.</summary>
    public static double Memory(StepPlan plan, int orders) =>
        (plan.Last - plan.First + 1.0) * (plan.Last - plan.First + 8) * orders * (plan.Majorant.Length + 2);

    /// <summary>The number of orders past which the majorant series has nothing left.</summary>
    public static int Orders(StepPlan plan, double negligible)
    {
        List<double> terms = [Math.Exp(-plan.Shift.Real)];
        for (int small = 0; small < plan.Majorant.Length || terms.Count < plan.Shift.Real + plan.Growth + 2;)
        {
            double term = 0;
            for (int j = 0; j < plan.Majorant.Length && j < terms.Count; j++)
            {
                term += plan.Majorant[j] * terms[^(j + 1)] / terms.Count;
            }

            terms.Add(term);
            small = term < negligible / 4 ? small + 1 : 0;
        }

        return Math.Max(1, terms.FindLastIndex(term => term >= negligible / 4) + 1);
    }

    /// <summary>P(Y(t) &lt; x) and its round-off, at the time t = (others + 1 + past) x, where past runs from 0 to 1.</summary>
    public (double Value, double Error) Tail(int others, double past)
    {
        if (others < _plan.First || others >= _plan.Last)
        {
            return (others < _plan.First ? 1 : 0, 0);
        }

        // The weights τᵏ Bₖᵢ(u) come row by row, as in Pascal's triangle, from τu and τ(1 − u).
        double unit = _job.Size / _plan.Length, near = unit * (others + 1) * (1 - past), far = unit * (others + 2) * past;
        (double Sum, double Size)[] totals = _totals[others - _plan.First + 1]!;
        Span<double> weights = stackalloc double[_orders + 1];
        weights[0] = Math.Exp(-_plan.Shift.Real * (near + far));
        double value = 0, size = 0;
        for (int k = 0, at = 0; k < _used; k++)
        {
            double carried = 0;
            for (int i = 0; i <= k; i++, at++)
            {
                double weight = weights[i];
                (value, size) = (value + weight * totals[at].Sum, size + weight * totals[at].Size);
                (weights[i], carried) = (far * weight + carried, near * weight);
            }

            weights[k + 1] = carried;
        }

        double growth = Math.Exp(_plan.Growth * (near + far) * (near + far));
        return (value, Estimate.Epsilon * ((16 + 4 * _plan.Shift.Real) * size + growth * Math.Abs(value)));
    }

    private static Vector<double> Load(double[] values, int index) => Vector.LoadUnsafe(ref values[0], (nuint)index);

    private static void Store(Vector<double> value, double[] values, int index) => value.StoreUnsafe(ref values[0], (nuint)index);

    // Cone 0 lies above the fastest ray, and holds the law of the queue. Cone j has the states under j on its fast side.
    private void Solve((int First, int Last) wanted, double negligible, CancellationToken cancellation)
    {
        double[] rising = new double[_row + 2], falling = new double[_row + 2], found = new double[_row];
        for (int others = Math.Max(_plan.First, _job.Found.Lowest); others <= _job.MostFound; others++)
        {
            found[Math.Min(others, _plan.Last) - _plan.First] += _job.Found.Share(others);
        }

        for (int state = _plan.First == 0 ? 0 : 1; state < _states - 1; state++)
        {
            (rising[state + 1], falling[state + 1]) = (1, _job.OthersShare(_plan.First + state));
        }

        var cones = new Cone[_states];
        for (int j = 0; j < _states; j++)
        {
            cones[j] = NewCone(j);
            bool isKept = _plan.First + j > wanted.First && _plan.First + j - 1 <= wanted.Last;
            _totals[j] = isKept ? new (double, double)[_orders * (_orders + 1) / 2] : null;
            found.AsSpan(j).CopyTo(cones[j].Terms.AsSpan(1 + j));
        }

        double[] fast = new double[_row], slow = new double[_row];
        var flows = new Flows(rising, falling, new double[_orders * _row], new double[_orders * _row]);
        var unkept = new (double, double)[_orders];

        // The majorant's orders are the most that can be needed. The series ends once all the terms that feed the next are negligible.
        for (int order = 0, small = 0; order < _orders && (small < _slots || order < _plan.Shift.Real + _plan.Growth); _used = ++order)
        {
            double largest = 0;
            for (int j = 0; j < _states; j++)
            {
                cancellation.ThrowIfCancellationRequested();
                Span<(double, double)> totals = _totals[j] is { } kept ? kept.AsSpan(order * (order + 1) / 2) : unkept;
                largest = Math.Max(largest, Flow(cones[j], order, flows, totals));
                for (int ahead = 0; ahead < _slots; ahead++)
                {
                    AddSource(cones[j], order, ahead, flows);
                }

                CarrySlow(cones[j], j, order, slow);
            }

            small = largest * Math.Exp(-_plan.Shift.Real) < negligible ? small + 1 : 0;
            Array.Clear(fast);
            for (int j = _states - 1; j > 0; j--)
            {
                CarryFast(cones[j], j, order, fast);
            }
        }
    }

    // Along the path of state n, τu grows at the rate γ and τ(1 − u) at the rate 1 − γ, so k (γ b(k,i+1) + (1 − γ) b(k,i)) is the source.
    private Cone NewCone(int j)
    {
        double[] sources = GC.AllocateUninitializedArray<double>(_slots * _orders * _row);
        var cone = new Cone(new double[(_orders + 1) * _row + 2], sources, new double[_row], new double[_row]);
        for (int state = 0; state < _states; state++)
        {
            double slope = j == 0 ? 0 : (double)(j - state) * (_plan.First + j) / (_plan.First + state + 1);
            (state < j ? cone.FastGains : cone.SlowGains)[state] = 1 / (state < j ? slope : 1 - slope);
        }

        return cone;
    }

    /// <summary>The flows that a cone's terms of one order cause, and the largest of their sizes. Their totals are kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Flow(Cone cone, int order, Flows flows, Span<(double Sum, double Size)> totals)
    {
        (double[] terms, double[] rising, double[] falling, double largest) = (cone.Terms, flows.Rising, flows.Falling, 0);
        for (int i = 0, at = 0; i <= order; i++)
        {
            Vector<double> sum = default, size = default;
            for (int state = 0; state < _row; state += Vector<double>.Count, at += Vector<double>.Count)
            {
                Vector<double> term = Load(terms, at + 1);
                Store(Load(rising, state) * Load(terms, at) - Load(rising, state + 1) * term, flows.Arrived, at);
                Store(Load(falling, state + 2) * Load(terms, at + 2) - Load(falling, state + 1) * term, flows.Left, at);
                (sum, size) = (sum + term, size + Vector.Abs(term));
            }

            totals[i] = (Vector.Sum(sum), Vector.Sum(size));
            largest = totals[i].Size > largest ? totals[i].Size : largest;
        }

        return largest;
    }

    /// <summary>Adds the flows to the source of the order that lies so many ahead, and raises that to this one's degree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSource(Cone cone, int order, int ahead, Flows flows)
    {
        Vector<double> arrival = new(ahead < _plan.Arrival.Length ? _plan.Arrival[ahead] : 0), shift = new(_plan.Shift.Real);
        Vector<double> service = new(ahead < _plan.Service.Length ? _plan.Service[ahead] : 0);
        (double[] sources, double[] arrived, double[] left, int row) = (cone.Sources, flows.Arrived, flows.Left, _row);
        int plane = (order + ahead) % _slots * _orders * row;
        sources.AsSpan(plane + order * row, row).Clear();
        double kept = ahead < _slots - 1 && order > 0 ? 1.0 / order : 0;
        for (int i = order; i >= 0; i--)
        {
            Vector<double> lower = new(i * kept), upper = new((order - i) * kept);
            for (int at = i * row, end = at + row, below = i > 0 ? plane - row : plane; at < end; at += Vector<double>.Count)
            {
                Vector<double> source = upper * Load(sources, plane + at) + lower * Load(sources, below + at);
                source += arrival * Load(arrived, at) + service * Load(left, at);
                Store(ahead == 0 ? source + shift * Load(cone.Terms, at + 1) : source, sources, plane + at);
            }
        }
    }

    /// <summary>Sets the next order's terms of the states that are slower than the cone, from the ray on its fast side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CarrySlow(Cone cone, int j, int order, double[] carried)
    {
        int plane = order % _slots * _orders * _row;
        for (int state = 0; state < _row; state += Vector<double>.Count)
        {
            Vector<double> gain = Load(cone.SlowGains, state), moves = Vector.GreaterThan<double>(gain, Vector<double>.Zero);
            Vector<double> keep = moves & (Vector<double>.One - gain), share = gain / (order + 1);
            Vector<double> term = j == 0 ? share * Load(cone.Sources, plane + state) : moves & Load(carried, state);
            Store(term, cone.Terms, (order + 1) * _row + state + 1);
            for (int at = order * _row + state; at >= 0; at -= _row)
            {
                term = Vector.MultiplyAddEstimate(keep, term, share * Load(cone.Sources, plane + at));
                Store(term, cone.Terms, at + 1);
            }

            Store(term, carried, state);
        }
    }

    /// <summary>Adds those of the faster states, from the ray on its slow side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CarryFast(Cone cone, int j, int order, double[] carried)
    {
        int plane = order % _slots * _orders * _row;
        for (int state = 0; state < j; state += Vector<double>.Count)
        {
            Vector<double> gain = Load(cone.FastGains, state), moves = Vector.GreaterThan<double>(gain, Vector<double>.Zero);
            Vector<double> keep = moves & (Vector<double>.One - gain), share = gain / (order + 1), term = moves & Load(carried, state);
            Store(Load(cone.Terms, state + 1) + term, cone.Terms, state + 1);
            for (int at = state; at < (order + 1) * _row; at += _row)
            {
                term = Vector.MultiplyAddEstimate(keep, term, share * Load(cone.Sources, plane + at));
                Store(Load(cone.Terms, at + _row + 1) + term, cone.Terms, at + _row + 1);
            }

            Store(term, carried, state);
        }
    }

    /// <summary>Each state's share in arrivals and services, from index 1, and the flows that these cause.</summary>
    private sealed record Flows(double[] Rising, double[] Falling, double[] Arrived, double[] Left);

    /// <summary>
    /// The terms of the latest order, by i and state from index 1; the sources of the next orders, in a ring; and each state's 1/γ or
    /// 1/(1 − γ), where it is faster or slower than the cone.
    /// </summary>
    private sealed record Cone(double[] Terms, double[] Sources, double[] FastGains, double[] SlowGains);
}
