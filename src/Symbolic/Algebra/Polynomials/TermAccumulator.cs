using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A sum of products of polynomials, gathered in one hash table. Products of word-sized coefficients add up in 128 bits, and
/// larger ones in a <see cref="WideSum"/>.
/// </summary>
internal sealed class TermAccumulator
{
    // Leaves room in 128 bits for 2^23 additions to one term, which is more than any sum within the term limit makes.
    private const int MostFastBits = 104;

    private int[] _slots;
    private Monomial[] _monomials;
    private Int128[] _small;
    private WideSum[]? _large;
    private int _count;

    public TermAccumulator(int expectedTerms = 8)
    {
        int capacity = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(expectedTerms, 4, 1 << 16));
        (_slots, _monomials, _small) = (new int[4 * capacity], new Monomial[capacity], new Int128[capacity]);
    }

    public void Add(in Monomial monomial, BigInteger coefficient)
    {
        int index = Find(monomial);
        (_large ??= new WideSum[_monomials.Length])[index].AddProduct([1], WideSum.Limbs(coefficient), coefficient.Sign < 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(Polynomial a, Polynomial b)
    {
        Monomial.CheckProduct(a.Degrees, b.Degrees);
        long pairs = (long)a.Count * b.Count;
        Budget.Charge(pairs * (Math.Max(a.Degrees.Width, b.Degrees.Width) is > 8 and int width ? width : 0));
        Monomial[] left = a.Monomials, right = b.Monomials;
        if (a.Bits + b.Bits <= MostFastBits && a.Words is { } x && b.Words is { } y)
        {
            Budget.Charge((pairs * 2 / 3) + 20);
            for (int i = 0; i < left.Length; i++)
            {
                for (int j = 0; j < right.Length; j++)
                {
                    int index = Find(left[i] * right[j]);
                    _small[index] += Math.BigMul(x[i], y[j]);
                }
            }

            return;
        }

        Budget.CheckBits(a.Bits + b.Bits);
        (ulong[][] first, ulong[][] second) = (a.Limbs, b.Limbs);
        Budget.Charge((3 * pairs) + (LimbCount(first) * LimbCount(second) * 2 / 5));
        _large ??= new WideSum[_monomials.Length];
        for (int i = 0; i < left.Length; i++)
        {
            Budget.Charge(0);
            int sign = a.Coefficients[i].Sign;
            for (int j = 0; j < right.Length; j++)
            {
                int index = Find(left[i] * right[j]);
                _large[index].AddProduct(first[i], second[j], sign != b.Coefficients[j].Sign);
            }
        }
    }

    public Polynomial ToPolynomial()
    {
        Budget.Charge((30L + (4 * int.Log2(_count))) * _count);
        var monomials = new Monomial[_count];
        var coefficients = new BigInteger[_count];
        int kept = 0;
        for (int i = 0; i < _count; i++)
        {
            BigInteger sum = _small[i] == (long)_small[i] ? (long)_small[i] : (BigInteger)_small[i];
            if (_large is not null)
            {
                sum += _large[i].Value;
                Budget.Charge(20 + (sum.GetBitLength() / 32));
            }

            if (!sum.IsZero)
            {
                (monomials[kept], coefficients[kept]) = (_monomials[i], sum);
                kept++;
            }
        }

        Array.Resize(ref monomials, kept);
        Array.Resize(ref coefficients, kept);
        return Polynomial.FromUnsorted(monomials, coefficients);
    }

    private static long LimbCount(ulong[][] numbers)
    {
        long count = 0;
        foreach (ulong[] limbs in numbers)
        {
            count += limbs.Length;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(in Monomial monomial)
    {
        int[] slots = _slots;
        int mask = slots.Length - 1, slot = monomial.GetHashCode() & mask;
        while (slots[slot] != 0)
        {
            int index = slots[slot] - 1;
            if (_monomials[index].Equals(monomial))
            {
                return index;
            }

            slot = (slot + 1) & mask;
        }

        return Insert(monomial, slot);
    }

    private int Insert(Monomial monomial, int slot)
    {
        _monomials[_count] = monomial;
        _slots[slot] = ++_count;
        if (_count == _monomials.Length)
        {
            Grow();
        }

        return _count - 1;
    }

    private void Grow()
    {
        Budget.CheckTerms(_count);
        Array.Resize(ref _monomials, 2 * _count);
        Array.Resize(ref _small, 2 * _count);
        if (_large is not null)
        {
            Array.Resize(ref _large, 2 * _count);
        }

        _slots = new int[8 * _count];
        for (int index = 0; index < _count; index++)
        {
            int slot = _monomials[index].GetHashCode() & (_slots.Length - 1);
            while (_slots[slot] != 0)
            {
                slot = (slot + 1) & (_slots.Length - 1);
            }

            _slots[slot] = index + 1;
        }
    }
}
