using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>The running sums of a Fourier series in u, for one s in each lane.</summary>
/// <param name="Rest">The filtered sum.</param>
/// <param name="Upper">The windowed sum above the real axis.</param>
/// <param name="Lower">The same below it.</param>
/// <param name="Size">The sum of the terms' sizes, which scales the round-off.</param>
internal readonly record struct RemainderSums(ComplexVector Rest, ComplexVector Upper, ComplexVector Lower, Vector<double> Size)
{
    /// <summary>The sums with the terms of one more node and its mirror image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RemainderSums Plus(ComplexVector above, ComplexVector below, Vector<double> size, Complex phase, double weight, double window)
    {
        var turn = new ComplexVector(phase);
        (above, below) = (above * turn, below * turn.Conjugate);
        return new(Rest + (above + below) * weight, Upper + above * window, Lower + below * window, Size + size * weight);
    }
}
