using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A transform that has no inner series or quadrature.</summary>
/// <param name="at">The transform, asked for at ascending nodes.</param>
/// <param name="work">What one value costs.</param>
internal sealed class PointTransform(Func<Complex, TransformTerm> at, double work) : ITransform
{
    public double Work(Nodes nodes) => nodes.Level > 0 ? double.PositiveInfinity : work * nodes.Count;

    public TransformTerm[][] Evaluate(Nodes nodes, CancellationToken cancellation)
    {
        var terms = new TransformTerm[nodes.Count];
        for (int k = 0; k < terms.Length; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            terms[k] = at(nodes[k]);
        }

        return [terms];
    }
}

/// <summary>A transform that keeps its values, so that further times on the same line are cheap. Not safe across threads.</summary>
internal sealed class KeptTransform(ITransform transform) : ITransform
{
    private const int MostKept = 1 << 16;

    private readonly Dictionary<Nodes, TransformTerm[][]?> _kept = [];

    // What is kept still counts as work, so that an answer does not depend on what was asked before.
    public double Work(Nodes nodes) => transform.Work(nodes);

    public TransformTerm[][]? Evaluate(Nodes nodes, CancellationToken cancellation) =>
        _kept.TryGetValue(nodes, out TransformTerm[][]? known) ? known
        : nodes.Count > MostKept ? transform.Evaluate(nodes, cancellation)
        : _kept[nodes] = transform.Evaluate(nodes, cancellation);
}

/// <summary>A weighted sum of the transforms of one function each, none of which declines any nodes.</summary>
internal sealed class TransformSum((double Weight, ITransform Transform)[] parts) : ITransform
{
    public double Work(Nodes nodes) => parts.Sum(part => part.Transform.Work(nodes));

    public TransformTerm[][] Evaluate(Nodes nodes, CancellationToken cancellation)
    {
        var sum = new TransformTerm[nodes.Count];
        foreach ((double weight, ITransform transform) in parts)
        {
            sum = [.. sum.Zip(transform.Evaluate(nodes, cancellation)![0], (total, term) => total + term.Times(weight, weight))];
        }

        return [sum];
    }
}
