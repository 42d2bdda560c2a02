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

    private protected override Func<double, Estimate> Sampler(Curve curve, double to)
    {
        // A line halfway to the first singularity keeps more digits of a light tail.
        double shift = to > 4 * Transform.Mean ? Math.Max(0.5 * Transform.Abscissa, -100 / to) : 0;
        Complex Of(Complex q) => Transform.At(q) is var at && curve == Curve.Density
            ? (to > Transform.Mean ? -at.Complement : at.Value)
            : curve == Curve.Tail ? at.Complement / q : at.Remainder / (q * q);
        var series = new FourierSeries(new(8 * to, 34, shift), Of, 4 * Estimate.Epsilon) { MostTerms = 1 << 14, Bound = 0, Growth = 1e3 };
        double scale = curve switch { Curve.Density => 1 / to, Curve.Tail => 1, _ => Transform.Mean };
        return size =>
        {
            Estimate found = series.Invert(size, 1e-16 * scale, 1e-15, frequency: 60 / to);
            return found.Error < 1e-10 * Math.Max(scale, Math.Abs(found.Value)) || size < 1e-100 * Transform.Mean
                ? found with { Error = found.Error + (1e-17 * scale) }
                : throw Rough(size);
        };
    }

    private NotComputableException Rough(double size) => new(
        $"The law in lst(…) has an atom or a jump near the size {Require.Show(size + Delay)}, which numeric inversion cannot follow. "
        + "Give it as a mix(…) of smooth laws, each with at most one delay exp(−d·s) as a factor.");
}
