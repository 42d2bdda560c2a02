using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>The number theory that radicals, logarithms and series need.</summary>
internal static class Integers
{
    private const int LargestTrialDivisor = 2000;

    /// <summary>The root of a number that is not negative, if it is a whole number.</summary>
    public static BigInteger? ExactRoot(BigInteger value, int degree)
    {
        if (value.IsZero)
        {
            return value;
        }

        // Newton's iteration falls to the floor of the root from any start above it.
        BigInteger root = BigInteger.One << (int)((value.GetBitLength() + degree - 1) / degree);
        while (true)
        {
            Budget.Charge(Budget.ProductCost(value.GetBitLength(), value.GetBitLength() / 3));
            BigInteger next = (((degree - 1) * root) + (value / BigInteger.Pow(root, degree - 1))) / degree;
            if (next >= root)
            {
                return BigInteger.Pow(root, degree) == value ? root : null;
            }

            root = next;
        }
    }

    /// <summary>Writes a positive number as powers of small primes, and of what is left when they are taken out.</summary>
    public static List<(BigInteger Base, int Exponent)> Factor(BigInteger value)
    {
        Budget.Charge(value.GetBitLength() * 10);
        List<(BigInteger, int)> factors = [];
        for (int divisor = 2; divisor <= LargestTrialDivisor && divisor * divisor <= value; divisor += divisor == 2 ? 1 : 2)
        {
            int exponent = 0;
            for (; (value % divisor).IsZero; value /= divisor)
            {
                Budget.Charge(Budget.ProductCost(value.GetBitLength(), 32));
                exponent++;
            }

            if (exponent > 0)
            {
                factors.Add((divisor, exponent));
            }
        }

        int power = 1;
        foreach (int degree in (ReadOnlySpan<int>)[2, 3, 5])
        {
            while (value > LargestTrialDivisor && ExactRoot(value, degree) is { } root)
            {
                (value, power) = (root, power * degree);
            }
        }

        return value.IsOne ? factors : [.. factors, (value, power)];
    }

    public static BigInteger Lcm(BigInteger a, BigInteger b) => a / BigInteger.GreatestCommonDivisor(a, b) * b;

    public static BigInteger Factorial(int n)
    {
        Budget.Charge(n * (4 + (n / 32L)));
        BigInteger product = BigInteger.One;
        for (int k = 2; k <= n; k++)
        {
            product *= k;
        }

        return product;
    }
}
