using System.Numerics;

namespace PsSymbolic.Symbolic;

// The series run in fixed point, as whole numbers over 2^bits, with guard bits enough for all their roundings.
internal readonly partial struct BigFloat
{
    /// <summary>The greatest argument of the exponential, which keeps exponents far from overflow.</summary>
    public const double GreatestExpArgument = 1e12;

    private const int Guard = 40;

    // Machin: π = 16 atan(1/5) − 4 atan(1/239). And ln 2 = 18 atanh(1/26) − 2 atanh(1/4801) + 8 atanh(1/8749).
    private static readonly FixedConstant PiDigits = new(bits => (16 * Arc(5, -1, bits)) - (4 * Arc(239, -1, bits)));
    private static readonly FixedConstant Ln2Digits =
        new(bits => (18 * Arc(26, 1, bits)) - (2 * Arc(4801, 1, bits)) + (8 * Arc(8749, 1, bits)));

    public static BigFloat Pi(int precision) => new(PiDigits.At(precision + Guard), -precision - Guard, precision, isRounded: true);

    public static BigFloat Exp(BigFloat value)
    {
        double rough = value.ToDouble();
        if (value.IsZero || rough < -GreatestExpArgument)
        {
            return new BigFloat(value.IsZero ? 1 : 0, 0, value._precision, value.IsRounded || !value.IsZero);
        }

        if (rough > GreatestExpArgument)
        {
            throw new LimitExceededException("The argument of an exponential is past the limit of 1e12.");
        }

        // exp(x) = 2ⁿ·exp(r/2ʰ)^(2ʰ), with r = x − n ln 2.
        int halvings = Halvings(value), bits = value.Precision + halvings + Guard;
        long twos = (long)Math.Round(rough / Math.Log(2));
        BigInteger reduced = (value.Fixed(bits + 48) - (twos * Ln2Digits.At(bits + 48))) >> (48 + halvings);
        BigInteger sum = Taylor(reduced, bits, k => k);
        for (int i = 0; i < halvings; i++)
        {
            sum = Times(sum, sum, bits);
        }

        return new BigFloat(sum, twos - bits, value._precision, isRounded: true);
    }

    /// <summary>The sine and cosine, each to the precision relative to the lesser of 1 and the argument.</summary>
    public static (BigFloat Sin, BigFloat Cos) SinCos(BigFloat value)
    {
        if (value.IsZero || value.Top < -value.Precision)
        {
            bool isRounded = value.IsRounded || !value.IsZero;
            return (new(value._mantissa, value._exponent, value._precision, isRounded), new(1, 0, value._precision, isRounded));
        }

        if (value.Top > FormulaLimits.NumberBits)
        {
            throw new LimitExceededException($"The argument of a sine is past the limit of {FormulaLimits.NumberDigits} digits.");
        }

        // Take off whole turns, halve the angle h times, sum the series, and double it back.
        int halvings = Halvings(value), whole = (int)Math.Max(value.Top, 0);
        int bits = value.Precision + (2 * halvings) + Guard + (int)Math.Max(-value.Top, 0);
        BigInteger angle = (value.Fixed(bits + whole) % (2 * PiDigits.At(bits + whole))) >> (whole + halvings);
        BigInteger one = BigInteger.One << bits, square = (angle * angle) >> bits;
        BigInteger sin = (angle * Taylor(-square, bits, k => 2L * k * ((2 * k) + 1))) >> bits;
        BigInteger cos = Binary.Sqrt((one * one) - (sin * sin));
        for (int i = 0; i < halvings; i++)
        {
            (sin, cos) = (Times(sin, cos, bits - 1), one - Times(sin, sin, bits - 1));
        }

        return (new BigFloat(sin, -bits, value._precision, isRounded: true), new BigFloat(cos, -bits, value._precision, isRounded: true));
    }

    /// <summary>The logarithm of a positive number.</summary>
    public static BigFloat Ln(BigFloat value) =>
        value.Sign > 0 ? BigComplex.Ln(value).Real : throw new NotComputableException("Only a positive number has a real logarithm.");

    // At many digits one function takes most of a second, so its products are where cancellation is noticed.
    private static BigInteger Times(BigInteger left, BigInteger right, int bits)
    {
        Budget.Charge(0);
        return (left * right) >> bits;
    }

    // Enough to bring a whole turn below 1/10.
    private static int Halvings(BigFloat value) => 3 + (int)Math.Cbrt(value.Precision);

    /// <summary>
    /// Σ xᵏ/(d(1)·…·d(k)) for |x| below 1, by Smith's rectangular splitting: Horner's rule in xᵐ, so that only about 2√n of the n terms
    /// need a long product.
    /// </summary>
    private static BigInteger Taylor(BigInteger x, int bits, Func<int, long> divisor)
    {
        int count = 1;
        for (double log2 = 0; log2 > -bits; count++)
        {
            log2 += x.GetBitLength() - bits - Math.Log2(divisor(count));
        }

        int block = (int)Math.Sqrt(count);
        var powers = new BigInteger[block + 1];
        powers[0] = BigInteger.One << bits;
        for (int k = 1; k <= block; k++)
        {
            powers[k] = k == 1 ? x : Times(powers[k / 2], powers[k - (k / 2)], bits);
        }

        BigInteger sum = 0;
        for (int k = count; k > 0; k--)
        {
            sum = powers[(k - 1) % block] + ((k % block == 0 ? Times(sum, powers[block], bits) : sum) / divisor(k));
        }

        return sum;
    }

    /// <summary>atan(1/n) for the sign −1, and atanh(1/n) for +1: Σ 1/(n(2k + 1)qᵏ) with q = ±n², by binary splitting.</summary>
    private static BigInteger Arc(int n, int sign, int bits)
    {
        // The terms from one place to another, each times q^(from − 1), add up to Top/(Odds·Power).
        (BigInteger Top, BigInteger Odds, BigInteger Power) Sum(int from, int to)
        {
            if (to - from == 1)
            {
                return (1, (2 * from) + 1, sign * n * n);
            }

            var (left, right) = (Sum(from, (from + to) / 2), Sum((from + to) / 2, to));
            return ((left.Top * right.Odds * right.Power) + (right.Top * left.Odds), left.Odds * right.Odds, left.Power * right.Power);
        }

        (BigInteger top, BigInteger odds, BigInteger power) = Sum(0, (int)(bits / Math.Log2(n * n)) + 2);
        BigInteger bottom = odds * power;
        int excess = (int)Math.Max(bottom.GetBitLength() - bits - Guard, 0);
        return ((sign * n * (top >> excess)) << bits) / (bottom >> excess);
    }

    /// <summary>A constant's leading bits, kept once computed.</summary>
    private sealed class FixedConstant(Func<int, BigInteger> compute)
    {
        private readonly BigInteger?[] _byLength = new BigInteger?[32];

        // Each request is served from the next power of two, so its bits do not depend on what was asked before.
        public BigInteger At(int bits)
        {
            int size = BitOperations.Log2((uint)(bits + Guard)) + 1;
            lock (_byLength)
            {
                return (_byLength[size] ??= compute(1 << size)) >> ((1 << size) - bits);
            }
        }
    }
}
