using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// The times that one batch has seen, in constant memory: their sums, a histogram with 512 bins an octave, exact counts
/// between the times at which tails were asked for, and the first few times themselves.
/// </summary>
/// <param name="thresholds">The times of the exact tails, ascending.</param>
internal sealed class TimeTally(double[] thresholds)
{
    public const int OctaveBits = 9, BinsPerOctave = 1 << OctaveBits, Octaves = 2048;

    /// <summary>A time is shrunk by this before it is counted, so that round-off cannot lift an atom at t into P(V &gt; t).</summary>
    public const double Shrink = 1 - 1e-10;

    private const int MostKept = 256;

    private readonly List<double> _kept = [];
    private readonly long[]?[] _octaves = new long[]?[Octaves];
    private readonly long[] _betweenThresholds = new long[thresholds.Length + 1];

    public long Count { get; private set; }

    /// <summary>How many of <see cref="Count"/> never ended. They are in no sum and no bin.</summary>
    public long Endless { get; private set; }

    public double Sum { get; private set; }

    public double Squares { get; private set; }

    /// <summary>The first times seen. One that recurs among them is an atom, which a bin would smear.</summary>
    public IReadOnlyList<double> Kept => _kept;

    /// <summary>The bin of a time: the leading bits of its double.</summary>
    public static int BinOf(double time) => (int)((BitConverter.DoubleToInt64Bits(time) & long.MaxValue) >> (52 - OctaveBits));

    public static double StartOf(int bin) => BitConverter.Int64BitsToDouble((long)bin << (52 - OctaveBits));

    public void Add(ReadOnlySpan<double> times)
    {
        double sum = 0, squares = 0;
        for (int i = 0; (i = AddToKnownOctaves(times, i, ref sum, ref squares)) < times.Length;)
        {
            _octaves[BinOf(times[i] * Shrink) >> OctaveBits] = new long[BinsPerOctave];
        }

        if (thresholds.Length > 0)
        {
            foreach (double time in times)
            {
                int found = Array.BinarySearch(thresholds, time * Shrink);
                _betweenThresholds[found < 0 ? ~found : found]++;
            }
        }

        if (_kept.Count < MostKept)
        {
            _kept.AddRange(times[..Math.Min(times.Length, MostKept - _kept.Count)]);
        }

        Count += times.Length;
        Sum += sum;
        Squares += squares;
    }

    public void Add(double time)
    {
        if (double.IsPositiveInfinity(time))
        {
            Count++;
            Endless++;
        }
        else
        {
            Add(new ReadOnlySpan<double>(in time));
        }
    }

    /// <summary>The counts of one octave's bins, empty if it has none.</summary>
    public ReadOnlySpan<long> Octave(int octave) => _octaves[octave];

    public long InBin(int bin) => _octaves[bin >> OctaveBits]?[bin & (BinsPerOctave - 1)] ?? 0;

    /// <summary>How many times lie in the bins after <paramref name="bin"/>.</summary>
    public long AfterBin(int bin)
    {
        long count = Endless;
        for (int octave = bin >> OctaveBits, first = (bin & (BinsPerOctave - 1)) + 1; octave < Octaves; octave++, first = 0)
        {
            ReadOnlySpan<long> counts = Octave(octave);
            for (int i = first; i < counts.Length; i++)
            {
                count += counts[i];
            }
        }

        return count;
    }

    /// <summary>How many times exceed <paramref name="time"/>, if it is one of the thresholds.</summary>
    public long? Exceeding(double time) =>
        Array.BinarySearch(thresholds, time) is >= 0 and int found ? Endless + _betweenThresholds.Skip(found + 1).Sum() : null;

    /// <summary>
    /// Counts the times from <paramref name="start"/> up to the first whose octave has no bins yet, and returns its index. The loop calls
    /// nothing, so that the sums stay in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int AddToKnownOctaves(ReadOnlySpan<double> times, int start, ref double sum, ref double squares)
    {
        (long[]?[] known, double first, double second, int i) = (_octaves, sum, squares, start);
        for (; (uint)i < (uint)times.Length; i++)
        {
            double time = times[i];
            int bin = BinOf(time * Shrink);
            if (known[bin >> OctaveBits] is not long[] counts)
            {
                break;
            }

            counts[bin & (BinsPerOctave - 1)]++;
            first += time;
            second += time * time;
        }

        (sum, squares) = (first, second);
        return i;
    }
}
