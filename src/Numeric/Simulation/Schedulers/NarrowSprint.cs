using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Doubles = System.Numerics.Vector<double>;

namespace PsSymbolic.Numeric;

/// <summary>
/// The events of a <see cref="SharingSprint"/> with 128-bit or 256-bit vectors, which are too few to hold the jobs. So each job stays in
/// one slot of memory, and the sixteen hexadecimal digits of a word list the slots: the jobs by ascending key from the lowest digit, and
/// then the free ones. A departure rotates the word. An arrival counts the keys below its own, and moves the top digit to that place.
/// </summary>
internal static class NarrowSprint
{
    // One stretch of memory holds the keys, the stamps, the share of the server at each count, and one set lane between clear ones.
    private const int Room = SharingSprint.Room, Stamps = Room, Shares = 2 * Room, SetLane = 3 * Room + 4, Length = SetLane + 4;

    public static bool IsSupported => Vector.IsHardwareAccelerated && Doubles.Count <= 4;

    /// <inheritdoc cref="WideSprint.Events"/>
    public static int Events(
        scoped Span<double> keys, scoped Span<double> stamps, int present, ref double virtualTime, ref BlockState block, int last)
    {
        // A vector that straddles two cache lines is slow to read back.
        Span<double> slots = stackalloc double[Length + 3];
        slots = slots[(int)(Unsafe.ByteOffset(ref slots[0], ref Unsafe.NullRef<double>()) / sizeof(double) & 3)..];
        keys.CopyTo(slots);
        stamps.CopyTo(slots[Stamps..]);
        for (int count = 1; count < Room; count++)
        {
            slots[Shares + count] = 1.0 / count;
        }

        slots[SetLane] = Doubles.AllBitsSet.ToScalar();
        (present, ulong order) = Serve(ref slots[0], present, ref virtualTime, ref block, last);
        for (int i = 0; i < present; i++, order >>= 4)
        {
            (keys[i], stamps[i]) = (slots[(int)order & 15], slots[Stamps + ((int)order & 15)]);
        }

        return present;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (int Present, ulong Order) Serve(ref double slots, nint present, ref double virtualTime, ref BlockState block, nint last)
    {
        // The slices check every index that the loop can reach.
        nint job = block.Job, periods = block.Periods;
        ref double gaps = ref MemoryMarshal.GetReference(block.Gaps[..((int)last + 1)]);
        ref double sizes = ref MemoryMarshal.GetReference(block.Sizes[..((int)last + 1)]);
        ref double sojourn = ref MemoryMarshal.GetReference(block.Finished.Slice(block.FinishedCount, (int)(present + last - job)));
        ref double timeAtLength = ref MemoryMarshal.GetReference(block.TimeAtLength[..Room]);
        Doubles served = new(virtualTime), clock = new(block.Clock), gap = Spread(ref gaps, job);
        Doubles count = new((double)present), first = new(slots);
        ulong order = 0xFEDC_BA98_7654_3210;
        while (job < last && present < Room)
        {
            // In an empty queue the time needed is no number, so the next event is an arrival. Where a job leaves, left is −1.
            Doubles needed = (first - served) * count;
            Doubles leaves = Vector.LessThanOrEqual<double>(needed, gap), busy = Vector.GreaterThan<double>(count, Doubles.Zero);
            Doubles passed = Vector.ConditionalSelect(leaves, needed, gap), now = clock + passed;
            nint left = (nint)Vector.AsVectorInt64(leaves).ToScalar(), free = (nint)(order >> 60);
            Unsafe.Add(ref timeAtLength, present) += passed.ToScalar();
            sojourn = now.ToScalar() - Unsafe.Add(ref slots, Stamps + (nint)(order & 15));
            clock = now & busy;

            // The top slot may still hold the job that has just left. Every other free slot holds infinity, and so will this one if it
            // stays free.
            Doubles advanced = (served & busy) + gap * Spread(ref slots, Shares + present);
            Doubles key = advanced + Spread(ref sizes, job + 1), second = Spread(ref slots, (nint)(order >> 4) & 15);
            int place = 4 * (int)(Vector.LessThanOrEqual(Spread(ref slots, free), key).ToScalar() - Vector.Sum(AtMost(ref slots, key)));
            Write(ref slots, free, Vector.MaxNative(leaves & new Doubles(double.PositiveInfinity), key));
            Unsafe.Add(ref slots, Stamps + free) = clock.ToScalar();
            ulong later = order & (ulong.MaxValue << place), admitted = (order ^ later) | (later << 4) | ((ulong)free << place);
            order = (BitOperations.RotateRight(order, 4) & (ulong)left) | (admitted & ~(ulong)left);
            served = Vector.ConditionalSelect(leaves, first, advanced);
            first = Vector.ConditionalSelect(leaves, second, Vector.MinNative(first, key));
            gap = Vector.ConditionalSelect(leaves, gap - needed, Spread(ref gaps, job + 1));
            count += (leaves & new Doubles(-0.0)) | Doubles.One;
            periods += ((int)present - 1) >>> 31;
            sojourn = ref Unsafe.Subtract(ref sojourn, left);
            job += 1 + left;
            present += left | 1;
        }

        (virtualTime, block.Clock, block.Job, block.Periods) = (served.ToScalar(), clock.ToScalar(), (int)job, (int)periods);
        block.FinishedCount = (int)(Unsafe.ByteOffset(ref block.Finished[0], ref sojourn) / sizeof(double));
        return ((int)present, order);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Spread(ref double values, nint index) => new(Unsafe.Add(ref values, index));

    /// <summary>Lanes that add up to minus the number of keys that are at most <paramref name="key"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> AtMost(ref double keys, Doubles key) =>
        Doubles.Count == 4 ? AtMostInFour(ref keys, key) : AtMostInFour(ref keys, key) + AtMostInFour(ref Unsafe.Add(ref keys, 8), key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> AtMostInFour(ref double keys, Doubles key)
    {
        ref Doubles parts = ref Unsafe.As<double, Doubles>(ref keys);
        return Vector.LessThanOrEqual(parts, key) + Vector.LessThanOrEqual(Unsafe.Add(ref parts, 1), key) +
            (Vector.LessThanOrEqual(Unsafe.Add(ref parts, 2), key) + Vector.LessThanOrEqual(Unsafe.Add(ref parts, 3), key));
    }

    /// <summary>Writes one key by storing the whole vector around it, as a vector that is read after a narrower store must wait.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(ref double slots, nint slot, Doubles key)
    {
        nint lane = slot & (Doubles.Count - 1);
        ref Doubles part = ref Unsafe.As<double, Doubles>(ref Unsafe.Add(ref slots, slot - lane));
        part = Vector.ConditionalSelect(Vector.LoadUnsafe(ref slots, (nuint)(SetLane - lane)), key, part);
    }
}
