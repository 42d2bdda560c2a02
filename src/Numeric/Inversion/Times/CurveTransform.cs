using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The transform of a tail or a density, from 1 − E exp(−sT). A constant in a transform is an atom at time 0, which a
/// series all but ignores, so the density takes the one that makes its last terms small.
/// </summary>
internal sealed class CurveTransform(ITransform complement, Curve curve) : ITransform
{
    public double Work(Nodes nodes) => complement.Work(nodes);

    public TransformTerm[][]? Evaluate(Nodes nodes, CancellationToken cancellation)
    {
        if (complement.Evaluate(nodes, cancellation) is not [var own])
        {
            return null;
        }

        // 1/s is scaled so that no square leaves the range of a double.
        var terms = new TransformTerm[own.Length];
        double spacing = nodes.Line.Spacing, real = nodes.Line.Abscissa / spacing;
        for (int k = 0; k < terms.Length; k++)
        {
            double imaginary = nodes.Index(k) + 0.5, norm = real * real + imaginary * imaginary, scale = 1 / (norm * spacing);
            terms[k] = curve == Curve.Tail
                ? own[k].Times(new Complex(real * scale, -imaginary * scale), Math.Sqrt(norm) * scale)
                : (own[k] with { Value = own[k].Value - own[^1].Value.Real }).Times(-1, 1);
        }

        return [terms];
    }
}
