using System.Numerics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>Expansions from a derived closed form, on its batch kernel.</summary>
internal sealed class ClosedExpander(Component component, BatchKernel formula, double service, bool fades) : IPoleExpander
{
    private const double Precision = 3 * Estimate.Epsilon;

    private readonly BoundKernel _kernel = formula.Bind([.. component.Parameters, service]);

    public void Evaluate(ReadOnlySpan<Complex> s, Span<PoleExpansion> expansions, Span<RemainderChange> changes)
    {
        int n = s.Length;
        Span<double> real = stackalloc double[6 * n], imaginary = stackalloc double[6 * n];
        for (int k = 0; k < n; k++)
        {
            (real[k], imaginary[k]) = (s[k].Real, s[k].Imaginary);
        }

        _kernel.Evaluate(real[..n], imaginary[..n], real[n..], imaginary[n..]);
        for (int k = 0; k < n; k++)
        {
            Complex lag = new(real[n + k], imaginary[n + k]), rest = new(real[3 * n + k], imaginary[3 * n + k]);
            double drift = Precision * (1 + lag.Size * service / 2);
            Complex weight = new(real[2 * n + k], imaginary[2 * n + k]);

            // The rest may be a small difference of parts the size of the weight, which fade with the other root, −s/(b₁Φ).
            double parts = double.MinNative(weight.Size, 1), reach = 0;
            if (fades && s[k].Real < 0)
            {
                Complex other = -s[k] * service / (component.Exponent.MeanService * (s[k] + lag));
                (parts, reach) = (parts * Math.Exp(other.Real), other.Size);
            }

            Complex head = new(real[4 * n + k], imaginary[4 * n + k]), delay = new(real[5 * n + k], imaginary[5 * n + k]);
            expansions[k] = new PoleExpansion(lag, weight, rest, head, delay, drift, Precision * ((2 + reach) * rest.Size + parts));
        }
    }
}
