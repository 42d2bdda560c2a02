using System.Numerics;
using System.Runtime.InteropServices;

namespace PsSymbolic.Symbolic;

internal sealed partial class Polynomial
{
    public static Polynomial operator -(Polynomial a) => a * BigInteger.MinusOne;

    public static Polynomial operator +(Polynomial a, Polynomial b) => a.IsZero ? b : Merge(a, b, subtract: false);

    public static Polynomial operator -(Polynomial a, Polynomial b) => Merge(a, b, subtract: true);

    public static Polynomial operator *(Polynomial a, BigInteger scale) => a.MultiplyTerms(default, scale);

    public static Polynomial operator *(Polynomial a, Polynomial b)
    {
        if (a.Count > b.Count)
        {
            (a, b) = (b, a);
        }

        if (a.Count <= 1)
        {
            return a.IsZero ? Zero : b.MultiplyTerms(a.Monomials[0], a.Coefficients[0]);
        }

        var sum = new TermAccumulator(2 * b.Count);
        sum.AddProduct(a, b);
        return sum.ToPolynomial();
    }

    /// <summary>The quotient of a division that is known to be exact.</summary>
    public static Polynomial operator /(Polynomial a, Polynomial b) =>
        a.TryDivide(b) ?? throw new InvalidOperationException("A division of polynomials that should be exact left a remainder.");

    public Polynomial MultiplyTerms(in Monomial monomial, BigInteger scale)
    {
        if (scale.IsZero || (scale.IsOne && monomial.IsOne))
        {
            return scale.IsZero ? Zero : this;
        }

        Monomial.CheckProduct(Degrees, monomial);
        Budget.CheckBits(Bits + scale.GetBitLength());
        Budget.Charge(10 + (Count * Budget.ProductCost(Bits, scale.GetBitLength())));
        Monomial[] monomials = monomial.IsOne ? Monomials : new Monomial[Count];
        BigInteger[] coefficients = scale.IsOne ? Coefficients : new BigInteger[Count];
        for (int i = 0; i < Count && monomials != Monomials; i++)
        {
            monomials[i] = Monomials[i] * monomial;
        }

        for (int i = 0; i < Count && coefficients != Coefficients; i++)
        {
            coefficients[i] = Coefficients[i] * scale;
        }

        return new(monomials, coefficients);
    }

    /// <summary>Divides by a term that divides every term.</summary>
    public Polynomial DivideTerms(in Monomial monomial, BigInteger scale)
    {
        if (scale.IsOne && monomial.IsOne)
        {
            return this;
        }

        long quotientBits = Math.Max(Bits - scale.GetBitLength(), 0);
        Budget.Charge(scale.IsOne ? Count : 2L * Count * Budget.ProductCost(quotientBits, scale.GetBitLength()));
        Monomial[] monomials = monomial.IsOne ? Monomials : new Monomial[Count];
        BigInteger[] coefficients = scale.IsOne ? Coefficients : new BigInteger[Count];
        for (int i = 0; i < Count && monomials != Monomials; i++)
        {
            monomials[i] = Monomials[i] / monomial;
        }

        for (int i = 0; i < Count && coefficients != Coefficients; i++)
        {
            coefficients[i] = Coefficients[i] / scale;
        }

        return new(monomials, coefficients);
    }

    /// <summary>The quotient, or null if the division leaves a remainder.</summary>
    public Polynomial? TryDivide(Polynomial divisor)
    {
        if (IsZero || divisor.IsOne)
        {
            return this;
        }

        if (!divisor.Degrees.Divides(Degrees) || !divisor.Monomials[^1].Divides(Monomials[^1]))
        {
            return null;
        }

        // Terms of the dividend come in order; the products still to be subtracted wait in a heap.
        Monomial room = Degrees / divisor.Degrees;
        var quotient = new Builder();
        var pending = new Dictionary<Monomial, BigInteger>();
        var heap = new PriorityQueue<Monomial, Monomial>(Falling.Order);
        long cost = 2L * divisor.Count * Budget.ProductCost(Bits, divisor.Bits);
        for (int next = 0; next < Count || heap.Count > 0;)
        {
            int side = heap.Count == 0 ? 1 : next == Count ? -1 : Monomials[next].CompareTo(heap.Peek());
            Monomial monomial = side > 0 ? Monomials[next] : heap.Dequeue();
            BigInteger coefficient = side >= 0 ? Coefficients[next++] : BigInteger.Zero;
            if (side <= 0 && pending.Remove(monomial, out BigInteger owed))
            {
                coefficient -= owed;
            }

            if (coefficient.IsZero)
            {
                continue;
            }

            (BigInteger scale, BigInteger remainder) = BigInteger.DivRem(coefficient, divisor.Leading);
            if (!remainder.IsZero || !divisor.Monomials[0].Divides(monomial) || !(monomial / divisor.Monomials[0]).Divides(room))
            {
                return null;
            }

            Budget.Charge(cost);
            monomial /= divisor.Monomials[0];
            quotient.Add(monomial, scale);
            for (int j = 1; j < divisor.Count; j++)
            {
                Monomial product = monomial * divisor.Monomials[j];
                CollectionsMarshal.GetValueRefOrAddDefault(pending, product, out bool waiting) += scale * divisor.Coefficients[j];
                if (!waiting)
                {
                    heap.Enqueue(product, product);
                }
            }
        }

        return quotient.Build();
    }

    private static Polynomial Merge(Polynomial a, Polynomial b, bool subtract)
    {
        if (b.IsZero)
        {
            return a;
        }

        Budget.Charge(20 + ((a.Count + b.Count) * (10L + (b.Bits / 128))));
        var terms = new Builder(a.Count + b.Count);
        for (int i = 0, j = 0; i < a.Count || j < b.Count;)
        {
            int side = j == b.Count ? 1 : i == a.Count ? -1 : a.Monomials[i].CompareTo(b.Monomials[j]);
            Monomial monomial = side > 0 ? a.Monomials[i] : b.Monomials[j];
            BigInteger left = side >= 0 ? a.Coefficients[i++] : BigInteger.Zero;
            terms.Add(monomial, side > 0 ? left : subtract ? left - b.Coefficients[j++] : left + b.Coefficients[j++]);
        }

        return terms.Build();
    }

    private sealed class Falling : IComparer<Monomial>
    {
        public static readonly Falling Order = new();

        public int Compare(Monomial x, Monomial y) => y.CompareTo(x);
    }
}
