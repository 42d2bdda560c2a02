using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary><paramref name="mass"/> less a part of one job's transform, from the splits of its components.</summary>
internal sealed class SplitTransform(SizedSources sources, SourceKind kind, TransformPart part, double mass) : ITransform
{
    private const int Batch = 128;

    /// <summary>The largest modulus of the part at the first nodes, or 1.</summary>
    public double Largest { get; private set; } = 1;

    public double Work(Nodes nodes) => sources.InnerTerms(kind, Frequency(nodes), 2 * nodes.Level) switch
    {
        > SizedSources.MostInnerTerms => double.PositiveInfinity,
        0 => 100.0 * nodes.Count,
        var inner => (1500 + 6.0 * inner) * nodes.Count,
    };

    public TransformTerm[][] Evaluate(Nodes nodes, CancellationToken cancellation)
    {
        SplitSources splits = sources.For(kind, Frequency(nodes), 2 * nodes.Level, cancellation);
        var terms = new TransformTerm[nodes.Count];
        int width = Math.Min(Batch, terms.Length);
        Span<Complex> s = stackalloc Complex[width];
        Span<Split> main = stackalloc Split[width], others = stackalloc Split[splits.Others is null ? 1 : width];
        Span<RestChange> mainChanges = stackalloc RestChange[splits.InnerTerms > 0 ? width : 0];
        Span<RestChange> otherChanges = stackalloc RestChange[mainChanges.Length];
        for (int start = 0; start < terms.Length; start += width)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = Math.Min(width, terms.Length - start);
            for (int k = 0; k < length; k++)
            {
                s[k] = nodes[start + k];
            }

            splits.Main.Evaluate(s[..length], main, mainChanges);
            splits.Others?.Evaluate(s[..length], others, otherChanges);
            for (int k = 0; k < length; k++)
            {
                ref Split other = ref others[splits.Others is null ? 0 : k];
                (Complex value, double error) = part(s[k], main[k], other);
                Largest = start + k < 16 && value.Size > Largest ? value.Size : Largest;
                terms[start + k] = mainChanges.IsEmpty ? new(mass - value, error + Estimate.Epsilon / 2 * mass) : new(
                    mass - value,
                    error + Estimate.Epsilon / 2 * mass,
                    Moved(s[k], main[k], mainChanges[k].InPhase, other, otherChanges[k].InPhase) - value,
                    Moved(s[k], main[k], mainChanges[k].InQuadrature, other, otherChanges[k].InQuadrature) - value);
            }
        }

        return [terms];
    }

    // The series in u follows the terms that have any weight. On a shifted line it must pass them all.
    private double Frequency(Nodes nodes) => nodes.Reach > 0 ? nodes.Frequency : (kind == SourceKind.Shifted ? 2 : 1.4) * nodes.Frequency;

    private Complex Moved(Complex s, in Split main, Complex mainChange, in Split others, Complex otherChange) =>
        part(s, main with { Rest = main.Rest + mainChange }, others with { Rest = others.Rest + otherChange }).Value;
}
