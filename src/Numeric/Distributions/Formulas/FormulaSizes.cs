using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Continuous sizes given by their transform, over a capacity.</summary>
internal sealed class FormulaSizes : SmoothSizes
{
    private readonly FormulaLaw _law;
    private readonly double _capacity, _delay;

    public FormulaSizes(FormulaLaw law)
        : this(law.Checked(), 1)
    {
    }

    private FormulaSizes(FormulaLaw law, double capacity)
    {
        (_law, _capacity, _delay) = (law, capacity, law.Delay / capacity);
        Knots = law.Knots.Append(0).Distinct().Select(knot => _delay + (knot / capacity)).Where(knot => knot > 0).Order().ToArray();
    }

    public override double Mean => _delay + (_law.Transform.Mean / _capacity);

    internal override LawKind Kind => _law.Knots is [0] ? LawKind.Exact : LawKind.Continuous;

    internal override double Least => _law.Knots is [var first, ..] ? first / _capacity : _delay;

    internal override double Greatest => _law.Knots.Contains(_law.Top) ? Top : double.PositiveInfinity;

    internal override ReadOnlyMemory<double> Knots { get; }

    internal override double Abscissa => double.IsFinite(Greatest) ? double.NegativeInfinity : _law.Transform.Abscissa * _capacity;

    internal override double TailIndex => _law.Transform.TailIndex;

    internal override double Precision => _law.IsRegular ? 256 * Estimate.Epsilon : 1e-12;

    internal override Estimate Variance
    {
        get
        {
            // The delay adds nothing to it.
            Estimate mean = WithRoundOff(_law.Transform.Moment(1, _capacity));
            return _delay > 0 ? WithRoundOff(_law.Transform.Moment(2, _capacity)) - (mean * mean) : base.Variance;
        }
    }

    internal override int? Phases => _law.Phases;

    private protected override double Top => _delay + (_law.Top / _capacity);

    public override string ToString() => $"lst({_law.Transform.Formula(_law.Delay, _capacity)})";

    internal override (double Tail, double Excess) ErrorsAt(double size) => _law.IsRegular || size <= Least
        ? default
        : (_law.Noise(FormulaLaw.Curve.Tail, Inner(size)), _law.Noise(FormulaLaw.Curve.Excess, Inner(size)) / _capacity);

    internal override double Density(double size) =>
        size < Least ? 0 : _capacity * (size == _delay ? _law.StartDensity : _law.At(FormulaLaw.Curve.Density, Inner(size)));

    internal override TransformValue Transform(Complex q)
    {
        TransformValue value = _law.Transform.At(q / _capacity).Stretched(1 / _capacity);
        return _delay > 0 ? value.Delayed(q, _delay, Mean - _delay) : value;
    }

    internal override JobSizes Over(double capacity) => new FormulaSizes(_law, _capacity * capacity);

    // Newton's method on the tail, held inside a bracket.
    internal override double Sample(ref RandomStream random)
    {
        double level = random.NextUniform(), low = Least, high = Top, size = Mean;
        for (int step = 0; step < 200; step++)
        {
            double miss = Tail(size) - level, next = size + (miss / Density(size));
            (low, high) = miss > 0 ? (size, high) : (low, size);
            if (Math.Abs(miss) < 1e-12 * level || high - low < 1e-12 * high)
            {
                break;
            }

            size = next > low && next < high ? next : low == Least ? low + ((high - low) / 8) : Math.Min(4 * low, (low + high) / 2);
        }

        return size;
    }

    private protected override double HigherMoment(int order)
    {
        double sum = 0, binomial = 1;
        for (int k = order; k >= (_delay > 0 ? 0 : order); binomial = binomial * k / (order - --k))
        {
            sum += binomial * _law.Transform.Moment(k, _capacity) * Math.Pow(_delay, order - k);
        }

        return sum;
    }

    private protected override double TailWithin(double size) =>
        size == Least ? 1 : Math.Min(1, _law.At(FormulaLaw.Curve.Tail, Inner(size)));

    private protected override double ExcessWithin(double size) =>
        (size == _delay ? _law.Transform.Mean : _law.At(FormulaLaw.Curve.Excess, Inner(size))) / _capacity;

    private protected override double Panel(double size) =>
        size == Least && !_law.IsRegular ? 0 : (_law.PieceEnd(Inner(size) * (1 + 1e-15)) - Inner(size)) / _capacity;

    private double Inner(double size) => (size - _delay) * _capacity;
}
