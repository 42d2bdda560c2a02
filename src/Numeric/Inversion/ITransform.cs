using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A transform at one point.</summary>
/// <param name="Value">Its value.</param>
/// <param name="RoundOff">A bound on the part of its error that changes wildly from point to point.</param>
/// <param name="Change">
/// How far an inner series or quadrature moves the value when it is made coarser. That is itself the transform of a function, so it is
/// inverted like the value and keeps its size, where a bound on its modulus would be magnified.
/// </param>
/// <param name="CrossChange">A second such measure, for a first that may vanish by chance at all times.</param>
internal readonly record struct TransformTerm(Complex Value, double RoundOff, Complex Change = default, Complex CrossChange = default)
{
    public static TransformTerm operator +(in TransformTerm a, in TransformTerm b) =>
        new(a.Value + b.Value, a.RoundOff + b.RoundOff, a.Change + b.Change, a.CrossChange + b.CrossChange);

    /// <summary>The term of the conjugate point.</summary>
    public TransformTerm Conjugate => new(Complex.Conjugate(Value), RoundOff, Complex.Conjugate(Change), Complex.Conjugate(CrossChange));

    /// <summary>The term times a factor whose modulus is at most <paramref name="size"/>.</summary>
    public TransformTerm Times(Complex factor, double size) => new(factor * Value, size * RoundOff, factor * Change, factor * CrossChange);
}

/// <summary>Neighbouring nodes of a line, and how finely a transform is to be computed there.</summary>
/// <param name="Line">The line.</param>
/// <param name="First">The index of the first node, 0 or more.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Frequency">The highest angular frequency that counts in the series that these nodes are part of.</param>
/// <param name="Level">0 at first; each further level doubles any inner series or quadrature.</param>
internal readonly record struct Nodes(BromwichLine Line, long First, int Count, double Frequency, int Level)
{
    public Complex this[int k] => Line[First + k];
}

/// <summary>The Laplace transforms of one real function of time, or of several that are cheapest to evaluate together.</summary>
internal interface ITransform
{
    /// <summary>About what <see cref="Evaluate"/> would cost, in the steps of <see cref="Goal.Work"/>; infinite if it cannot be had.</summary>
    double Work(Nodes nodes);

    /// <summary>The terms of each function at the nodes, or null if they turn out to cost too much.</summary>
    TransformTerm[][]? Evaluate(Nodes nodes, CancellationToken cancellation);
}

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
