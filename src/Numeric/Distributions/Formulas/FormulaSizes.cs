using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Continuous sizes given by their transform, over a capacity.</summary>
internal sealed class FormulaSizes : SmoothSizes
{
    private readonly FormulaLaw law;
    private readonly double capacity, delay;

    public FormulaSizes(FormulaLaw law)
        : this(law.Checked(), 1, law.Exact?.Rounded())
    {
    }

    private FormulaSizes(FormulaLaw law, double capacity, RationalTransform? rational)
    {
        (this.law, this.capacity, Rational, delay) = (law, capacity, rational, law.Delay / capacity);
        Knots = law.Knots.Append(0).Distinct().Select(knot => delay + (knot / capacity)).Where(knot => knot > 0).Order().ToArray();
    }

    public override double Mean => delay + (law.Transform.Mean / capacity);

    internal override LawKind Kind => law.Knots is [0] ? LawKind.Exact : LawKind.Continuous;

    internal override double Least => law.Knots is [var first, ..] ? first / capacity : delay;

    internal override double Greatest => law.Knots.Contains(law.Top) ? Top : double.PositiveInfinity;

    internal override ReadOnlyMemory<double> Knots { get; }

    internal override double Abscissa => double.IsFinite(Greatest) ? double.NegativeInfinity : law.Transform.Abscissa * capacity;

    internal override double TailIndex => law.Transform.TailIndex;

    internal override double Precision => law.IsRegular ? 256 * Estimate.Epsilon : 1e-12;

    internal override Estimate Variance
    {
        get
        {
            // The delay adds nothing to it.
            Estimate mean = WithRoundOff(law.Transform.Moment(1, capacity));
            return delay > 0 ? WithRoundOff(law.Transform.Moment(2, capacity)) - (mean * mean) : base.Variance;
        }
    }

    internal override RationalTransform? Rational { get; }

    internal override ExactTransform? Exact => capacity == 1 && Rational is not null ? law.Exact : null;

    private protected override double Top => delay + (law.Top / capacity);

    public override string ToString() => $"lst({law.Transform.Formula(law.Delay, capacity)})";

    internal override (double Tail, double Excess) Doubt(double size) => law.IsRegular || size <= Least
        ? default
        : (law.Noise(FormulaLaw.Curve.Tail, Inner(size)), law.Noise(FormulaLaw.Curve.Excess, Inner(size)) / capacity);

    internal override double Density(double size) =>
        size < Least ? 0 : capacity * (size == delay ? law.StartDensity : law.At(FormulaLaw.Curve.Density, Inner(size)));

    internal override TransformValue Transform(Complex q)
    {
        TransformValue value = law.Transform.At(q / capacity).Stretched(1 / capacity);
        return delay > 0 ? value.Delayed(q, delay, Mean - delay) : value;
    }

    internal override JobSizes Over(double capacity) => new FormulaSizes(law, this.capacity * capacity, Rational);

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
        for (int k = order; k >= (delay > 0 ? 0 : order); binomial = binomial * k / (order - --k))
        {
            sum += binomial * law.Transform.Moment(k, capacity) * Math.Pow(delay, order - k);
        }

        return sum;
    }

    private protected override double TailWithin(double size) =>
        size == Least ? 1 : Math.Min(1, law.At(FormulaLaw.Curve.Tail, Inner(size)));

    private protected override double ExcessWithin(double size) =>
        (size == delay ? law.Transform.Mean : law.At(FormulaLaw.Curve.Excess, Inner(size))) / capacity;

    private protected override double Panel(double size) =>
        size == Least && !law.IsRegular ? 0 : (law.PieceEnd(Inner(size) * (1 + 1e-15)) - Inner(size)) / capacity;

    private double Inner(double size) => (size - delay) * capacity;
}
