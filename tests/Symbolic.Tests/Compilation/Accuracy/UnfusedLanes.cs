namespace PsSymbolic.Symbolic.Tests;

/// <summary>One lane with no fused multiply-add, which takes a kernel down the path of a default NativeAOT build.</summary>
internal readonly unsafe struct UnfusedLanes(double value) : ILanes<UnfusedLanes>
{
    private readonly double value = value;

    public static int Count => 1;

    public static bool IsFused => false;

    private ulong Bits => BitConverter.DoubleToUInt64Bits(value);

    public static UnfusedLanes operator +(UnfusedLanes a, UnfusedLanes b) => new(a.value + b.value);

    public static UnfusedLanes operator -(UnfusedLanes a, UnfusedLanes b) => new(a.value - b.value);

    public static UnfusedLanes operator *(UnfusedLanes a, UnfusedLanes b) => new(a.value * b.value);

    public static UnfusedLanes operator /(UnfusedLanes a, UnfusedLanes b) => new(a.value / b.value);

    public static UnfusedLanes operator &(UnfusedLanes a, UnfusedLanes b) => Of(a.Bits & b.Bits);

    public static UnfusedLanes operator |(UnfusedLanes a, UnfusedLanes b) => Of(a.Bits | b.Bits);

    public static UnfusedLanes operator ^(UnfusedLanes a, UnfusedLanes b) => Of(a.Bits ^ b.Bits);

    public static UnfusedLanes MultiplyAdd(UnfusedLanes a, UnfusedLanes b, UnfusedLanes c) => (a * b) + c;

    public static UnfusedLanes Sqrt(UnfusedLanes a) => new(Math.Sqrt(a.value));

    public static UnfusedLanes Abs(UnfusedLanes a) => new(Math.Abs(a.value));

    public static UnfusedLanes Less(UnfusedLanes a, UnfusedLanes b) => Mask(a.value < b.value);

    public static UnfusedLanes LessOrEqual(UnfusedLanes a, UnfusedLanes b) => Mask(a.value <= b.value);

    public static UnfusedLanes Equal(UnfusedLanes a, UnfusedLanes b) => Mask(a.value == b.value);

    public static UnfusedLanes Select(UnfusedLanes mask, UnfusedLanes a, UnfusedLanes b) => mask.Bits != 0 ? a : b;

    public static UnfusedLanes All(double value) => new(value);

    public static UnfusedLanes ShiftLeft(UnfusedLanes a, int bits) => Of(a.Bits << bits);

    public static UnfusedLanes ShiftRight(UnfusedLanes a, int bits) => Of(a.Bits >> bits);

    public static bool IsZero(UnfusedLanes a) => a.value == 0;

    public static UnfusedLanes Load(double* source) => new(*source);

    public static void Store(UnfusedLanes a, double* target) => *target = a.value;

    private static UnfusedLanes Of(ulong bits) => new(BitConverter.UInt64BitsToDouble(bits));

    private static UnfusedLanes Mask(bool holds) => Of(holds ? ulong.MaxValue : 0);
}
