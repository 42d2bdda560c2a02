using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A sum of products of long integers, added up in place: <see cref="BigInteger"/> would allocate twice for each. Magnitudes are arrays
/// of 64-bit limbs, lowest first.
/// </summary>
internal struct WideSum
{
    private ulong[]? _positive;
    private ulong[]? _negative;

    public readonly BigInteger Value => Join(_positive) - Join(_negative);

    /// <summary>The magnitude of a number.</summary>
    public static ulong[] Limbs(BigInteger value)
    {
        value = BigInteger.Abs(value);
        var limbs = new ulong[(value.GetBitLength() + 63) / 64];
        value.TryWriteBytes(MemoryMarshal.AsBytes(limbs.AsSpan()), out _, isUnsigned: true);
        return limbs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(ulong[] a, ulong[] b, bool isNegative)
    {
        ref ulong[]? sum = ref isNegative ? ref _negative : ref _positive;
        (a, b) = a.Length <= b.Length ? (a, b) : (b, a);

        // A spare limb takes the carries of any number of products.
        if (sum is null || sum.Length <= a.Length + b.Length)
        {
            Array.Resize(ref sum, a.Length + b.Length + 2);
        }

        for (int i = 0; i < a.Length; i++)
        {
            Span<ulong> row = sum.AsSpan(i, b.Length);
            ulong factor = a[i], carry = 0;
            for (int j = 0; j < row.Length; j++)
            {
                ulong high = Math.BigMul(factor, b[j], out ulong low), part = low + row[j], total = part + carry;
                carry = high + (part < low ? 1UL : 0) + (total < part ? 1UL : 0);
                row[j] = total;
            }

            for (int j = i + b.Length; carry != 0; j++)
            {
                sum[j] += carry;
                carry = sum[j] < carry ? 1UL : 0;
            }
        }
    }

    private static BigInteger Join(ulong[]? limbs) =>
        limbs is null ? BigInteger.Zero : new(MemoryMarshal.AsBytes(limbs.AsSpan()), isUnsigned: true);
}
