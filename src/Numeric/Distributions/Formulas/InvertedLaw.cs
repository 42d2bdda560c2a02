using System.Numerics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>A law with a smooth density whose transform has no inverse in closed form here, so that it is inverted numerically.</summary>
internal sealed class InvertedLaw : FormulaLaw
{
    public InvertedLaw(Expr transform, double delay)
        : base(new(transform))
    {
        Delay = delay;

        // An atom at 0 keeps the transform from falling any further, however large s is.
        double far = Transform.At(1e60 / Transform.Mean).Value.Real;
        if (far > 1e-12 && far > 0.999 * Transform.At(1e40 / Transform.Mean).Value.Real)
        {
            throw delay > 0 ? Rough(0) : TransformReader.ZeroSizes(far);
        }
    }

    public override double Delay { get; }

    public override bool IsRegular => false;

    // By the initial value theorem it is the limit of qβ(q).
    public override double StartDensity
    {
        get
        {
            double Scaled(double q) => q * Transform.At(q).Value.Real;
            double near = Scaled(1e40 / Transform.Mean), far = Scaled(1e80 / Transform.Mean);
            return far > (1 + 1e-9) * near ? double.PositiveInfinity : far < (1 - 1e-9) * near ? 0 : far;
        }
    }

    private protected override Func<double, Estimate> Sampler(Curve curve, double to)
    {
        // The line on which Chernoff's bound on the tail is least keeps the most digits of a light tail.
        double floor = 0.9 * Math.Max(Transform.Abscissa, -160 / to);
        var chernoff = new TailBound(q => q >= floor ? (q, -Transform.At(q).Complement.Real) : (double.NaN, 0), Transform.Mean);
        double shift = floor < 0 && 0.75 * to > Transform.Mean ? chernoff.At(0.75 * to).Shift : 0;
        double height = shift == 0 ? 1 : Math.Min(1, Transform.At(shift).Value.Real * Math.Exp(shift * to / 2));
        Complex Of(Complex q) => Transform.At(q) is var at && curve == Curve.Density
            ? (to > Transform.Mean ? -at.Complement : at.Value)
            : curve == Curve.Tail ? at.Complement / q : at.Remainder / (q * q);
        double scale = curve switch { Curve.Density => 1 / to, Curve.Tail => 1, _ => Transform.Mean };

        // Left of the law's bulk, the density one period on may be any number of times that here.
        double bound = curve == Curve.Density && to <= Transform.Mean ? 10 * scale : 0;
        var transform =
            new KeptTransform(new PointTransform(q => Of(q) is var value ? new(value, 4 * Estimate.Epsilon * value.Size) : default, 6e4));
        var line = new BromwichLine(12 * to, 40, shift);
        return size =>
        {
            var features = new Features { Distance = Math.Min(size, to / 2) };
            Estimate found = Inverter.At(transform, line, size, features, new(1e-16 * scale * height, 1e-15, default));
            found = found.Widened(Math.Exp(-line.Damping) * (bound + 1e3 * Math.Abs(found.Value)));
            return found.Error < 1e-10 * Math.Max(scale, Math.Abs(found.Value)) || size < 1e-100 * Transform.Mean
                ? found with { Error = found.Error + (1e-17 * scale * height) }
                : throw Rough(size);
        };
    }

    private NotComputableException Rough(double size) => new(
        $"The law in lst(…) has an atom or a jump near the size {Require.Show(size + Delay)}, which numeric inversion cannot follow. "
        + "Give it as a mix(…) of smooth laws, each with at most one delay exp(−d·s) as a factor.");
}
