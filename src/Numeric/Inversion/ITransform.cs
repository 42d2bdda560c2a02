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

/// <summary>The nodes of one series, ascending above the real axis, and how finely a transform is to be computed there.</summary>
/// <param name="Line">Their line.</param>
/// <param name="Band">How many lie next to the real axis, and on each side of each further harmonic.</param>
/// <param name="Frequency">The highest angular frequency that counts in the series.</param>
/// <param name="Level">0 at first; each further level doubles any inner series or quadrature.</param>
/// <param name="Reach">The number of harmonics, for a series that is folded onto a lattice.</param>
/// <param name="Stride">The number of the line's nodes from one harmonic to the next.</param>
internal readonly record struct Nodes(BromwichLine Line, int Band, double Frequency, int Level = 0, int Reach = 0, long Stride = 0)
{
    public int Count => (2 * Reach + 1) * Band;

    public Complex this[int k] => Line[Index(k)];

    /// <summary>The place of a node on the line.</summary>
    public long Index(int k) => k < Band ? k : (k + Band) / (2 * Band) * Stride + (k + Band) % (2 * Band) - Band;

    public Complex[] ToArray()
    {
        var all = new Complex[Count];
        for (int k = 0; k < all.Length; k++)
        {
            all[k] = this[k];
        }

        return all;
    }
}

/// <summary>The Laplace transforms of one real function of time, or of several that are cheapest to evaluate together.</summary>
internal interface ITransform
{
    /// <summary>About what the nodes would cost, in the steps of <see cref="Goal.Work"/>; infinite if they cannot be had.</summary>
    double Work(Nodes nodes);

    /// <summary>The terms of each function at the nodes, or null if they turn out to cost too much.</summary>
    TransformTerm[][]? Evaluate(Nodes nodes, CancellationToken cancellation);
}
