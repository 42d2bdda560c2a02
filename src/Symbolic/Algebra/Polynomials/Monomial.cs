using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A product of powers of numbered variables, packed four to a word, so that a product is a sum of words and the lexicographic
/// order is that of the words. The top bit of each 16-bit field stays clear and catches overflow and borrow.
/// </summary>
internal readonly struct Monomial : IEquatable<Monomial>, IComparable<Monomial>
{
    public const int MostExponent = 0x7FFF;
    private const ulong Guards = 0x8000_8000_8000_8000;

    private readonly ulong _first;
    private readonly ulong _second;

    // The words of variables 8 and up, without trailing zeros; null when there are none.
    private readonly ulong[]? _rest;

    private Monomial(ulong first, ulong second, ulong[]? rest) => (_first, _second, _rest) = (first, second, rest);

    private enum Operation
    {
        Add,
        Subtract,
        Max,
        Min,
    }

    public bool IsOne => (_first | _second) == 0 && _rest is null;

    /// <summary>A bound on the numbers of the variables present.</summary>
    public int Width => _rest is not null ? 8 + (4 * _rest.Length) : _second != 0 ? 8 : 4;

    public int TotalDegree
    {
        get
        {
            int total = 0;
            for (int variable = Width - 1; variable >= 0; variable--)
            {
                total += this[variable];
            }

            return total;
        }
    }

    public int this[int variable]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (int)(Word(variable >> 2) >> Shift(variable)) & 0xFFFF;
    }

    public static Monomial Of(int variable, long exponent = 1)
    {
        ulong word = exponent <= MostExponent ? (ulong)exponent << Shift(variable) : throw TooHigh();
        if (variable < 8 || exponent == 0)
        {
            return variable < 4 ? new(word, 0, null) : new(0, word, null);
        }

        var rest = new ulong[(variable >> 2) - 1];
        rest[^1] = word;
        return new(0, 0, rest);
    }

    public static LimitExceededException TooHigh() => new($"A power in the formula is past the limit of {MostExponent} on exponents.");

    /// <summary>The product. The caller rules out overflow with <see cref="CheckProduct"/> on the highest degrees.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Monomial operator *(in Monomial a, in Monomial b) =>
        new(a._first + b._first, a._second + b._second, a._rest is null ? b._rest : Combine(a._rest, b._rest, Operation.Add));

    public static Monomial operator /(in Monomial a, in Monomial b) =>
        new(a._first - b._first, a._second - b._second, b._rest is null ? a._rest : Combine(a._rest, b._rest, Operation.Subtract));

    public static Monomial Max(in Monomial a, in Monomial b) =>
        new(Max(a._first, b._first), Max(a._second, b._second), a._rest is null ? b._rest : Combine(a._rest, b._rest, Operation.Max));

    public static Monomial Min(in Monomial a, in Monomial b) =>
        new(Min(a._first, b._first), Min(a._second, b._second), a._rest is null ? null : Combine(a._rest, b._rest, Operation.Min));

    public static void CheckProduct(in Monomial a, in Monomial b)
    {
        Monomial product = a * b;
        for (int word = 0; word < product.Width / 4; word++)
        {
            if ((product.Word(word) & Guards) != 0)
            {
                throw TooHigh();
            }
        }
    }

    public bool Divides(in Monomial other)
    {
        for (int word = 0; word < Width / 4; word++)
        {
            if ((((other.Word(word) | Guards) - Word(word)) & Guards) != Guards)
            {
                return false;
            }
        }

        return true;
    }

    public Monomial Without(int variable) => this / Of(variable, this[variable]);

    /// <summary>The part of this monomial in the given variables.</summary>
    public Monomial Only(ReadOnlySpan<int> variables)
    {
        Monomial part = default;
        foreach (int variable in variables)
        {
            part *= Of(variable, this[variable]);
        }

        return part;
    }

    public int[] Variables()
    {
        Span<int> found = stackalloc int[Width];
        int count = 0;
        for (int variable = 0; variable < found.Length; variable++)
        {
            if (this[variable] != 0)
            {
                found[count++] = variable;
            }
        }

        return found[..count].ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(Monomial other) =>
        _first == other._first && _second == other._second && (_rest == other._rest || CompareRest(_rest, other._rest) == 0);

    public override bool Equals(object? obj) => obj is Monomial other && Equals(other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override int GetHashCode()
    {
        ulong hash = _first + (_second * 0xC2B2_AE3D_27D4_EB4F) + (_rest is null ? 0 : HashRest(_rest));
        return (int)(((hash ^ (hash >> 29)) * 0x9E37_79B9_7F4A_7C15) >> 33);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CompareTo(Monomial other) =>
        _first != other._first ? (_first < other._first ? -1 : 1)
        : _second != other._second ? (_second < other._second ? -1 : 1)
        : CompareRest(_rest, other._rest);

    private static int CompareRest(ulong[]? a, ulong[]? b) => a == b ? 0 : a.AsSpan().SequenceCompareTo(b);

    private static ulong HashRest(ulong[] rest)
    {
        ulong hash = 0;
        foreach (ulong word in rest)
        {
            hash = (hash ^ (hash >> 31) ^ word) * 0xD6E8_FEB8_6659_FD93;
        }

        return hash;
    }

    private static int Shift(int variable) => 48 - (16 * (variable & 3));

    private static ulong Max(ulong a, ulong b)
    {
        ulong notLess = ((a | Guards) - b) & Guards;
        ulong mask = notLess - (notLess >> 15);
        return (a & mask) | (b & ~mask);
    }

    private static ulong Min(ulong a, ulong b) => a + b - Max(a, b);

    private static ulong[]? Combine(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, Operation operation)
    {
        Span<ulong> words = stackalloc ulong[Math.Max(a.Length, b.Length)];
        for (int i = 0; i < words.Length; i++)
        {
            ulong x = i < a.Length ? a[i] : 0, y = i < b.Length ? b[i] : 0;
            words[i] = operation switch
            {
                Operation.Add => x + y,
                Operation.Subtract => x - y,
                Operation.Max => Max(x, y),
                _ => Min(x, y),
            };
        }

        int length = words.LastIndexOfAnyExcept(0UL) + 1;
        return length == 0 ? null : words[..length].ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Word(int index) =>
        index == 0 ? _first : index == 1 ? _second : _rest is not null && index - 2 < _rest.Length ? _rest[index - 2] : 0;
}
