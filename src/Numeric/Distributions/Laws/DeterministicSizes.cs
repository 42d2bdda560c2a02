using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>One size for every job.</summary>
internal sealed class DeterministicSizes(double only) : JobSizes
{
    public override double Mean => only;

    internal override LawKind Kind => LawKind.Exact;

    internal override double Least => only;

    internal override double Greatest => only;

    internal override ReadOnlyMemory<WeightedPoint> Atoms { get; } = new WeightedPoint[] { new(only, 1) };

    internal override bool IsDiscrete => true;

    internal override double Abscissa => double.NegativeInfinity;

    internal override HazardClass? KnownHazard => HazardClass.Increasing;

    public override string ToString() => $"det({Literal(only)})";

    internal override double AtomAt(double size) => size == only ? 1 : 0;

    internal override double Density(double size) => 0;

    internal override TransformValue Transform(Complex q) => TransformValue.OfPoint(q, only);

    internal override void Quadrature(double from, double to, double width, List<WeightedPoint> rule)
    {
        if (from < only && only <= to)
        {
            rule.Add(new(only, 1));
        }
    }

    internal override JobSizes Over(double capacity) => new DeterministicSizes(only / capacity);

    internal override double Sample(ref RandomStream random) => only;

    internal override void AddHeadMoments(double to, Span<double> moments)
    {
        if (only <= to)
        {
            BoxMoments.AddPoint(only / to, 1, moments);
        }
    }

    internal override (Complex Plain, Complex Sized)? SumsUpTo(Complex q, double size) =>
        (only <= size ? Elementary.Decay(q * only).Value : 0) is var value ? (value, only * value) : null;

    internal override void Cover(double from, double to, BoxSum boxes)
    {
        if (from < only && only <= to)
        {
            boxes.AddAtom(only, 1);
        }
    }

    private protected override double HigherMoment(int order) => Math.Pow(only, order);

    private protected override double TailWithin(double size) => size < only ? 1 : 0;

    private protected override double PartialMomentWithin(int order, double size) => size < only ? 0 : Moment(order);

    private protected override double ExcessWithin(double size) => Math.Max(only - size, 0);
}
