using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// Sums Fourier series at all points of an even grid, one series in each vector lane, by a fast transform. MathNet's takes
/// unreduced angles, whose round-off an inversion would magnify. Not safe across threads.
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
        int length = 1;
        if (BitOperations.Log2((uint)cells.Length) % 2 == 1)
        {
            for (int k = 0; k < cells.Length; k += 2)
            {
                (cells[k], cells[k + 1]) = (cells[k] + cells[k + 1], cells[k] - cells[k + 1]);
            }

            length = 2;
        }

        // Two radix-2 stages in one pass, which halves the traffic to memory.
        for (; length < cells.Length; length *= 4)
        {
            int stride = cells.Length / (2 * length);
            for (int start = 0; start < cells.Length; start += 4 * length)
            {
                for (int k = 0, i = start; k < length; k++, i++)
                {
                    ComplexVector once = new(_turns[k * stride]), twice = new(_turns[2 * k * stride]);
                    ComplexVector a = cells[i], b = cells[i + length] * twice, c = cells[i + 2 * length], d = cells[i + 3 * length] * twice;
                    ComplexVector sum = a + b, difference = a - b, upper = (c + d) * once, lower = (c - d) * once;
                    var turned = new ComplexVector(-lower.Imaginary, lower.Real);
                    cells[i] = sum + upper;
                    cells[i + length] = difference + turned;
                    cells[i + 2 * length] = sum - upper;
                    cells[i + 3 * length] = difference - turned;
                }
            }
        }
    }
}
