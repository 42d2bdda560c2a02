using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Lomax sizes, with the tail (1 + x/scale)^−shape.</summary>
internal sealed class LomaxSizes(double shape, double scale, Lazy<RayRule>? shared = null) : SmoothSizes
{
    private readonly Lazy<RayRule> _ray = shared ?? Ray(shape);

    public override double Mean => scale / (shape - 1);

    internal override double Abscissa => 0;

    internal override double TailIndex => shape;

    internal override double Precision => RayPrecision(shape);

    internal override HazardClass? KnownHazard => HazardClass.Decreasing;

    private protected override double Top => Math.Min(1e300, scale * Elementary.ExpMinusOne(745 / shape));

    /// <summary>The rule for the Lomax law of this shape and the scale 1.</summary>
    public static Lazy<RayRule> Ray(double shape) => new(() => new RayRule(
        y => shape * Complex.Exp(y - ((shape + 1) * Elementary.LogOnePlus(Complex.Exp(y)).Log)),
        -41 - Math.Log(shape),
        shape > 3 ? Math.Log(Elementary.ExpMinusOne(90 / (shape - 2))) + 1 : 90,
        Math.PI / 4,
        shape));

    /// <summary>That rule's precision. Near the shape 1 the mean lies so far out that the rounding of ln x shows.</summary>
    public static double RayPrecision(double shape) => (shape < 1.1 ? 256 : 64) * Estimate.Epsilon;

    public override string ToString() => $"lomax(shape={Literal(shape)}, scale={Literal(scale)})";

    internal override double Density(double size) => size < 0 ? 0 : shape * Tail(size) / (scale + size);

    internal override TransformValue Transform(Complex q) => _ray.Value.At(q * scale).Stretched(scale);

    internal override JobSizes Over(double capacity) => new LomaxSizes(shape, scale / capacity, _ray);

    internal override double Sample(ref RandomStream random) => scale * Elementary.ExpMinusOne(random.NextExponential() / shape);

    private protected override double HigherMoment(int order)
    {
        if (order >= shape)
        {
            return double.PositiveInfinity;
        }

        double product = 1;
        for (int k = 1; k <= order; k++)
        {
            product *= k * scale / (shape - k);
        }

        return product;
    }

    private protected override double TailWithin(double size) =>
        size > scale ? Math.Pow(1 + (size / scale), -shape) : Math.Exp(-shape * Elementary.LogOnePlus(size / scale));

    private protected override double ExcessWithin(double size) => (scale + size) * Tail(size) / (shape - 1);

    private protected override double Panel(double size) => (scale + size) * Math.Min(2, PanelSwing / (shape + 1));
}
