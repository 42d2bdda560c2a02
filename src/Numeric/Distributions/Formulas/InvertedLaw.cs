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
        double shift = Saddle(0.75 * to), height = Math.Min(1, Chernoff(shift, to / 2));
        Complex Of(Complex q) => Transform.At(q) is var at && curve == Curve.Density
            ? (to > Transform.Mean ? -at.Complement : at.Value)
            : curve == Curve.Tail ? at.Complement / q : at.Remainder / (q * q);
        double scale = curve switch { Curve.Density => 1 / to, Curve.Tail => 1, _ => Transform.Mean };

        // Left of the law's bulk, the density one period on may be any number of times that here.
        double bound = curve == Curve.Density && to <= Transform.Mean ? 10 * scale : 0;
        var series =
            new FourierSeries(new(8 * to, 40, shift), Of, 4 * Estimate.Epsilon) { MostTerms = 1 << 14, Bound = bound, Growth = 1e3 };
        return size =>
        {
            Estimate found = series.Invert(size, 1e-16 * scale * height, 1e-15, frequency: 60 / to);
            return found.Error < 1e-10 * Math.Max(scale, Math.Abs(found.Value)) || size < 1e-100 * Transform.Mean
                ? found with { Error = found.Error + (1e-17 * scale * height) }
                : throw Rough(size);
        };
    }

    private double Chernoff(double shift, double size) => shift == 0 ? 1 : Transform.At(shift).Value.Real * Math.Exp(shift * size);

    // The line on which Chernoff's bound on the tail is about least keeps the most digits of a light tail.
    private double Saddle(double size) => size < Transform.Mean
        ? 0
        : Enumerable.Range(0, 10).Select(tenths => Math.Max(Transform.Abscissa, -120 / size) * tenths / 10)
            .MinBy(shift => Chernoff(shift, size));

    private NotComputableException Rough(double size) => new(
        $"The law in lst(…) has an atom or a jump near the size {Require.Show(size + Delay)}, which numeric inversion cannot follow. "
        + "Give it as a mix(…) of smooth laws, each with at most one delay exp(−d·s) as a factor.");
}
