using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>An immutable sparse polynomial over the integers in numbered variables, its terms in falling lexicographic order.</summary>
internal sealed partial class Polynomial : IEquatable<Polynomial>
{
    public static readonly Polynomial Zero = new([], []);
    public static readonly Polynomial One = new([default], [BigInteger.One]);

    private long[]? _words;
    private ulong[][]? _limbs;
    private long[]? _residues;
    private int[]? _variables;
    private int _bits = -1;

    private Polynomial(Monomial[] monomials, BigInteger[] coefficients)
    {
        (Monomials, Coefficients) = (monomials, coefficients);
        Monomial degrees = default;
        foreach (ref readonly Monomial monomial in monomials.AsSpan())
        {
            degrees = Monomial.Max(degrees, monomial);
        }

        Degrees = degrees;

        // Constants are free, since a refusal or cancellation while Zero and One are made would break the type for good.
        if (!degrees.IsOne)
        {
            Budget.Charge(8 + (monomials.Length * (degrees.Width > 8 ? 3L * degrees.Width : 4)));
        }
    }

    public Monomial[] Monomials { get; }

    public BigInteger[] Coefficients { get; }

    /// <summary>The degree in each variable.</summary>
    public Monomial Degrees { get; }

    public int Count => Monomials.Length;

    public bool IsZero => Count == 0;

    public bool IsConstant => Degrees.IsOne;

    public bool IsOne => Count == 1 && IsConstant && Coefficients[0].IsOne;

    /// <summary>The coefficient of the first term, which is the value of a constant.</summary>
    public BigInteger Leading => IsZero ? BigInteger.Zero : Coefficients[0];

    public int[] Variables => _variables ??= Degrees.Variables();

    /// <summary>The size of the largest coefficient.</summary>
    public int Bits
    {
        get
        {
            if (_bits < 0)
            {
                long bits = 0;
                foreach (BigInteger coefficient in Coefficients)
                {
                    bits = Math.Max(bits, coefficient.GetBitLength());
                }

                _bits = (int)bits;
            }

            return _bits;
        }
    }

    /// <summary>The coefficients as machine words, if all fit.</summary>
    public long[]? Words => Bits > 62 ? null : _words ??= Array.ConvertAll(Coefficients, coefficient => (long)coefficient);

    /// <summary>The magnitudes of the coefficients, as a <see cref="WideSum"/> takes them.</summary>
    public ulong[][] Limbs => _limbs ??= ConvertCoefficients(WideSum.Limbs, 64);

    /// <summary>The coefficients modulo the prime of <see cref="PrimeField.Large"/>.</summary>
    public long[] Residues => _residues ??= ConvertCoefficients(value => PrimeField.Large.Reduce(value), 24);

    public static Polynomial Constant(BigInteger value) => Term(default, value);

    public static Polynomial Variable(int variable, int exponent = 1) => Term(Monomial.Of(variable, exponent), BigInteger.One);

    public static Polynomial Term(Monomial monomial, BigInteger coefficient) => coefficient.IsZero ? Zero : new([monomial], [coefficient]);

    /// <summary>Takes over arrays of distinct monomials and nonzero coefficients.</summary>
    public static Polynomial FromUnsorted(Monomial[] monomials, BigInteger[] coefficients)
    {
        Array.Sort(monomials, coefficients);
        Array.Reverse(monomials);
        Array.Reverse(coefficients);
        return new(monomials, coefficients);
    }

    /// <summary>The polynomial in one variable with these coefficients, lowest power first.</summary>
    public static Polynomial FromDense(int variable, ReadOnlySpan<BigInteger> coefficients)
    {
        var terms = new Builder();
        for (int power = coefficients.Length - 1; power >= 0; power--)
        {
            terms.Add(Monomial.Of(variable, power), coefficients[power]);
        }

        return terms.Build();
    }

    public int Degree(int variable) => Degrees[variable];

    /// <summary>The coefficients of a polynomial in one variable, lowest power first.</summary>
    public BigInteger[] ToDense(int variable)
    {
        var dense = new BigInteger[Degree(variable) + 1];
        for (int i = 0; i < Count; i++)
        {
            dense[Monomials[i][variable]] = Coefficients[i];
        }

        return dense;
    }

    /// <summary>The coefficients of the powers of a variable, lowest first.</summary>
    public Polynomial[] CoefficientsIn(int variable)
    {
        Budget.Charge((8L * Count) + Degree(variable));
        var parts = new Builder?[Degree(variable) + 1];
        for (int i = 0; i < Count; i++)
        {
            (parts[Monomials[i][variable]] ??= new()).Add(Monomials[i].Without(variable), Coefficients[i]);
        }

        return Array.ConvertAll(parts, part => part?.Build() ?? Zero);
    }

    /// <summary>The distinct products of powers of some variables, lowest first, each with its coefficient.</summary>
    public List<(Monomial Powers, Polynomial Coefficient)> Collect(ReadOnlySpan<int> variables)
    {
        Budget.Charge((45L + (Degrees.Width / 2)) * Count);
        var parts = new Dictionary<Monomial, Builder>();
        for (int i = 0; i < Count; i++)
        {
            Monomial powers = Monomials[i].Only(variables);
            if (!parts.TryGetValue(powers, out Builder? part))
            {
                parts[powers] = part = new();
            }

            part.Add(Monomials[i] / powers, Coefficients[i]);
        }

        var groups = new List<(Monomial Powers, Polynomial Coefficient)>(parts.Count);
        foreach ((Monomial powers, Builder part) in parts)
        {
            groups.Add((powers, part.Build()));
        }

        groups.Sort((a, b) => a.Powers.CompareTo(b.Powers));
        return groups;
    }

    public Polynomial Derivative(int variable)
    {
        Budget.Charge(Count * (12L + (Bits / 128)));
        var terms = new Builder();
        Monomial step = Monomial.Of(variable);
        for (int i = 0; i < Count; i++)
        {
            if (Monomials[i][variable] is > 0 and int power)
            {
                terms.Add(Monomials[i] / step, Coefficients[i] * power);
            }
        }

        return terms.Build();
    }

    public Polynomial Substitute(int variable, Polynomial value)
    {
        if (Degree(variable) == 0)
        {
            return this;
        }

        Polynomial[] parts = CoefficientsIn(variable);
        Polynomial result = parts[^1];
        for (int power = parts.Length - 2; power >= 0; power--)
        {
            result = (result * value) + parts[power];
        }

        return result;
    }

    /// <summary>The greatest common divisor of the coefficients, with the sign of the first.</summary>
    public BigInteger Content()
    {
        BigInteger content = BigInteger.Zero;
        for (int i = 0; i < Count && !content.IsOne; i++)
        {
            Budget.Charge(2 * Budget.ProductCost(content.GetBitLength(), Coefficients[i].GetBitLength()));
            content = BigInteger.GreatestCommonDivisor(content, Coefficients[i]);
        }

        return Leading.Sign < 0 ? -content : content;
    }

    /// <summary>The highest monomial that divides every term.</summary>
    public Monomial CommonMonomial()
    {
        Monomial common = Degrees;
        for (int i = Count - 1; i >= 0 && !common.IsOne; i--)
        {
            common = Monomial.Min(common, Monomials[i]);
        }

        return common;
    }

    public Polynomial Primitive() => IsZero ? this : DivideTerms(default, Content());

    public bool Equals(Polynomial? other) =>
        other is not null && Monomials.AsSpan().SequenceEqual(other.Monomials) && Coefficients.AsSpan().SequenceEqual(other.Coefficients);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode()
    {
        int hash = Count;
        for (int i = 0; i < Math.Min(Count, 16); i++)
        {
            hash = (hash * 31) + Monomials[i].GetHashCode() + Coefficients[i].GetHashCode();
        }

        return hash;
    }

    private T[] ConvertCoefficients<T>(Converter<BigInteger, T> convert, int bitsPerStep)
    {
        Budget.Charge(IsOne ? 0 : Count * (10L + (Bits / bitsPerStep)));
        return Array.ConvertAll(Coefficients, convert);
    }

    /// <summary>Gathers terms that arrive in falling order.</summary>
    private sealed class Builder(int capacity = 4)
    {
        private Monomial[] _monomials = new Monomial[capacity];
        private BigInteger[] _coefficients = new BigInteger[capacity];
        private int _count;

        public void Add(in Monomial monomial, BigInteger coefficient)
        {
            if (coefficient.IsZero)
            {
                return;
            }

            if (_count == _monomials.Length)
            {
                Resize((2 * _count) + 1);
            }

            (_monomials[_count], _coefficients[_count]) = (monomial, coefficient);
            _count++;
        }

        public Polynomial Build()
        {
            Resize(_count);
            return new(_monomials, _coefficients);
        }

        private void Resize(int size)
        {
            Budget.CheckTerms(_count);
            Array.Resize(ref _monomials, size);
            Array.Resize(ref _coefficients, size);
        }
    }
}
