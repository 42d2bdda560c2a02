using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>Blackman and Vigna's xoshiro256++ generator. It is a mutable struct: pass it by reference.</summary>
internal struct RandomStream
{
    private const double Unit = 1.0 / (1UL << 53);

    private ulong _s0, _s1, _s2, _s3;

    /// <summary>Fills the state by SplitMix64. Each pair of a seed and a stream has its own.</summary>
    public RandomStream(ulong seed, ulong stream = 0)
    {
        _s0 = SplitMix(ref seed);
        stream ^= SplitMix(ref seed);
        (_s1, _s2, _s3) = (SplitMix(ref stream), SplitMix(ref stream), SplitMix(ref stream));
        _s0 ^= SplitMix(ref stream);
    }

    /// <summary>The next 64 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong a = _s0, b = _s1, c = _s2 ^ a, d = _s3;
        ulong result = BitOperations.RotateLeft(a + d, 23) + a;
        d ^= b;
        (_s0, _s1, _s2, _s3) = (a ^ d, b ^ c, c ^ (b << 17), BitOperations.RotateLeft(d, 45));
        return result;
    }

    /// <summary>A uniform number strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => Fraction(NextBits());

    /// <summary>A uniform whole number below <paramref name="count"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>An exponential number of mean 1, above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextExponential()
    {
        ulong bits = NextBits();
        int layer = (int)(bits & 255);
        double[] edges = Ziggurat.ExponentialEdges;
        double x = Fraction(bits) * edges[layer];
        return x < edges[layer + 1] ? x : ExponentialOverhang(layer, x);
    }

    /// <summary>Fills <paramref name="values"/> with exponential numbers of the given mean.</summary>
    public void FillExponential(Span<double> values, double mean = 1)
    {
        foreach (ref double value in values)
        {
            value = mean * NextExponential();
        }
    }

    /// <summary>A standard normal number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextNormal()
    {
        ulong bits = NextBits();
        int layer = (int)(bits & 255);
        double[] edges = Ziggurat.NormalEdges;
        double x = ((2 * Fraction(bits)) - 1) * edges[layer];
        return Math.Abs(x) < edges[layer + 1] ? x : NormalOverhang(layer, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Fraction(ulong bits) => (long)((bits >> 11) | 1) * Unit;

    private static ulong SplitMix(ref ulong state)
    {
        ulong z = state += 0x9e3779b97f4a7c15;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double ExponentialOverhang(int layer, double x)
    {
        if (layer == 0)
        {
            return Ziggurat.ExponentialEdges[1] + NextExponential();
        }

        return IsBelow(Ziggurat.ExponentialHeights, layer, Math.Exp(-x)) ? x : NextExponential();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double NormalOverhang(int layer, double x)
    {
        if (layer > 0)
        {
            return IsBelow(Ziggurat.NormalHeights, layer, Math.Exp(-0.5 * x * x)) ? x : NextNormal();
        }

        // Marsaglia's method for the normal tail.
        double edge = Ziggurat.NormalEdges[1], beyond;
        do
        {
            beyond = NextExponential() / edge;
        }
        while (2 * NextExponential() < beyond * beyond);
        return Math.CopySign(edge + beyond, x);
    }

    private bool IsBelow(double[] heights, int layer, double density) =>
        heights[layer] + (NextUniform() * (heights[layer + 1] - heights[layer])) < density;
}
