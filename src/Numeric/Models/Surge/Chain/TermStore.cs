using System.Runtime.InteropServices;

namespace PsSymbolic.Numeric;

/// <summary>Rows of numbers that each start on a cache line, since a wide vector that straddles two costs twice as much.</summary>
internal sealed class TermStore
{
    private const int Line = 8;

    private readonly double[] _numbers;
    private readonly int _first;

    public TermStore(int count, int length)
    {
        // Rows that lie a multiple of 4 KB apart would compete for the same few places in the cache.
        (Count, Length) = (count, ((length + Line - 1) / Line | 1) * Line);
        _numbers = GC.AllocateArray<double>(count * Length + Line, pinned: true);
        _first = (int)(-(long)Marshal.UnsafeAddrOfPinnedArrayElement(_numbers, 0) / sizeof(double) & (Line - 1));
    }

    public int Count { get; }

    public int Length { get; }

    public Span<double> this[int row] => _numbers.AsSpan(_first + row * Length, Length);
}
