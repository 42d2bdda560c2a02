using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Sizes whose logarithm is normal.</summary>
internal sealed class LognormalSizes(double median, double sigma, double mean, Lazy<RayRule>? shared = null) : SmoothSizes
{
    private static readonly double Peak = 1 / Math.Sqrt(2 * Math.PI);

    private readonly Lazy<RayRule> _ray = shared ?? new(() => new RayRule(
        y => Peak / sigma * Complex.Exp(-0.5 * (y / sigma) * (y / sigma)),
        -9 * sigma,
        sigma * (9 + (2 * sigma)),
        Math.Min(Math.PI / 4, 1.2 * sigma)));

    public override double Mean => mean;

    internal override double Abscissa => 0;

    internal override double Precision => 64 * Estimate.Epsilon;

    internal override HazardClass? KnownHazard => HazardClass.Mixed;

    private protected override double Bottom => median * Math.Exp(-9.3 * sigma);

    private protected override double Top => Math.Min(1e300, median * Math.Exp(38.5 * sigma));

    public override string ToString() => $"lognormal(mu={Literal(Math.Log(median))}, sigma={Literal(sigma)})";

    internal override double Density(double size)
    {
        double z = Score(size);
        return size > 0 ? Peak * Math.Exp(-0.5 * z * z) / (sigma * size) : 0;
    }

    internal override TransformValue Transform(Complex q) => _ray.Value.At(q * median).Stretched(median);

    internal override JobSizes Over(double capacity) => new LognormalSizes(median / capacity, sigma, mean / capacity, _ray);

    internal override double Sample(ref RandomStream random) => median * Math.Exp(sigma * random.NextNormal());

    private protected override double HigherMoment(int order) => Math.Pow(median * Math.Exp(0.5 * order * sigma * sigma), order);

    private protected override double TailWithin(double size) => NormalTail(Score(size));

    private protected override double PartialMomentWithin(int order, double size)
    {
        double share = NormalTail((order * sigma) - Score(size)), moment = Moment(order);
        return share > 1e-290 && double.IsFinite(moment) ? moment * share : base.PartialMomentWithin(order, size);
    }

    private protected override double ExcessWithin(double size)
    {
        double above = mean * NormalTail(Score(size) - sigma), excess = above - (size * Tail(size));
        return excess > above / 16 ? excess : IntegrateExcess(size);
    }

    private protected override double Panel(double size) =>
        size * Math.Min(2, Elementary.ExpMinusOne(sigma * Math.Min(2.5, PanelSwing / (Math.Abs(Score(size)) + sigma))));

    private static double NormalTail(double z) =>
        z < 0 ? 1 - NormalTail(-z) : 0.5 * MathNet.Numerics.SpecialFunctions.Erfc(z / Math.Sqrt(2));

    private double Score(double size) => Math.Log(size / median) / sigma;
}
