using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Splits for a rational size transform, as the sum of residues over all roots of ψ(q) = s. It holds for Re s &lt; 0 too.</summary>
internal sealed class ResidueSplit : ISplitSource
{
    private readonly Component _component;
    private readonly double _service;

    // Polynomials in x = q E S, each over the first: the denominator of β, then 1 − β, the remainder, and ψ E S.
    private readonly Complex[] _denominator, _complement, _remainder, _exponent;

    public ResidueSplit(Component component, RationalTransform transform, double service)
    {
        (_component, _service) = (component, service);
        double load = component.Exponent.Load;
        int length = transform.Denominator.Length + 1;
        (_denominator, _complement, _remainder, _exponent) = (new Complex[length], new Complex[length], new Complex[length], new Complex[length]);
        for (int k = 0; k < length; k++)
        {
            _denominator[k] = k < length - 1 ? transform.Denominator[k] : 0;
            _complement[k] = k == 0 ? 0 : _denominator[k] - (k < transform.Numerator.Length ? transform.Numerator[k] : 0);
            _remainder[k] = k < 2 ? 0 : _denominator[k - 1] - _complement[k];
            _exponent[k] = k == 0 ? 0 : (1 - load) * _denominator[k - 1] + load * _remainder[k];
        }
    }

    public void Evaluate(ReadOnlySpan<Complex> s, Span<Split> splits, Span<Doubt> doubts)
    {
        int degree = _exponent.Length - 1;
        double mean = _component.Exponent.MeanService;
        Span<Complex> polynomial = stackalloc Complex[degree + 1];
        Span<Complex> roots = stackalloc Complex[degree];
        bool warm = false;
        for (int k = 0; k < s.Length; k++)
        {
            for (int j = 0; j <= degree; j++)
            {
                polynomial[j] = _exponent[j] - s[k] * mean * _denominator[j];
            }

            warm = warm && PolynomialRoots.Refine(polynomial, roots);
            if (!warm)
            {
                PolynomialRoots.Guess(polynomial, roots);
                warm = PolynomialRoots.Refine(polynomial, roots);
            }

            splits[k] = warm ? Sum(s[k], polynomial, roots) : new Split(0, 1, 0, double.PositiveInfinity, double.PositiveInfinity);
        }
    }

    private Split Sum(Complex s, ReadOnlySpan<Complex> polynomial, ReadOnlySpan<Complex> roots)
    {
        int n = roots.Length, top = 0;
        double mean = _component.Exponent.MeanService;
        Span<Complex> buffer = stackalloc Complex[5 * n];
        Span<Complex> q = buffer[..n], remainders = buffer.Slice(n, n), denominators = buffer.Slice(2 * n, n);
        Span<Complex> a = buffer.Slice(3 * n, n), b = buffer[(4 * n)..];
        Span<double> cancellation = stackalloc double[n];
        for (int i = 0; i < n; i++)
        {
            top = roots[i].Real > roots[top].Real ? i : top;
            q[i] = roots[i] / mean;
            (remainders[i], _, double size) = PolynomialRoots.Evaluate(_remainder, roots[i]);
            denominators[i] = PolynomialRoots.Evaluate(_denominator, roots[i]).Value;
            cancellation[i] = size / remainders[i].Size;
        }

        _component.Evaluate(q, remainders, denominators, a, b);
        Complex lag = 0, weight = 0, rest = 0;
        double drift = 0, noise = 0;
        for (int i = 0; i < n; i++)
        {
            (_, Complex slope, double size) = PolynomialRoots.Evaluate(polynomial, roots[i]);
            double shift = 2 * Estimate.Epsilon * size / slope.Size, crowding = 1 / roots[i].Size;
            for (int j = 0; j < n; j++)
            {
                crowding += j == i ? 0 : 2 / (roots[i] - roots[j]).Size;
            }

            Complex residue = (a[i] + s * b[i]) / slope;
            double error = (shift * crowding + 2 * Estimate.Epsilon * cancellation[i]) * (a[i].Size + (s * b[i]).Size) / slope.Size;
            if (i == top)
            {
                (lag, double lagError) = Lag(s, roots[i], shift / mean);
                (weight, drift) = (residue, error / residue.Size + lagError * _service);
            }
            else
            {
                Complex growth = Complex.Exp(q[i] * _service);
                rest += residue * growth;
                noise += growth.Size * (error + residue.Size * shift / mean * _service);
            }
        }

        return new Split(lag, weight, rest, drift, noise);
    }

    // q − s is also λ(1 − β(q)), which keeps its digits when s is large, and loses them next to a pole of β.
    private (Complex Lag, double Error) Lag(Complex s, Complex root, double shift)
    {
        Complex direct = root / _component.Exponent.MeanService - s;
        (Complex top, _, double topSize) = PolynomialRoots.Evaluate(_complement, root);
        (Complex bottom, _, double bottomSize) = PolynomialRoots.Evaluate(_denominator, root);
        Complex lag = _component.Exponent.ArrivalRate * top / bottom;
        double error = 2 * Estimate.Epsilon * lag.Size * (topSize / top.Size + bottomSize / bottom.Size);
        return root.Real > 0 || error < shift ? (lag, error + shift * lag.Size / (lag + s).Size) : (direct, shift);
    }
}
