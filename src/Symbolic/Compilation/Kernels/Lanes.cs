using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A vector of doubles, of some width. Every operation is exactly rounded lane by lane, so results do not depend on the width.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static virtual bool IsFused => Hardware.HasFusedMultiplyAdd;

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    /// <summary>a·b + c, rounded once if <see cref="IsFused"/> and otherwise twice.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Sqrt(T a);

    static abstract T Abs(T a);

    /// <summary>A mask: all bits set where a &lt; b, and none elsewhere or where either is NaN.</summary>
    static abstract T Less(T a, T b);

    static abstract T LessOrEqual(T a, T b);

    static abstract T Equal(T a, T b);

    static abstract T Select(T mask, T a, T b);

    static abstract T All(double value);

    static abstract T ShiftLeft(T a, int bits);

    static abstract T ShiftRight(T a, int bits);

    static abstract bool IsZero(T a);

    static abstract T Load(double* source);

    static abstract void Store(T a, double* target);
}

/// <summary>512 bits.</summary>
internal readonly unsafe struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    private readonly Vector512<double> _value = value;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a._value + b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a._value - b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a._value * b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a._value / b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => new(a._value & b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => new(a._value | b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a._value ^ b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.FusedMultiplyAdd(a._value, b._value, c._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Abs(WideLanes a) => new(Vector512.Abs(a._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Less(WideLanes a, WideLanes b) => new(Vector512.LessThan<double>(a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes LessOrEqual(WideLanes a, WideLanes b) => new(Vector512.LessThanOrEqual<double>(a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Equal(WideLanes a, WideLanes b) => new(Vector512.Equals<double>(a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Select(WideLanes mask, WideLanes a, WideLanes b) =>
        new(Vector512.ConditionalSelect(mask._value, a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes All(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes ShiftLeft(WideLanes a, int bits) => new((a._value.AsUInt64() << bits).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes ShiftRight(WideLanes a, int bits) => new((a._value.AsUInt64() >> bits).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero(WideLanes a) => a._value == Vector512<double>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(WideLanes a, double* target) => a._value.Store(target);
}

/// <summary>The runtime's own width: 256 or 128 bits, in hardware or not.</summary>
internal readonly unsafe struct NativeLanes(Vector<double> value) : ILanes<NativeLanes>
{
    private readonly Vector<double> _value = value;

    public static int Count => Vector<double>.Count;

    public double First => _value[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator +(NativeLanes a, NativeLanes b) => new(a._value + b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator -(NativeLanes a, NativeLanes b) => new(a._value - b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator *(NativeLanes a, NativeLanes b) => new(a._value * b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator /(NativeLanes a, NativeLanes b) => new(a._value / b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator &(NativeLanes a, NativeLanes b) => new(a._value & b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator |(NativeLanes a, NativeLanes b) => new(a._value | b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator ^(NativeLanes a, NativeLanes b) => new(a._value ^ b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes MultiplyAdd(NativeLanes a, NativeLanes b, NativeLanes c) =>
        new(Hardware.HasFusedMultiplyAdd ? Vector.FusedMultiplyAdd(a._value, b._value, c._value) : (a._value * b._value) + c._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Sqrt(NativeLanes a) => new(Vector.SquareRoot(a._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Abs(NativeLanes a) => new(Vector.Abs(a._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Less(NativeLanes a, NativeLanes b) => new(Vector.LessThan<double>(a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes LessOrEqual(NativeLanes a, NativeLanes b) => new(Vector.LessThanOrEqual<double>(a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Equal(NativeLanes a, NativeLanes b) => new(Vector.Equals<double>(a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Select(NativeLanes mask, NativeLanes a, NativeLanes b) =>
        new(Vector.ConditionalSelect(mask._value, a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes All(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes ShiftLeft(NativeLanes a, int bits) => new(Vector.AsVectorDouble(Vector.AsVectorUInt64(a._value) << bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes ShiftRight(NativeLanes a, int bits) => new(Vector.AsVectorDouble(Vector.AsVectorUInt64(a._value) >> bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero(NativeLanes a) => a._value == Vector<double>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Load(double* source) => new(Vector.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(NativeLanes a, double* target) => a._value.Store(target);
}
