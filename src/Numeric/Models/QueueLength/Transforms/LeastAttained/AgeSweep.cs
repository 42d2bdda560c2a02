using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
internal sealed class AgeSweep<T>(LeastAttainedTransform transform, Complex s, T[] z, CutBusyPeriod equation, AgeValues<T> atAges)
    where T : unmanaged, IMarks<T>
{
    private const int Order = SizePanel.Order, Terms = CutBusyPeriod.Terms, MostPanels = 20_000;

    /// <summary>The most that exp(−sy) may turn across a panel whose nodes are to follow it.</summary>
    private const double MostRadians = 12;

    /// <summary>About how much a fold onto the lattice magnifies the errors of the terms that it extrapolates from.</summary>
    private const double FoldGain = 15;

    /// <summary>
    /// The oldest jobs are a Poisson number but for their slowing each other. This is the margin on the first order of that, which
    /// leaves out the factorial moments' own factors.
    /// </summary>
    private const double CrowdingMargin = 8;

    // Halving a smooth panel divides its error by 65536 in the limit; this much of that is believed. Halving any other may take
    // off as little as a quarter.
    private const double SmoothCredit = 1.0 / 256, RoughCredit = 3;

    private readonly QueueProblem _problem = transform.Problem;
    private readonly List<SizePanel> _crossed = [];
    private readonly T[] _growth =
        Filled(z.Length, 1), _sum = new T[z.Length], _roughGrowth = Filled(z.Length, 1), _roughSum = new T[z.Length];
    private Complex[] _series = new Complex[Terms];
    private double _leastSlope = 1;

    private double Tolerance => _problem.Tolerance / (_problem.IsOnLattice && Math.Abs(s.Imaginary) > 20 ? FoldGain : 1);

    private double Rate => _problem.ArrivalRate;

    public MarkedValues<T> Run()
    {
        JobSizes law = _problem.Law;
        double end = Math.Min(Math.Min(_problem.MaxAge, _problem.Horizon), Math.Min(law.Greatest, 1e100 * law.Mean));
        double first = Math.Min(Math.Min(law.Mean, 0.5 / Rate), 4 / s.Magnitude) / Math.Max(1, _problem.Initial / 4.0);
        Complex whole = 0, slope = 1;
        double age = 0, older = 0;
        for (double next = Math.Pow(2, Math.Floor(Math.Log2(first))); age < end; next *= 2)
        {
            Recentre(whole, next);
            Cross(age, Math.Min(next, end));
            age = Math.Min(next, end);
            equation.MoveTo(_series, Vector512.Create(age), Vector512.Create(law.Tail(age)), isMarked: false);
            (whole, slope) = equation.Solve(1) ? (equation.Gap[0], equation.Slope[0]) : throw Unsolved();

            // About this many jobs are older still. In a steady state they are all but a Poisson number, and are counted as one.
            double damping = Math.Exp(-age * (s + Rate * whole).Real), idle = slope.Magnitude;
            older = (Rate * law.Excess(age) / idle + _problem.Initial * law.Tail(age)) * damping;
            bool countsRest = s == 0 && double.IsInfinity(_problem.MaxAge) && _problem.Weight is null;
            if (older < ((countsRest ? 1e-9 * idle : 1e-17) * Math.Min(1, Rate * law.Mean)))
            {
                break;
            }
        }

        T[] values = new T[z.Length], changes = new T[z.Length];
        for (int i = 0; i < z.Length; i++)
        {
            T last = s == 0 ? T.From(slope) : _problem.ForEach(T.From(1 - whole), z[i], _problem.Initial) / T.From(s + Rate * whole);
            values[i] = _sum[i] + _growth[i] * last;
            changes[i] = _sum[i] - _roughSum[i] + (_growth[i] - _roughGrowth[i]) * last;
            if (s == 0 && double.IsInfinity(_problem.MaxAge))
            {
                T rest = T.ExpMinusOne((T.From(1) - Mark(i, age)) * Elementary.LogOnePlus(-older)) * values[i];
                values[i] += rest;
                double crowding = CrowdingMargin * Rate * age * law.Tail(age) / Math.Pow(slope.Real, 2);
                changes[i] += _problem.Weight is null ? rest * crowding : values[i] * older;
            }
        }

        return new(values, changes, _problem.Precision(_leastSlope) + Math.Sqrt(_crossed.Count) * Estimate.Epsilon);
    }

    private static T[] Filled(int length, Complex value) => [.. Enumerable.Repeat(T.From(value), length)];

    private static NotComputableException Unsolved() =>
        new("The busy-period equation of FB could not be solved to working accuracy for this size law and load.");

    private T Mark(int lane, double age) => _problem.Weight is null ? z[lane] : z[lane] * Math.Exp(-_problem.Weight(age));

    private void Recentre(Complex centre, double scale)
    {
        bool moved = centre != equation.Centre;
        equation.Recentre(centre, scale);
        for (int k = 0; k < Terms; k++)
        {
            _series[k] = moved ? 0 : _series[k] * Math.ScaleB(1, -k);
        }

        _series = moved ? equation.Across(CollectionsMarshal.AsSpan(_crossed), _series) : _series;
    }

    // A panel needs only the head at its start, which the law alone settles. So the panels are refined in any order, and then composed.
    private void Cross(double from, double to)
    {
        Complex[] head = _series;
        Stretch Next(SizePanel panel, Passage? whole = null)
        {
            Stretch stretch = Measure(panel, head, whole);
            head = stretch.Fine?.Series ?? equation.Across([panel], head);
            return stretch;
        }

        Stretch[] Split(Stretch stretch)
        {
            (SizePanel[] parts, bool isHalved, head) = (Parts(stretch.Panel), stretch.Panel.Cut == stretch.Panel.Middle, stretch.Head);
            return [Next(parts[0], isHalved ? stretch.Left : null), Next(parts[1], isHalved ? stretch.Right : null)];
        }

        Stretch[] stretches = Subdivision.Run(
            Resolving(transform.Panel(from, to)).Select(panel => Next(panel)),
            stretch => stretch.Excess > 1 && stretch.Panel.Width > 1e-14 * to ? stretch.Excess : 0,
            Split,
            (MostPanels - _crossed.Count) / 2);
        Array.Sort(stretches, (a, b) => a.Panel.From.CompareTo(b.Panel.From));
        Array.ForEach(stretches, Accept);
    }

    private SizePanel[] Parts(SizePanel panel) => [transform.Panel(panel.From, panel.Cut), transform.Panel(panel.Cut, panel.To)];

    private bool IsResolved(SizePanel panel) => Math.Abs(s.Imaginary) * panel.Width <= MostRadians;

    private bool IsGap(SizePanel panel) => s.Magnitude * panel.Width > 2 && panel.IsFlat && _problem.Weight is null;

    private IEnumerable<SizePanel> Resolving(SizePanel panel) =>
        IsResolved(panel) || IsGap(panel) ? [panel] : Parts(panel).SelectMany(Resolving);

    private Stretch Measure(SizePanel panel, Complex[] head, Passage? whole)
    {
        if (IsGap(panel) && AcrossGap(panel, head) is { } exact)
        {
            return new(panel, head, [panel], Excess: 0, exact, exact);
        }

        SizePanel[] halves = [transform.Panel(panel.From, panel.Middle), transform.Panel(panel.Middle, panel.To)];
        if (!IsResolved(panel) || (whole ?? ByNodes(panel, head)) is not { } coarse
            || ByNodes(halves[0], head) is not { } left || ByNodes(halves[1], left.Series) is not { } right)
        {
            return new(panel, head, halves, double.PositiveInfinity);
        }

        Passage fine = left.Then(right);
        bool isSmooth = panel.IsSmooth && _problem.Weight is null
            && _problem.Initial * s.Magnitude * panel.Width * (panel.TailAfter + panel.Tails[0]) <= MostRadians;
        double credit = isSmooth ? SmoothCredit : RoughCredit, roundOff = 4 * _problem.Precision(fine.LeastSlope);
        double hidden = halves.Sum(Hidden) / Math.Min(_leastSlope, fine.LeastSlope), error = hidden;
        double Apart(T a, T b) => (a - b).Largest is var change && change <= roundOff * a.Largest ? 0 : credit * change;
        for (int i = 0; i < z.Length; i++)
        {
            double ofSum = Apart(fine.Sum[i], coarse.Sum[i]) * _growth[i].Largest * s.Magnitude;
            error = Math.Max(error, Math.Max(Apart(fine.Gain[i], coarse.Gain[i]), ofSum));
        }

        return new(panel, head, halves, double.IsNaN(error) ? double.PositiveInfinity : error / Tolerance, fine, coarse, left, right)
        {
            Credit = error <= Tolerance ? credit : RoughCredit,
            Hidden = hidden,
        };
    }

    /// <summary>What a step of the tail or of the weight could change, were it between an end of the panel and the nearest node.</summary>
    private double Hidden(SizePanel panel)
    {
        // The tail is projected, so only its square is missed.
        double step = panel.Misfit * panel.Misfit;
        if (_problem.Weight is { } weight)
        {
            double Mark(double x) => Math.Exp(-weight(panel.From + x * panel.Width));
            double[] marks = Array.ConvertAll(SizePanel.Nodes, Mark);
            double Jump(double x) => Math.Abs(Mark(x) - SizePanel.Interpolate(marks, x)) is > 1e-7 and double miss ? miss : 0;
            step += Math.Max(Jump(1e-13), Jump(1 - 1e-13)) * _problem.Law.Tail(panel.From);
        }

        return step * SizePanel.Nodes[0] * panel.Width * (Rate + _problem.Initial * s.Magnitude);
    }

    private void Accept(Stretch stretch)
    {
        (Passage fine, Passage coarse, double credit) = (stretch.Fine ?? throw Unsolved(), stretch.Coarse!, stretch.Credit);
        for (int i = 0; i < z.Length; i++)
        {
            _sum[i] += _growth[i] * fine.Sum[i];
            _growth[i] += _growth[i] * fine.Gain[i];
            _roughSum[i] += _roughGrowth[i] * (fine.Sum[i] + (coarse.Sum[i] - fine.Sum[i]) * credit);

            // A stationary moment has only this one sum for its error, so the panels' changes may not cancel in it.
            T change = coarse.Gain[i] - fine.Gain[i];
            change = s == 0 && change is Jet jet && jet.Majorant is T unsigned ? unsigned : change;
            _roughGrowth[i] += _roughGrowth[i] * (fine.Gain[i] + change * credit + z[i] * z[i] * stretch.Hidden);
        }

        (_series, _leastSlope) = (fine.Series, Math.Min(_leastSlope, fine.LeastSlope));
        _crossed.AddRange(stretch.Parts);
    }

    /// <summary>Gauss collocation over one panel; null if the equation has no root within the series' reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Passage? ByNodes(SizePanel panel, Complex[] before)
    {
        Complex[] after = equation.MoveTo(panel, before);
        if (!atAges.Begin())
        {
            return null;
        }

        T[] gains = new T[z.Length], sums = new T[z.Length];
        int founded = _problem.Initial > 1 ? Order : 0;
        Span<T> gaps = stackalloc T[founded], marked = stackalloc T[founded];
        _problem.Work.Spend(300 + (100 + 200L * founded) * z.Length);
        for (int k = 0; k < z.Length; k++)
        {
            if (!atAges.Read(z[k], out T mean, gaps, marked))
            {
                return null;
            }

            gains[k] = T.ExpMinusOne(mean * (Rate * panel.Width));
            T each = _problem.ForEach(T.From(1), z[k], 1);
            for (int i = 0; i < founded; i++)
            {
                T exponent = default;
                for (int j = 0; j < Order; j++)
                {
                    exponent += marked[j] * SizePanel.Running[i * Order + j];
                }

                T founders = Marks.Pow((T.From(1) - gaps[i]) * each, _problem.Initial - 1) * marked[i];
                sums[k] += founders * T.Exp(exponent * (Rate * panel.Width)) * SizePanel.Weights[i];
            }

            // From one job the sum is P₁ itself, the gain over λ.
            sums[k] = each * (_problem.Initial == 1 ? gains[k] * (1 / Rate) : sums[k] * (_problem.Initial * panel.Width));
        }

        return new Passage(gains, sums, after, atAges.LeastSlope);
    }

    /// <summary>Where no job can finish, z∂Q/∂z = −Q′/σ for any z: E grows as σ does, and Pₙ by E/σ times the fall of Qⁿ.</summary>
    private Passage? AcrossGap(SizePanel panel, Complex[] head)
    {
        Vector512<double> ends = Vector512.Create(panel.To).WithElement(0, panel.From);
        equation.MoveTo(head, ends, Vector512.Create(panel.TailAfter + panel.Tails[0]), isMarked: false);
        if (!atAges.Begin())
        {
            return null;
        }

        T[] gains = new T[z.Length], sums = new T[z.Length];
        Span<T> gaps = stackalloc T[2], marked = stackalloc T[2];
        _problem.Work.Spend(300 + 400L * z.Length);
        for (int k = 0; k < z.Length; k++)
        {
            if (!atAges.Read(z[k], out _, gaps, marked))
            {
                return null;
            }

            T one = T.From(1), sigma = T.From(s) + gaps[0] * Rate;
            gains[k] = (gaps[1] - gaps[0]) * Rate / sigma;
            T before = _problem.ForEach(one - gaps[0], z[k], _problem.Initial);
            sums[k] = (before - _problem.ForEach(one - gaps[1], z[k], _problem.Initial)) / sigma;
        }

        return new Passage(gains, sums, equation.Across([panel], head), atAges.LeastSlope);
    }

    /// <summary>
    /// A panel with the head at its start, the parts on which it was crossed, and its error over the tolerance. The passages are by those
    /// parts, by the whole, and over each half; null if the equation was not solved.
    /// </summary>
    private sealed record Stretch(
        SizePanel Panel, Complex[] Head, SizePanel[] Parts, double Excess,
        Passage? Fine = null, Passage? Coarse = null, Passage? Left = null, Passage? Right = null)
    {
        public double Credit { get; init; }

        public double Hidden { get; init; }
    }

    /// <summary>What a stretch of ages does: it multiplies E by 1 + Gain and adds E · Sum to Pₙ. Series is the head at its end.</summary>
    private sealed record Passage(T[] Gain, T[] Sum, Complex[] Series, double LeastSlope)
    {
        public Passage Then(Passage next)
        {
            T[] gains = new T[Gain.Length], sums = new T[Gain.Length];
            for (int i = 0; i < gains.Length; i++)
            {
                gains[i] = Gain[i] + next.Gain[i] + Gain[i] * next.Gain[i];
                sums[i] = Sum[i] + next.Sum[i] + Gain[i] * next.Sum[i];
            }

            return new Passage(gains, sums, next.Series, Math.Min(LeastSlope, next.LeastSlope));
        }
    }
}
