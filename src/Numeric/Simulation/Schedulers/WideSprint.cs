using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace PsSymbolic.Numeric;

/// <summary>The events of a <see cref="SharingSprint"/> with 512-bit vectors, in four of which the jobs lie sorted.</summary>
internal static class WideSprint
{
    public static bool IsSupported => Avx512F.IsSupported;

    /// <summary>Serves the <paramref name="present"/> jobs, which ascend by key before and after, and returns their new number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Events(
        scoped Span<double> keys, scoped Span<double> stamps, int present, ref double virtualTime, ref BlockState block, int last)
    {
        Doubles lowKeys = Vector512.Create<double>(keys), highKeys = Vector512.Create<double>(keys[8..]);
        Doubles lowStamps = Vector512.Create<double>(stamps), highStamps = Vector512.Create<double>(stamps[8..]);
        int job = block.Job, finished = block.FinishedCount, periods = block.Periods;
        Span<double> gaps = block.Gaps, sizes = block.Sizes, sojourns = block.Finished, timeAtLength = block.TimeAtLength;
        Doubles served = Vector512.Create(virtualTime), clock = Vector512.Create(block.Clock), gap = Vector512.Create(gaps[job]);
        Doubles count = Vector512.Create((double)present), first = Vector512.Create(keys[0]);

        // The share of the server that each of 0 to 15 jobs gets, looked up by the count.
        Doubles lowShares = (Doubles.One / Doubles.Indices).WithElement(0, 0);
        Doubles highShares = Doubles.One / (Doubles.Indices + Vector512.Create(8.0));
        Vector512<long> index = Vector512.Create((long)present);
        while (job < last && present < SharingSprint.Room)
        {
            // In an empty queue the time needed is no number, so the next event is an arrival.
            Doubles needed = (first - served) * count;
            Doubles leaves = Vector512.LessThanOrEqual(needed, gap), busy = Vector512.GreaterThan(count, Doubles.Zero);
            Doubles passed = Vector512.ConditionalSelect(leaves, needed, gap), now = clock + passed;
            int left = needed.ToScalar() <= gap.ToScalar() ? 1 : 0;
            timeAtLength[present] += passed.ToScalar();
            sojourns[finished] = now.ToScalar() - lowStamps.ToScalar();
            clock = now & busy;

            // Each place past a newcomer takes the job before it, and the first such place takes the newcomer.
            Doubles advanced = (served & busy) + gap * Avx512F.PermuteVar8x64x2(lowShares, index, highShares);
            Doubles key = advanced + Vector512.Create(sizes[job + 1]), second = Vector512.Shuffle(lowKeys, Vector512<long>.One);
            Doubles lowBefore = Raised(key, lowKeys), highBefore = Raised(lowKeys, highKeys);
            Doubles lowPlaced = Placed(key, lowKeys, lowBefore, clock, lowStamps, Raised(clock, lowStamps));
            Doubles highPlaced = Placed(key, highKeys, highBefore, clock, highStamps, Raised(lowStamps, highStamps));
            lowStamps = Vector512.ConditionalSelect(leaves, Lowered(lowStamps, highStamps), lowPlaced);
            highStamps = Vector512.ConditionalSelect(leaves, Lowered(highStamps, highStamps), highPlaced);
            lowKeys = Vector512.ConditionalSelect(leaves, Lowered(lowKeys, highKeys), Between(lowBefore, key, lowKeys));
            highKeys = Vector512.ConditionalSelect(
                leaves, Lowered(highKeys, Vector512.Create(double.PositiveInfinity)), Between(highBefore, key, highKeys));
            served = Vector512.ConditionalSelect(leaves, first, advanced);
            first = Vector512.ConditionalSelect(leaves, second, Vector512.MinNative(first, key));
            gap = Vector512.ConditionalSelect(leaves, gap - needed, Vector512.Create(gaps[job + 1]));
            count += Vector512.ConditionalSelect(leaves, -Doubles.One, Doubles.One);
            index += leaves.AsInt64() | Vector512<long>.One;
            periods += (present - 1) >>> 31;
            finished += left;
            job += 1 - left;
            present += 1 - 2 * left;
        }

        lowKeys.CopyTo(keys);
        highKeys.CopyTo(keys[8..]);
        lowStamps.CopyTo(stamps);
        highStamps.CopyTo(stamps[8..]);
        (virtualTime, block.Clock) = (served.ToScalar(), clock.ToScalar());
        (block.Job, block.FinishedCount, block.Periods) = (job, finished, periods);
        return present;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Between(Doubles low, Doubles value, Doubles high) => Vector512.MinNative(high, Vector512.MaxNative(low, value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Placed(Doubles key, Doubles keys, Doubles keysBefore, Doubles stamp, Doubles stamps, Doubles stampsBefore) =>
        Vector512.ConditionalSelect(
            Vector512.LessThan(key, keys), Vector512.ConditionalSelect(Vector512.LessThan(key, keysBefore), stampsBefore, stamp), stamps);

    /// <summary><paramref name="high"/> moved up one place, with the last of <paramref name="low"/> below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Raised(Doubles low, Doubles high) => Avx512F.AlignRight64(high.AsInt64(), low.AsInt64(), 7).AsDouble();

    /// <summary><paramref name="low"/> moved down one place, with the first of <paramref name="high"/> above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Lowered(Doubles low, Doubles high) => Avx512F.AlignRight64(high.AsInt64(), low.AsInt64(), 1).AsDouble();
}
