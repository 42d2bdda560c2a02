using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Weibull sizes, with the tail exp(−(x/scale)^shape).</summary>
internal sealed class WeibullSizes(double shape, double scale, Lazy<RayRule>? shared = null) : SmoothSizes
{
    private readonly Lazy<RayRule> _ray = shared ?? new(() => new RayRule(
        y => shape * Complex.Exp((shape * y) - Complex.Exp(shape * y)),
        -41 / shape,
        Math.Log(70 + (12 / shape)) / shape,
        Math.PI / 4 / Math.Max(1, shape)));

    private BoxTransform? _boxes;

    public override double Mean { get; } = scale * IncompleteGamma.Factorial(1 / shape);

    internal override double Abscissa => shape < 1 ? 0 : double.NegativeInfinity;

    internal override double Precision => 64 * Estimate.Epsilon;

    internal override HazardClass? KnownHazard => shape < 1 ? HazardClass.Decreasing : HazardClass.Increasing;

    private protected override double Bottom => scale * Math.Exp(-47 / shape);

    private protected override double Top => Math.Min(1e300, scale * Math.Pow(745, 1 / shape));

    public override string ToString() => $"weibull(shape={Literal(shape)}, scale={Literal(scale)})";

    internal override double Density(double size)
    {
        double hazard = Hazard(size);
        return size <= 0 ? (size == 0 && shape < 1 ? double.PositiveInfinity : 0)
            : hazard > 745 ? 0
            : shape * hazard * Math.Exp(-hazard) / size;
    }

    internal override TransformValue Transform(Complex q)
    {
        if (q.Real >= 0 || shape < 1)
        {
            return _ray.Value.At(q * scale).Stretched(scale);
        }

        // exp(−qx) grows, and no ray helps: go along the real axis until the tail has overcome it.
        double end = scale;
        while (Hazard(end) + (q.Real * end) < 45 && -q.Real * end <= 700)
        {
            end *= 1 + (0.25 / shape);
        }

        return (_boxes ??= new(this)).Whole(q, end);
    }

    internal override JobSizes Over(double capacity) => new WeibullSizes(shape, scale / capacity, _ray);

    internal override double Sample(ref RandomStream random) => Math.Max(scale * Math.Pow(random.NextExponential(), 1 / shape), 1e-300);

    private protected override double HigherMoment(int order)
    {
        double direct = Math.Pow(scale, order) * IncompleteGamma.Factorial(order / shape);
        return double.IsNormal(direct)
            ? direct
            : Math.Exp((order * Math.Log(scale)) + MathNet.Numerics.SpecialFunctions.GammaLn(1 + (order / shape)));
    }

    private protected override double TailWithin(double size) => Math.Exp(-Hazard(size));

    private protected override double PartialMomentWithin(int order, double size) =>
        Moment(order) is var moment && double.IsFinite(moment)
            ? moment * IncompleteGamma.Lower(1 + (order / shape), Hazard(size))
            : base.PartialMomentWithin(order, size);

    private protected override double ExcessWithin(double size) =>
        size < Bottom ? Mean - size : shape > 4 ? IntegrateExcess(size) : Mean * IncompleteGamma.Upper(1 / shape, Hazard(size));

    private protected override double Panel(double size)
    {
        // In v = shape·ln x the density is exp(v − exp(v)), which stays bounded only within π/2 of the real axis.
        double hazard = Hazard(size), swing = hazard < 1e-6 ? 5 : hazard < 0.03 ? 2.5 : Math.Min(1.3, Math.Log(1 + (PanelSwing / hazard)));
        return size * Math.Min(2, Elementary.ExpMinusOne(swing / shape));
    }

    private double Hazard(double size) => Math.Pow(size / scale, shape);
}
