using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Pareto sizes, with a density in proportion to x^−(shape + 1) from the least size to the greatest, which may be infinite.
/// </summary>
internal sealed class ParetoSizes : SmoothSizes
{
    private readonly double shape, min, max, share;
    private readonly Lazy<RayRule> ray;
    private readonly BoxTransform? boxes;

    public ParetoSizes(double shape, double min, double max, Lazy<RayRule>? shared = null)
    {
        (this.shape, this.min, this.max) = (shape, min, max);
        share = -Elementary.ExpMinusOne(-shape * LogRatio(max, min));
        ray = shared ?? LomaxSizes.Ray(shape);
        boxes = double.IsFinite(max) ? new(this) : null;
        Knots = double.IsFinite(max) ? new[] { min, max } : [min];
        Mean = PartialMomentWithin(1, max);
    }

    public override double Mean { get; }

    internal override double Least => min;

    internal override double Greatest => max;

    internal override ReadOnlyMemory<double> Knots { get; }

    internal override double Abscissa => boxes is null ? 0 : double.NegativeInfinity;

    internal override double TailIndex => boxes is null ? shape : double.PositiveInfinity;

    internal override double Precision => boxes is null ? LomaxSizes.RayPrecision(shape) : 64 * Estimate.Epsilon;

    // The hazard rate is 0 up to the least size, and falls from there unless the greatest is near.
    internal override HazardClass? KnownHazard =>
        shape * LogRatio(max, min) <= Math.Log(1 + shape) ? HazardClass.Increasing : HazardClass.Mixed;

    private protected override double Top => Math.Min(Math.Min(max, 1e300), min * Math.Exp(745 / shape));

    public override string ToString() =>
        $"pareto(shape={Literal(shape)}, min={Literal(min)}{(boxes is null ? "" : $", max={Literal(max)}")})";

    internal override double Density(double size) => size < min || size >= max ? 0 : shape * Power(size) / (share * size);

    internal override TransformValue Transform(Complex q)
    {
        if (boxes is null)
        {
            // S − min is Lomax with the scale min.
            return ray.Value.At(q * min).Stretched(min).Delayed(q, min, min / (shape - 1));
        }

        if (q.Real < 0 || q.Magnitude * (max - min) <= 256)
        {
            return boxes.Whole(q, max);
        }

        // Past the head the law is the difference of two unbounded ones.
        BoxLevel level = boxes.Level(BoxLevel.Of(q));
        (Complex plain, Complex sized) = Beyond(q, Math.Max(min, level.HeadEnd));
        (Complex plainCut, Complex sizedCut) = Beyond(q, max);
        (double mass, double mean) = level.Between(0, Mean, 0);
        return level.Head(q) + TransformValue.OfSums(q, plain - plainCut, sized - sizedCut, mass, mean);
    }

    internal override JobSizes Over(double capacity) => new ParetoSizes(shape, min / capacity, max / capacity, ray);

    internal override double Sample(ref RandomStream random) =>
        boxes is null
            ? min * Math.Exp(random.NextExponential() / shape)
            : Math.Min(max, min * Math.Exp(-Elementary.LogOnePlus(-share * random.NextUniform()) / shape));

    private protected override double HigherMoment(int order) => PartialMomentWithin(order, max);

    private protected override double TailWithin(double size) =>
        Power(size) * -Elementary.ExpMinusOne(-shape * LogRatio(max, size)) / share;

    private protected override double PartialMomentWithin(int order, double size)
    {
        double growth = (order - shape) * LogRatio(size, min);
        if (order >= shape && double.IsInfinity(size))
        {
            return double.PositiveInfinity;
        }

        return growth > 1
            ? shape / share * Power(size) * Math.Pow(size, order) * -Elementary.ExpMinusOne(-growth) / (order - shape)
            : shape / share * Math.Pow(min, order) * Integral(order - shape, LogRatio(size, min));
    }

    private protected override double ExcessWithin(double size)
    {
        double span = LogRatio(max, size), above = size * shape * Power(size) / share * Integral(1 - shape, span);
        if (boxes is null)
        {
            return size * Power(size) / (shape - 1);
        }

        if (span * (shape + 1) > 2)
        {
            return above - (size * Tail(size));
        }

        List<WeightedPoint> nodes = [];
        Quadrature(size, max, max, nodes);
        return nodes.Sum(node => node.Weight * (node.Position - size));
    }

    private protected override double Panel(double size) => size * Math.Min(2, PanelSwing / (shape + 1));

    private static double LogRatio(double larger, double smaller) => Elementary.LogOnePlus((larger - smaller) / smaller);

    // ∫ exp(rate·y) dy from 0 to span.
    private static double Integral(double rate, double span) => rate == 0 ? span : Elementary.ExpMinusOne(rate * span) / rate;

    private double Power(double size) => size > 2 * min ? Math.Pow(size / min, -shape) : Math.Exp(-shape * LogRatio(size, min));

    // ∫ exp(−qx) dB and ∫ x exp(−qx) dB from a size on, as if there were no greatest size. The second follows by parts.
    private (Complex Plain, Complex Sized) Beyond(Complex q, double size)
    {
        TransformValue lomax = ray.Value.At(q * size);
        Complex factor = Power(size) / share * Elementary.Decay(q * size).Value;
        return (factor * lomax.Value, factor * shape * lomax.Complement / q);
    }
}
