using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Pareto sizes, with a density in proportion to x^−(shape + 1) from the least size to the greatest, which may be infinite.
/// </summary>
internal sealed class ParetoSizes : SmoothSizes
{
    private readonly double _shape, _min, _max, _share;
    private readonly Lazy<RayRule> _ray;
    private readonly BoxTransform? _boxes;

    public ParetoSizes(double shape, double min, double max, Lazy<RayRule>? shared = null)
    {
        (_shape, _min, _max) = (shape, min, max);
        _share = -Elementary.ExpMinusOne(-shape * LogRatio(max, min));
        _ray = shared ?? LomaxSizes.Ray(shape);
        _boxes = double.IsFinite(max) ? new(this) : null;
        Knots = double.IsFinite(max) ? new[] { min, max } : [min];
        Mean = PartialMomentWithin(1, max);
    }

    public override double Mean { get; }

    internal override double Least => _min;

    internal override double Greatest => _max;

    internal override ReadOnlyMemory<double> Knots { get; }

    internal override double Abscissa => _boxes is null ? 0 : double.NegativeInfinity;

    internal override double TailIndex => _boxes is null ? _shape : double.PositiveInfinity;

    internal override double Precision => _boxes is null ? LomaxSizes.RayPrecision(_shape) : 64 * Estimate.Epsilon;

    // The hazard rate is 0 up to the least size, and falls from there unless the greatest is near.
    internal override HazardClass? KnownHazard =>
        _shape * LogRatio(_max, _min) <= Math.Log(1 + _shape) ? HazardClass.Increasing : HazardClass.Mixed;

    private protected override double Top => Math.Min(Math.Min(_max, 1e300), _min * Math.Exp(745 / _shape));

    public override string ToString() =>
        $"pareto(shape={Literal(_shape)}, min={Literal(_min)}{(_boxes is null ? "" : $", max={Literal(_max)}")})";

    internal override double Density(double size) => size < _min || size >= _max ? 0 : _shape * Power(size) / (_share * size);

    internal override TransformValue Transform(Complex q)
    {
        if (_boxes is null)
        {
            // S − min is Lomax with the scale min.
            return _ray.Value.At(q * _min).Stretched(_min).Delayed(q, _min, _min / (_shape - 1));
        }

        if (q.Real < 0 || q.Magnitude * (_max - _min) <= 256)
        {
            return _boxes.Whole(q, _max);
        }

        // Past the head the law is the difference of two unbounded ones.
        BoxLevel level = _boxes.Level(BoxLevel.Of(q));
        (Complex plain, Complex sized) = Beyond(q, Math.Max(_min, level.HeadEnd));
        (Complex plainCut, Complex sizedCut) = Beyond(q, _max);
        (double mass, double mean) = level.Between(0, Mean, 0);
        return level.Head(q) + TransformValue.OfSums(q, plain - plainCut, sized - sizedCut, mass, mean);
    }

    internal override JobSizes Over(double capacity) => new ParetoSizes(_shape, _min / capacity, _max / capacity, _ray);

    internal override double Sample(ref RandomStream random) =>
        _boxes is null
            ? _min * Math.Exp(random.NextExponential() / _shape)
            : Math.Min(_max, _min * Math.Exp(-Elementary.LogOnePlus(-_share * random.NextUniform()) / _shape));

    private protected override double HigherMoment(int order) => PartialMomentWithin(order, _max);

    private protected override double TailWithin(double size) =>
        Power(size) * -Elementary.ExpMinusOne(-_shape * LogRatio(_max, size)) / _share;

    private protected override double PartialMomentWithin(int order, double size)
    {
        double growth = (order - _shape) * LogRatio(size, _min);
        if (order >= _shape && double.IsInfinity(size))
        {
            return double.PositiveInfinity;
        }

        return growth > 1
            ? _shape / _share * Power(size) * Math.Pow(size, order) * -Elementary.ExpMinusOne(-growth) / (order - _shape)
            : _shape / _share * Math.Pow(_min, order) * Integral(order - _shape, LogRatio(size, _min));
    }

    private protected override double ExcessWithin(double size)
    {
        double span = LogRatio(_max, size), above = size * _shape * Power(size) / _share * Integral(1 - _shape, span);
        if (_boxes is null)
        {
            return size * Power(size) / (_shape - 1);
        }

        if (span * (_shape + 1) > 2)
        {
            return above - (size * Tail(size));
        }

        List<WeightedPoint> nodes = [];
        Quadrature(size, _max, _max, nodes);
        return nodes.Sum(node => node.Weight * (node.Position - size));
    }

    private protected override double Panel(double size) => size * Math.Min(2, PanelSwing / (_shape + 1));

    private static double LogRatio(double larger, double smaller) => Elementary.LogOnePlus((larger - smaller) / smaller);

    // ∫ exp(rate·y) dy from 0 to span.
    private static double Integral(double rate, double span) => rate == 0 ? span : Elementary.ExpMinusOne(rate * span) / rate;

    private double Power(double size) => size > 2 * _min ? Math.Pow(size / _min, -_shape) : Math.Exp(-_shape * LogRatio(size, _min));

    // ∫ exp(−qx) dB and ∫ x exp(−qx) dB from a size on, as if there were no greatest size. The second follows by parts.
    private (Complex Plain, Complex Sized) Beyond(Complex q, double size)
    {
        TransformValue lomax = _ray.Value.At(q * size);
        Complex factor = Power(size) / _share * Elementary.Decay(q * size).Value;
        return (factor * lomax.Value, factor * _shape * lomax.Complement / q);
    }
}
