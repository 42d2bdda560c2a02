using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Exponential sizes.</summary>
internal sealed class ExponentialSizes(double mean) : SmoothSizes
{
    public override double Mean => mean;

    internal override LawKind Kind => LawKind.Exact;

    internal override double Abscissa => -1 / mean;

    internal override int? Phases => 1;

    internal override HazardClass? KnownHazard => HazardClass.Constant;

    private protected override double Top => 745 * mean;

    public override string ToString() => $"exp(mean={Literal(mean)})";

    internal override double Density(double size) => size < 0 ? 0 : Math.Exp(-size / mean) / mean;

    internal override TransformValue Transform(Complex q)
    {
        Complex x = q * mean, value = 1 / (1 + x), complement = x * value;
        return new(value, complement, x * complement, mean * complement * (1 + value));
    }

    internal override JobSizes Over(double capacity) => new ExponentialSizes(mean / capacity);

    internal override double Sample(ref RandomStream random) => mean * random.NextExponential();

    internal override void Sample(ref RandomStream random, Span<double> sizes) => random.FillExponential(sizes, mean);

    internal override (Complex Plain, Complex Sized)? SumsUpTo(Complex q, double size) => GammaSizes.ErlangSums(1, mean, q, size);

    private protected override double HigherMoment(int order) => GammaSizes.Moment(1, mean, order);

    private protected override double TailWithin(double size) => Math.Exp(-size / mean);

    private protected override double PartialMomentWithin(int order, double size) =>
        Moment(order) * IncompleteGamma.Lower(order + 1, size / mean);

    private protected override double ExcessWithin(double size) => mean * Math.Exp(-size / mean);

    private protected override double Panel(double size) => PanelSwing * mean;
}
