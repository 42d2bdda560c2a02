using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary><paramref name="mass"/> less a part of one job's transform, from the expansions of its components.</summary>
internal sealed class GivenSizeTransform(ExpanderChoice sources, ExpanderKind kind, TransformPart part, double mass) : ITransform
{
    private const int Batch = 128;

    /// <summary>The largest modulus of the part at the first nodes, or 1.</summary>
    public double Largest { get; private set; } = 1;

    public double Work(Nodes nodes) => sources.InnerTerms(kind, Frequency(nodes), 2 * nodes.Level) switch
    {
        > ExpanderChoice.MostInnerTerms => double.PositiveInfinity,
        0 => 100.0 * nodes.Count,
        var inner => (1500 + (kind == ExpanderKind.Shifted ? 20.0 : 8.0) * inner) * nodes.Count,
    };

    public TransformTerm[][] Evaluate(Nodes nodes, CancellationToken cancellation)
    {
        Expanders expansions = sources.For(kind, Frequency(nodes), 2 * nodes.Level, cancellation);
        var terms = new TransformTerm[nodes.Count];
        int width = Math.Min(Batch, terms.Length);
        Span<Complex> s = stackalloc Complex[width];
        Span<PoleExpansion> main =
            stackalloc PoleExpansion[width], others = stackalloc PoleExpansion[expansions.Others is null ? 1 : width];
        Span<RemainderChange> mainChanges = stackalloc RemainderChange[expansions.InnerTerms > 0 ? width : 0];
        Span<RemainderChange> otherChanges = stackalloc RemainderChange[mainChanges.Length];
        for (int start = 0; start < terms.Length; start += width)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = Math.Min(width, terms.Length - start);
            for (int k = 0; k < length; k++)
            {
                s[k] = nodes[start + k];
            }

            expansions.Main.Evaluate(s[..length], main, mainChanges);
            expansions.Others?.Evaluate(s[..length], others, otherChanges);
            for (int k = 0; k < length; k++)
            {
                ref PoleExpansion other = ref others[expansions.Others is null ? 0 : k];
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
    private double Frequency(Nodes nodes) => nodes.Reach > 0 ? nodes.Frequency : (kind == ExpanderKind.Shifted ? 2 : 1.4) * nodes.Frequency;

    private Complex Moved(Complex s, in PoleExpansion main, Complex mainChange, in PoleExpansion others, Complex otherChange) =>
        part(s, main with { Remainder = main.Remainder + mainChange }, others with { Remainder = others.Remainder + otherChange }).Value;
}
