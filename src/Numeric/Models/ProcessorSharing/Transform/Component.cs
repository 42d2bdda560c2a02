using System.Numerics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>A function of s and u whose transform in u is (ψa + sb)/(ψ − s), with ψ, a and b functions of q, for one queue.</summary>
internal sealed class Component(ComponentKernel kernel, LaplaceExponent exponent)
{
    private const int Batch = 64;

    public LaplaceExponent Exponent => exponent;

    public ComponentKernel Kernel => kernel;

    /// <summary>The values of <see cref="SojournComponent.Parameters"/>.</summary>
    public double[] Parameters { get; } = [exponent.ArrivalRate, exponent.MeanService, exponent.Idle];

    private BoundKernel Numerator => field ??= kernel.Numerator.Bind(Parameters);

    /// <summary>
    /// a and b at each q, from the size law's remainder there. With <paramref name="denominators"/>, the remainders are
    /// numerators over them, and a and b come out times them.
    /// </summary>
    public void Evaluate(
        ReadOnlySpan<Complex> q, ReadOnlySpan<Complex> remainders, ReadOnlySpan<Complex> denominators, Span<Complex> a, Span<Complex> b)
    {
        Span<double> buffer = stackalloc double[10 * Batch];
        for (int start = 0; start < q.Length; start += Batch)
        {
            int n = Math.Min(Batch, q.Length - start);
            Span<double> real = buffer[..(5 * n)], imaginary = buffer.Slice(5 * n, 5 * n);
            for (int k = 0; k < n; k++)
            {
                Complex denominator = denominators.IsEmpty ? 1 : denominators[start + k];
                (real[k], imaginary[k]) = (q[start + k].Real, q[start + k].Imaginary);
                (real[n + k], imaginary[n + k]) = (remainders[start + k].Real, remainders[start + k].Imaginary);
                (real[2 * n + k], imaginary[2 * n + k]) = (denominator.Real, denominator.Imaginary);
            }

            Numerator.Evaluate(real[..(3 * n)], imaginary[..(3 * n)], real[(3 * n)..], imaginary[(3 * n)..]);
            for (int k = 0; k < n; k++)
            {
                a[start + k] = new Complex(real[3 * n + k], imaginary[3 * n + k]);
                b[start + k] = new Complex(real[4 * n + k], imaginary[4 * n + k]);
            }
        }
    }

    /// <summary>The residue of the transform at Φ(s), for each s.</summary>
    public Complex[] Weights(ReadOnlySpan<Complex> s, ReadOnlySpan<ExponentRoot> roots)
    {
        (Complex[] a, Complex[] b) = At(roots);
        for (int k = 0; k < s.Length; k++)
        {
            a[k] = s[k] * (a[k] + b[k]) / roots[k].Slope;
        }

        return a;
    }

    /// <summary>a and b at each root.</summary>
    public (Complex[] A, Complex[] B) At(ReadOnlySpan<ExponentRoot> roots)
    {
        var q = new Complex[roots.Length];
        var remainders = new Complex[roots.Length];
        (Complex[] a, Complex[] b) = (new Complex[roots.Length], new Complex[roots.Length]);
        for (int k = 0; k < roots.Length; k++)
        {
            (q[k], remainders[k]) = (roots[k].Point, roots[k].Transform.Remainder);
        }

        Evaluate(q, remainders, [], a, b);
        return (a, b);
    }

    /// <summary>The function whose transform is b: a multiple of D(q)/q², and so of E max(S − u, 0).</summary>
    public double LinearPart(double service)
    {
        Span<Complex> ab = stackalloc Complex[2];
        Evaluate([1], [1], [], ab[..1], ab[1..]);
        return ab[1].Real * exponent.ServiceTimes.Excess(service);
    }
}
