using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Solves Q = ∫₀ʸ exp(−σx) dB(x) + z B̄(y) exp(−σy) with σ = s + λ(1 − Q) (Yashkov and Yashkova, 2004, (2.6)) for the gap 1 − Q, at eight
/// ages y at once. The integral, called the head, is a Taylor series about one centre, whose coefficients accumulate along y and serve
/// every z: for ages within a factor of two, σy moves by no more than about 3. Not safe across threads.
/// </summary>
internal sealed class CutBusyPeriod(Complex s, QueueProblem problem)
{
    public const int Terms = 40, HighestOrder = 32;

    /// <summary>The series holds to round-off while its variable is under this.</summary>
    private const double Radius = 7.5;

    private static readonly double[] Reciprocals = [.. Enumerable.Range(0, Terms).Select(k => 1.0 / k)];

    private readonly Pack[] _head = new Pack[Terms], _added = new Pack[Terms], _scratch = new Pack[Terms + 4 * HighestOrder];
    private Vector512<double> _ages, _tails, _marks;
    private Pack _gap, _kept, _slope;

    /// <summary>The gap about which the series is taken.</summary>
    public Complex Centre { get; private set; }

    /// <summary>The greatest age that the series will serve. Its variable is (σ − σ at the centre) times this.</summary>
    public double Scale { get; private set; }

    /// <summary>The root last found at each age.</summary>
    public Pack Gap => _gap;

    /// <summary>The slope of the equation at that root.</summary>
    public Pack Slope => _slope;

    private double Unit => problem.ArrivalRate * Scale;

    public void Recentre(Complex centre, double scale) => (Centre, Scale, _gap) = (centre, scale, Pack.From(centre));

    /// <summary>The head at the end of neighbouring panels, from that at their start.</summary>
    public Complex[] Across(ReadOnlySpan<SizePanel> panels, Complex[] before)
    {
        Array.Clear(_added);
        foreach (SizePanel panel in panels)
        {
            AddMass(panel, toNodes: false);
        }

        return HeadAfter(before);
    }

    /// <summary>Goes to the nodes of a panel, given the head at its start. Returns the head at its end.</summary>
    public Complex[] MoveTo(SizePanel panel, Complex[] before)
    {
        Vector512<double> nodes = Vector512.Create(SizePanel.Nodes) * panel.Width + Vector512.Create(panel.From);
        MoveTo(before, nodes, Vector512.Create(panel.Tails) + Vector512.Create(panel.TailAfter), isMarked: true);
        Array.Clear(_added);
        AddMass(panel, toNodes: true);
        return HeadAfter(before);
    }

    /// <summary>Goes to ages that have one head. Unless <paramref name="isMarked"/>, the weight by age is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(Complex[] series, Vector512<double> newAges, Vector512<double> newTails, bool isMarked)
    {
        (_ages, _tails, _marks, _gap) = (newAges, newTails, Vector512<double>.One, Pack.From(_gap[Pack.Length - 1]));
        for (int k = 0; k < Terms; k++)
        {
            _head[k] = Pack.From(series[k]);
        }

        for (int i = 0; isMarked && problem.Weight is { } weight && i < Pack.Length; i++)
        {
            _marks = _marks.WithElement(i, Math.Exp(-weight(_ages[i])));
        }
    }

    /// <summary>Returns false if it finds no root; the right one is the only one where the slope has a positive real part.</summary>
    public bool Solve(Complex z) => Solve(z, _gap) || Solve(z, Pack.From(Centre + 2 / Unit));

    /// <summary>The first Taylor coefficients of the gap in z, about the <paramref name="z"/> last solved for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand(Complex z, Span<Pack> taylor)
    {
        // With u = λ · scale · (Q − Q at z), the equation is u · D(u) = (z′ − z) · A(u), where A is the term of the jobs still alive.
        int order = taylor.Length - 1;
        Pack inverse = Pack.From(1) / _slope, alive = _kept * (_marks * _tails * Unit);
        (taylor[0], taylor[1]) = (_gap, _kept * inverse * -(_marks * _tails));
        if (order == 1)
        {
            return;
        }

        Pack variable = (_gap - Pack.From(Centre)) * Unit;
        int count = Math.Min(Terms, TermsFor(variable.Largest) + order);
        Span<Pack> shifted =
            _scratch.AsSpan(0, count), divisor = _scratch.AsSpan(count, order), ratio = _scratch.AsSpan(count + order, order);
        problem.Work.Spend(3 * order * count + order * order * order / 2);
        _head.AsSpan(0, count).CopyTo(shifted);
        for (int j = 0; j <= order; j++)
        {
            for (int k = count - 2; k >= j; k--)
            {
                shifted[k] += shifted[k + 1] * variable;
            }
        }

        for (int j = 0; j < order; j++)
        {
            Pack sum = alive;
            alive *= _ages * (1 / (Scale * (j + 1)));
            divisor[j] = shifted[j + 1] * (j % 2 == 0 ? -Unit : Unit) - Pack.From(z) * alive;
            for (int i = 1; i <= j; i++)
            {
                sum -= divisor[i] * ratio[j - i];
            }

            ratio[j] = sum * inverse;
        }

        // By Lagrange's inversion, term k of u is term k − 1 of (A/D)^k, over k. Two neighbouring powers of about k/2 give that.
        Span<Pack> lower = _scratch.AsSpan(count + 2 * order, order), higher = _scratch.AsSpan(count + 3 * order, order);
        ratio.CopyTo(higher);
        for (int k = 2; k <= order; k++)
        {
            if (k % 2 == 1)
            {
                higher.CopyTo(lower);
                for (int j = 0; j < order; j++)
                {
                    higher[j] = TermOfProduct(lower, ratio, j);
                }
            }

            taylor[k] = TermOfProduct(k % 2 == 1 ? lower : higher, higher, k - 1) * (-1 / (Unit * k));
        }
    }

    /// <summary>Term k of the head is at most reach^k/k! of the law's mass.</summary>
    private static int TermsFor(double reach) => reach < 5 ? 11 + (int)(12 * Math.Sqrt(reach)) : Terms;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack TermOfProduct(ReadOnlySpan<Pack> left, ReadOnlySpan<Pack> right, int degree)
    {
        Pack sum = default;
        for (int i = 0; i <= degree; i++)
        {
            sum += left[i] * right[degree - i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMass(SizePanel panel, bool toNodes)
    {
        Span<Pack> terms = _scratch.AsSpan(0, Terms), sums = _added.AsSpan(0, Terms);
        ReadOnlySpan<double> reciprocals = Reciprocals.AsSpan(0, Terms);
        problem.Work.Spend(panel.Rule.Length * (toNodes ? 40 : 20) + 100);
        for (int first = 0; first < panel.Rule.Length; first += Pack.Length)
        {
            // Lane m holds the terms of mass · (1 − exp(−σx)) for one point of the law.
            (Vector512<double> sizes, Vector512<double> masses) = panel.Points(first);
            (Pack Value, Pack LessOne) decay = Pack.PreciseExp(Pack.From(-s - problem.ArrivalRate * Centre) * sizes);
            Vector512<double> ratio = sizes * (-1 / Scale), factor = -masses;
            sums[0] += terms[0] = decay.LessOne * factor;
            for (int k = 1; k < Terms; k++)
            {
                factor *= ratio * reciprocals[k];
                Pack term = decay.Value * factor;
                terms[k] = term;
                sums[k] += term;
            }

            if (toNodes)
            {
                Pack.AddProducts(panel.Reached.AsSpan(first * SizePanel.Order), terms, _head);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] HeadAfter(Complex[] before)
    {
        var after = new Complex[Terms];
        for (int k = 0; k < Terms; k++)
        {
            after[k] = before[k] + _added[k].Sum;
        }

        return after;
    }

    private bool Solve(Complex z, in Pack start)
    {
        // The last step is taken too, for the slope at the root.
        Trial? last = Try(z, start) is { } first ? Newton.Solve(first, mostSteps: 40) : null;
        if (last?.Stepped(1) is not { Slope.IsInRightHalf: true } root || ((root.Gap - Pack.From(Centre)) * Unit).Largest >= Radius)
        {
            _gap = Pack.From(Centre);
            return false;
        }

        (_gap, _kept, _slope) = (root.Gap, root.Kept, root.Slope);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Trial? Try(Complex z, in Pack gap)
    {
        problem.Work.Spend(150);
        Pack one = Pack.From(1), mark = Pack.From(z) * _marks, variable = (gap - Pack.From(Centre)) * Unit;
        Pack integral = default, derivative = default;
        double reach = variable.Largest;
        for (int k = TermsFor(reach) - 1; k >= 0; k--)
        {
            derivative = derivative * variable + integral;
            integral = integral * variable + _head[k];
        }

        Vector512<double> arrivals = _ages * problem.ArrivalRate;
        Vector512<double> roundOff = 1e-15 * (Vector512.Create(Centre.Size + 1e-285) + Vector512.Abs(_tails));
        (Pack kept, Pack lost) = Pack.PreciseExp(Pack.From(-s) * _ages - gap * arrivals);
        Pack slope = one - derivative * Unit - mark * kept * (_tails * arrivals);
        Pack miss = gap - integral - (one - mark - mark * lost) * _tails;
        bool isLast = Vector512.LessThanOrEqualAll(miss.Sizes, gap.Sizes * slope.Sizes * 1e-8 + roundOff);
        return reach < 2 * Radius ? new Trial(this, z, gap, kept, slope, miss, isLast) : null;
    }

    /// <summary>The equation at a gap for each age. Its last step allows for round-off already.</summary>
    private readonly record struct Trial(CutBusyPeriod Equation, Complex Z, Pack Gap, Pack Kept, Pack Slope, Pack Residual, bool IsLast)
        : INewtonTrial<Trial>
    {
        public double Miss => Residual.Largest;

        public double RoundOff => 0;

        public Trial? Stepped(double share) => Equation.Try(Z, Gap - Residual / Slope * share);

        public Trial? Mapped() => Equation.Try(Z, Gap - Residual);
    }
}
