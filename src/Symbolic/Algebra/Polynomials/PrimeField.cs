using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Arithmetic modulo a prime below 2^31, on numbers and on dense polynomials: arrays with the lowest power first and no leading zero.
/// </summary>
internal readonly struct PrimeField(long prime)
{
    private const long LargePrime = int.MaxValue;

    /// <summary>The field in which images of polynomials are tested.</summary>
    public static PrimeField Large => new(LargePrime);

    public long Prime => prime;

    /// <summary>A fixed, scattered value for each variable and attempt.</summary>
    public long Sample(int variable, int attempt)
    {
        ulong mixed = ((ulong)variable + 1 + ((ulong)attempt << 20)) * 0x9E37_79B9_7F4A_7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58_476D_1CE4_E5B9;
        return (long)((mixed ^ (mixed >> 27)) % (ulong)prime);
    }

    public long Reduce(BigInteger value) => ((long)(value % prime) + prime) % prime;

    public long[] Reduce(BigInteger[] polynomial)
    {
        var image = new long[polynomial.Length];
        for (int i = 0; i < image.Length; i++)
        {
            image[i] = Reduce(polynomial[i]);
        }

        return Trim(image);
    }

    public long Pow(long value, long exponent)
    {
        long power = 1;
        for (; exponent > 0; exponent >>= 1, value = value * value % prime)
        {
            power = (exponent & 1) == 1 ? power * value % prime : power;
        }

        return power;
    }

    public long Invert(long value) => Pow(value, prime - 2);

    /// <summary>The polynomial in one variable, over <see cref="Large"/>, that is left when every other takes its sample value.</summary>
    public static long[] Image(Polynomial polynomial, int kept)
    {
        Budget.Charge(((long)polynomial.Count * (2 + polynomial.Variables.Length)) + polynomial.Degrees.TotalDegree);
        long[] values = [.. polynomial.Residues];
        foreach (int variable in polynomial.Variables)
        {
            if (variable != kept)
            {
                long[] powers = Large.Powers(Large.Sample(variable, 0), polynomial.Degree(variable));
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = values[i] * powers[polynomial.Monomials[i][variable]] % LargePrime;
                }
            }
        }

        var image = new long[polynomial.Degree(kept) + 1];
        for (int i = 0; i < values.Length; i++)
        {
            image[polynomial.Monomials[i][kept]] += values[i];
        }

        return Large.Scale(image, 1);
    }

    public long[] Scale(long[] a, long scale)
    {
        var scaled = new long[a.Length];
        for (int i = 0; i < a.Length; i++)
        {
            scaled[i] = a[i] % prime * scale % prime;
        }

        return Trim(scaled);
    }

    public long[] Monic(long[] a) => Scale(a, Invert(a[^1]));

    public long[] Subtract(long[] a, long[] b)
    {
        var difference = new long[Math.Max(a.Length, b.Length)];
        for (int i = 0; i < difference.Length; i++)
        {
            difference[i] = ((i < a.Length ? a[i] : 0) + prime - (i < b.Length ? b[i] : 0)) % prime;
        }

        return Trim(difference);
    }

    public long[] Multiply(long[] a, long[] b)
    {
        Budget.Charge((long)a.Length * b.Length / 2);
        var product = new long[Math.Max(a.Length + b.Length - 1, 0)];
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Length; j++)
            {
                product[i + j] = (product[i + j] + (a[i] * b[j])) % prime;
            }
        }

        return Trim(product);
    }

    public (long[] Quotient, long[] Remainder) Divide(long[] a, long[] b)
    {
        long[] remainder = [.. a];
        var quotient = new long[Math.Max(a.Length - b.Length + 1, 0)];
        Budget.Charge(10 + ((long)quotient.Length * b.Length / 3));
        long inverse = b[^1] == 1 ? 1 : Invert(b[^1]);
        for (int i = quotient.Length - 1; i >= 0; i--)
        {
            long scale = quotient[i] = remainder[i + b.Length - 1] * inverse % prime;
            for (int j = 0; j < b.Length && scale != 0; j++)
            {
                remainder[i + j] = (remainder[i + j] + ((prime - scale) * b[j])) % prime;
            }
        }

        return (quotient, Trim(remainder));
    }

    public long[] Derivative(long[] a)
    {
        var derivative = new long[Math.Max(a.Length - 1, 0)];
        for (int i = 1; i < a.Length; i++)
        {
            derivative[i - 1] = a[i] * i % prime;
        }

        return Trim(derivative);
    }

    public long[] Gcd(long[] a, long[] b)
    {
        while (b.Length > 0)
        {
            (a, b) = (b, Divide(a, b).Remainder);
        }

        return Monic(a);
    }

    /// <summary>The inverse of a polynomial modulo one coprime to it.</summary>
    public long[] Invert(long[] a, long[] modulus)
    {
        long[] b = modulus, factor = [1], nextFactor = [];
        while (b.Length > 0)
        {
            (long[] quotient, long[] remainder) = Divide(a, b);
            (a, b, factor, nextFactor) = (b, remainder, nextFactor, Subtract(factor, Multiply(quotient, nextFactor)));
        }

        return Scale(factor, Invert(a[0]));
    }

    public long[] Pow(long[] a, BigInteger exponent, long[] modulus)
    {
        long[] power = [1];
        for (int bit = (int)exponent.GetBitLength() - 1; bit >= 0; bit--)
        {
            power = Divide(Multiply(power, power), modulus).Remainder;
            power = (exponent >> bit).IsEven ? power : Divide(Multiply(power, a), modulus).Remainder;
        }

        return power;
    }

    private static long[] Trim(long[] a) => a.Length == 0 || a[^1] != 0 ? a : a[..(a.AsSpan().LastIndexOfAnyExcept(0L) + 1)];

    private long[] Powers(long value, int highest)
    {
        var powers = new long[highest + 1];
        powers[0] = 1;
        for (int i = 1; i <= highest; i++)
        {
            powers[i] = powers[i - 1] * value % prime;
        }

        return powers;
    }
}
