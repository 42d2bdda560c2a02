using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// Sums Fourier series at all points of an even grid, one series in each vector lane, by a radix-2 fast transform.
/// Not safe across threads.
/// </summary>
internal sealed class LaneFourierTransform
{
    private readonly ComplexVector[] _cells;
    private readonly Complex[] _turns;
    private readonly int[] _reversed;

    /// <param name="size">The number of grid points in a period: a power of two.</param>
    public LaneFourierTransform(int size)
    {
        _cells = new ComplexVector[size];
        _turns = new Complex[size];
        _reversed = new int[size];
        for (int j = 0; j < size; j++)
        {
            _turns[j] = FourierSum.Turn(j, 0.5 / size);
            _reversed[j] = (_reversed[j >> 1] >> 1) | ((j & 1) * (size >> 1));
        }
    }

    /// <summary>After <see cref="Run"/>: Σ term(k) exp(2πi (k + ½) j/size), the series on a <see cref="BromwichLine"/>.</summary>
    public ComplexVector this[int j]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _cells[j] * new ComplexVector(_turns[j]);
    }

    public void Clear() => Array.Clear(_cells);

    /// <summary>Adds the term of any index, negative or past the size too: on the grid those fold exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int k, ComplexVector term) => _cells[_reversed[k & (_cells.Length - 1)]] += term;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        ComplexVector[] cells = _cells;
        for (int half = 1; half < cells.Length; half *= 2)
        {
            int stride = cells.Length / half;
            for (int start = 0; start < cells.Length; start += 2 * half)
            {
                for (int k = 0; k < half; k++)
                {
                    ComplexVector even = cells[start + k], odd = cells[start + k + half] * new ComplexVector(_turns[k * stride]);
                    cells[start + k] = even + odd;
                    cells[start + k + half] = even - odd;
                }
            }
        }
    }
}
