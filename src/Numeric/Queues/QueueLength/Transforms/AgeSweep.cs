using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>
/// One evaluation of the FB transform, by adaptive integration over the age y of the oldest jobs.
/// </summary>
/// <remarks>
/// Yashkov and Yashkova (2004, (2.14)) find that E = 1 + λP₁ grows as E′ = λE z∂Q/∂z. The same argument from n fresh jobs, whose oldest
/// group has the transform Qⁿ, gives Pₙ′ = E z∂(Qⁿ)/∂z. Past an age a at which counting stops, z = 1 and z∂Q/∂z = −Q′/σ integrates in
/// closed form, so the whole transform is Pₙ(a) + E(a) Qⁿ/σ, with Q and σ taken at z = 1 and y = a.
/// </remarks>
internal sealed class AgeSweep<T>(LeastAttainedTransform transform, Complex s, T[] z)
    where T : unmanaged, IMarks<T>
{
    private const int Order = SizePanel.Order, Terms = CutBusyPeriod.Terms, MostDepth = 48, MostPanels = 20_000;

    // Halving a smooth panel divides its error by 65536 in the limit; this much of that is believed.
    private const double SmoothCredit = 1.0 / 256;

    private readonly QueueProblem problem = transform.Problem;
    private readonly List<SizePanel> crossed = [];
    private readonly T[] growth = Filled(z.Length, 1), sum = new T[z.Length], roughGrowth = Filled(z.Length, 1), roughSum = new T[z.Length];
    private CutBusyPeriod equation = null!;
    private Complex[] series = new Complex[Terms];
    private T[] gaps = [];
    private double leastSlope = 1;

    private double Rate => problem.ArrivalRate;

    public double Run(T[] values, T[] doubts)
    {
        JobSizes law = problem.Law;
        double end = Math.Min(Math.Min(transform.MaxAge, problem.Horizon), Math.Min(law.Greatest, 1e100 * law.Mean));
        double first = Math.Min(Math.Min(law.Mean, 0.5 / Rate), 4 / s.Magnitude) / Math.Max(1, problem.Initial / 4.0);
        gaps = Array.ConvertAll(z, point => T.From(1) - point);
        Jet whole = default, slope = Jet.From(1);
        double age = 0, older = 0;
        for (double next = Math.Pow(2, Math.Floor(Math.Log2(first))); age < end; next *= 2)
        {
            Recentre(whole.Value, next);
            Cross(age, Math.Min(next, end), null, 0);
            age = Math.Min(next, end);
            if (!equation.Solve(series, age, law.Tail(age), Jet.From(1), ref whole, out _, out slope))
            {
                throw Unsolved();
            }

            // About this many jobs are older still. In a steady state they are all but a Poisson number, and are counted as one.
            double damping = Math.Exp(-age * (s + Rate * whole.Value).Real), idle = slope.Value.Magnitude;
            older = (Rate * law.Excess(age) / idle + problem.Initial * law.Tail(age)) * damping;
            bool countsRest = s == 0 && double.IsInfinity(transform.MaxAge) && transform.Weight is null;
            if (older < ((countsRest ? 1e-9 * idle : 1e-17) * Math.Min(1, Rate * law.Mean)))
            {
                break;
            }
        }

        T last = s == 0 ? T.From(slope.Value) : Marks.Pow(T.From(1 - whole.Value), problem.Initial) / T.From(s + Rate * whole.Value);
        for (int i = 0; i < z.Length; i++)
        {
            values[i] = sum[i] + growth[i] * last;
            doubts[i] = sum[i] - roughSum[i] + (growth[i] - roughGrowth[i]) * last;
            if (s == 0 && double.IsInfinity(transform.MaxAge))
            {
                T rest = T.Exp((T.From(1) - Mark(i, age)) * Elementary.LogOnePlus(-older)).LessOne * values[i];
                values[i] += rest;
                double crowding = 8 * Rate * age * law.Tail(age) / Math.Pow(slope.Value.Real, 2);
                doubts[i] += transform.Weight is null ? rest * crowding : values[i] * older;
            }
        }

        return problem.Precision(leastSlope) + Math.Sqrt(crossed.Count) * Estimate.Epsilon;
    }

    private static T[] Filled(int length, Complex value) => [.. Enumerable.Repeat(T.From(value), length)];

    private static NotComputableException Unsolved() =>
        new("The busy-period equation of FB could not be solved to working accuracy for this size law and load.");

    private T Mark(int lane, double age) => transform.Weight is null ? z[lane] : z[lane] * Math.Exp(-transform.Weight(age));

    private void Recentre(Complex centre, double scale)
    {
        bool moved = crossed.Count == 0 || centre != equation.Centre;
        equation = new CutBusyPeriod(s, Rate, centre, scale);
        series = [.. series.Select((coefficient, k) => moved ? 0 : coefficient * Math.ScaleB(1, -k))];
        for (int i = 0; moved && i < crossed.Count; i++)
        {
            series = Advance(crossed[i], series, []);
        }
    }

    /// <summary>
    /// The series at the end of a panel from that at its start; also, unless <paramref name="atNodes"/> is empty, at its nodes.
    /// </summary>
    private Complex[] Advance(SizePanel panel, Complex[] before, Span<Complex> atNodes)
    {
        var added = new Complex[Terms];
        Span<Complex> point = stackalloc Complex[Terms];
        problem.Work.Spend(panel.Rule.Length * (atNodes.IsEmpty ? 150 : 500));
        for (int m = 0; m < panel.Rule.Length; m++)
        {
            equation.Series(panel.Rule[m], point);
            CutBusyPeriod.AddScaled(added, point, 1);
            for (int i = 0; i < atNodes.Length / Terms; i++)
            {
                CutBusyPeriod.AddScaled(atNodes.Slice(i * Terms, Terms), point, panel.Reached[m * Order + i]);
            }
        }

        for (int i = 0; i < atNodes.Length / Terms; i++)
        {
            CutBusyPeriod.AddScaled(atNodes.Slice(i * Terms, Terms), before, 1);
        }

        CutBusyPeriod.AddScaled(added, before, 1);
        return added;
    }

    private void Cross(double from, double to, Passage? whole, int depth)
    {
        SizePanel panel = transform.Panel(from, to);
        bool oscillates = s.Magnitude * panel.Width > 2;
        if (oscillates && panel.IsFlat && transform.Weight is null && AcrossGap(panel) is Passage exact)
        {
            Accept(exact, exact, 0, panel);
            return;
        }

        Passage? left = null, right = null;
        if (Math.Abs(s.Imaginary) * panel.Width <= 12)
        {
            SizePanel leftPanel = transform.Panel(from, panel.Middle), rightPanel = transform.Panel(panel.Middle, to);
            whole ??= ByNodes(panel, series, gaps);
            left = ByNodes(leftPanel, series, gaps);
            right = left is null ? null : ByNodes(rightPanel, left.Series, left.Gaps);
            bool mustDo = depth >= MostDepth || crossed.Count > MostPanels || panel.Width < 1e-13 * to;
            bool resolved = problem.Initial * s.Magnitude * panel.Width * (panel.TailAfter + panel.Tails[0]) <= 12;
            double credit = panel.IsSmooth && resolved && transform.Weight is null && !mustDo ? SmoothCredit : 3;
            if (whole is not null && right is not null && left!.Then(right) is Passage both &&
                (mustDo || Agree(both, whole, credit, panel)))
            {
                Accept(both, whole, credit, leftPanel, rightPanel);
                return;
            }

            if (mustDo)
            {
                throw Unsolved();
            }
        }

        bool halved = panel.Cut == panel.Middle;
        Cross(from, panel.Cut, halved ? left : null, depth + 1);
        Cross(panel.Cut, to, halved ? right : null, depth + 1);
    }

    private bool Agree(Passage fine, Passage coarse, double credit, SizePanel panel)
    {
        double noise = 4 * problem.Precision(fine.LeastSlope);
        bool Close(T a, T b, double scale) => (a - b).Largest * credit * scale <= problem.Tolerance || (a - b).Largest <= noise * a.Largest;
        for (int i = 0; i < z.Length; i++)
        {
            if (!Close(fine.Gain[i], coarse.Gain[i], 1) || !Close(fine.Sum[i], coarse.Sum[i], growth[i].Largest * s.Magnitude))
            {
                return false;
            }
        }

        return transform.Weight is null || HiddenJump(panel) <= problem.Tolerance;
    }

    /// <summary>What a jump of the weight could change, were it between the last node of a half of the panel and that half's end.</summary>
    private double HiddenJump(SizePanel panel)
    {
        double worst = 0, half = panel.Width / 2;
        for (int end = 0; end < 4; end++)
        {
            double start = end < 2 ? panel.From : panel.Middle, x = end % 2 == 0 ? 1e-13 : 1 - 1e-13;
            double miss = Math.Exp(-transform.Weight!(start + x * half));
            Vector512<double> basis = SizePanel.Basis(x);
            for (int i = 0; i < Order; i++)
            {
                miss -= basis[i] * Math.Exp(-transform.Weight(start + SizePanel.Nodes[i] * half));
            }

            worst = Math.Max(worst, Math.Abs(miss) < 1e-7 ? 0 : Math.Abs(miss));
        }

        return worst * SizePanel.Nodes[0] * half * problem.Law.Tail(panel.From) * (Rate + problem.Initial * s.Magnitude) / leastSlope;
    }

    private void Accept(Passage fine, Passage coarse, double credit, params ReadOnlySpan<SizePanel> panels)
    {
        for (int i = 0; i < z.Length; i++)
        {
            sum[i] += growth[i] * fine.Sum[i];
            growth[i] += growth[i] * fine.Gain[i];
            roughSum[i] += roughGrowth[i] * (fine.Sum[i] + (coarse.Sum[i] - fine.Sum[i]) * credit);
            roughGrowth[i] += roughGrowth[i] * (fine.Gain[i] + (coarse.Gain[i] - fine.Gain[i]) * credit);
        }

        (series, gaps, leastSlope) = (fine.Series, fine.Gaps, Math.Min(leastSlope, fine.LeastSlope));
        crossed.AddRange(panels);
    }

    /// <summary>Gauss collocation over one panel; null if the equation has no root within the series' reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Passage? ByNodes(SizePanel panel, Complex[] before, T[] guesses)
    {
        Span<Complex> atNodes = stackalloc Complex[Order * Terms];
        var passage = new Passage(new T[z.Length], new T[z.Length], [.. guesses], Advance(panel, before, atNodes));
        var marked = new T[Order];
        var founders = new T[Order];
        problem.Work.Spend(Order * 700L * z.Length);
        for (int k = 0; k < z.Length; k++)
        {
            T exponent = default;
            for (int i = 0; i < Order; i++)
            {
                double age = panel.From + panel.Width * SizePanel.Nodes[i], tail = panel.TailAfter + panel.Tails[i];
                Span<Complex> atNode = atNodes.Slice(i * Terms, Terms);
                if (!equation.Solve(atNode, age, tail, Mark(k, age), ref passage.Gaps[k], out marked[i], out T slope))
                {
                    return null;
                }

                passage.LeastSlope = Math.Min(passage.LeastSlope, slope.Range.Least);
                founders[i] = problem.Initial == 0 ? default : Marks.Pow(T.From(1) - passage.Gaps[k], problem.Initial - 1) * marked[i];
                exponent += marked[i] * SizePanel.Weights[i];
            }

            passage.Gain[k] = T.Exp(exponent * (Rate * panel.Width)).LessOne;
            for (int i = 0; i < Order && problem.Initial > 0; i++)
            {
                exponent = default;
                for (int j = 0; j < Order; j++)
                {
                    exponent += marked[j] * SizePanel.Running[i * Order + j];
                }

                T grown = T.Exp(exponent * (Rate * panel.Width)).Value;
                passage.Sum[k] += founders[i] * grown * (problem.Initial * panel.Width * SizePanel.Weights[i]);
            }
        }

        return passage;
    }

    /// <summary>Where no job can finish, z∂Q/∂z = −Q′/σ for any z: E grows as σ does, and Pₙ by E/σ times the fall of Qⁿ.</summary>
    private Passage? AcrossGap(SizePanel panel)
    {
        var passage = new Passage(new T[z.Length], new T[z.Length], [.. gaps], Advance(panel, series, []));
        double tail = panel.TailAfter + panel.Tails[0];
        problem.Work.Spend(2000L * z.Length);
        for (int k = 0; k < z.Length; k++)
        {
            T start = gaps[k];
            if (!equation.Solve(series, panel.From, tail, z[k], ref start, out _, out _) ||
                !equation.Solve(series, panel.To, tail, z[k], ref passage.Gaps[k], out _, out T slope))
            {
                return null;
            }

            T one = T.From(1), sigma = T.From(s) + start * Rate;
            passage.Gain[k] = (passage.Gaps[k] - start) * Rate / sigma;
            passage.Sum[k] = (Marks.Pow(one - start, problem.Initial) - Marks.Pow(one - passage.Gaps[k], problem.Initial)) / sigma;
            passage.LeastSlope = Math.Min(passage.LeastSlope, slope.Range.Least);
        }

        return passage;
    }

    /// <summary>
    /// What a stretch of ages does: it multiplies E by 1 + Gain and adds E · Sum to Pₙ. Gaps and Series are those at its end.
    /// </summary>
    private sealed record Passage(T[] Gain, T[] Sum, T[] Gaps, Complex[] Series)
    {
        public double LeastSlope { get; set; } = 1;

        public Passage Then(Passage next) => new(
            [.. Gain.Select((gain, i) => gain + next.Gain[i] + gain * next.Gain[i])],
            [.. Sum.Select((part, i) => part + next.Sum[i] + Gain[i] * next.Sum[i])],
            next.Gaps,
            next.Series)
        {
            LeastSlope = Math.Min(LeastSlope, next.LeastSlope),
        };
    }
}
