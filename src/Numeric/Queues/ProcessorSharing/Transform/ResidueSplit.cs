using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Splits for a rational size transform, as the sum of residues over all roots of ψ(q) = s. It holds for Re s &lt; 0 too.
/// </summary>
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
        (_denominator, _complement, _remainder, _exponent) =
            (new Complex[length], new Complex[length], new Complex[length], new Complex[length]);
        for (int k = 0; k < length; k++)
        {
            _denominator[k] = k < length - 1 ? transform.Denominator[k] : 0;
            _complement[k] = k == 0 ? 0 : _denominator[k] - (k < transform.Numerator.Length ? transform.Numerator[k] : 0);
            _remainder[k] = k < 2 ? 0 : _denominator[k - 1] - _complement[k];
            _exponent[k] = k == 0 ? 0 : component.Exponent.Idle * _denominator[k - 1] + load * _remainder[k];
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

            splits[k] = warm ? Sum(s[k], polynomial, roots) : new Split(0, 1, 0, 1, 1, double.PositiveInfinity, double.PositiveInfinity);
        }
    }

    private Split Sum(Complex s, ReadOnlySpan<Complex> polynomial, ReadOnlySpan<Complex> roots)
    {
        int n = roots.Length, top = 0, outer = 0;
        double mean = _component.Exponent.MeanService;
        Span<Complex> buffer = stackalloc Complex[5 * n];
        Span<Complex> q = buffer[..n], remainders = buffer.Slice(n, n), denominators = buffer.Slice(2 * n, n);
        Span<Complex> a = buffer.Slice(3 * n, n), b = buffer[(4 * n)..];
        Span<double> cancellation = stackalloc double[n], nearPole = stackalloc double[n];
        for (int i = 0; i < n; i++)
        {
            top = roots[i].Real > roots[top].Real ? i : top;
            outer = roots[i].Size > roots[outer].Size ? i : outer;
            q[i] = roots[i] / mean;
            (remainders[i], _, double size) = PolynomialRoots.Evaluate(_remainder, roots[i]);
            (denominators[i], _, double parts) = PolynomialRoots.Evaluate(_denominator, roots[i]);
            (cancellation[i], nearPole[i]) = (size / remainders[i].Size, parts / (denominators[i].Size + 1e-300));
        }

        double radius = 0;
        for (int i = 0; i < n; i++)
        {
            radius = i == outer ? radius : Math.Max(radius, roots[i].Magnitude);
        }

        // For a short job and a large s, one root follows s. The others crowd at the poles of β, and their residues cancel.
        bool apart = roots[outer].Magnitude > 9 * radius && radius / mean * _service < 1.5
            && (outer == top || (s.Real < 0 && s.Size * mean > 3 * radius));
        top = apart ? outer : top;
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

            // The denominator all but vanishes at a root next to a pole of β, and is then known only to its own round-off.
            double spread = b[i].Size * cancellation[i] + a[i].Size * nearPole[i];
            Complex residue = s * (a[i] + b[i]) / slope;
            double error = s.Size * (shift * crowding * (a[i].Size + b[i].Size)
                + (shift / roots[i].Size + 2 * Estimate.Epsilon) * spread) / slope.Size;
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

        (rest, noise) = apart && noise > 1e-14 * rest.Size ? Encircle(s, polynomial, 3 * radius) : (rest, noise);
        return Split.Of(s, lag, weight, rest, _service, drift, noise);
    }

    // The sum of the residues inside a circle that is a factor of 3 from every root, by the trapezoidal rule.
    private (Complex Sum, double Noise) Encircle(Complex s, ReadOnlySpan<Complex> polynomial, double radius)
    {
        const int N = 36;
        double mean = _component.Exponent.MeanService, size = 0;
        Span<Complex> buffer = stackalloc Complex[5 * N];
        Span<Complex> q = buffer[..N], remainders = buffer.Slice(N, N), denominators = buffer.Slice(2 * N, N);
        Span<Complex> a = buffer.Slice(3 * N, N), b = buffer[(4 * N)..];
        for (int j = 0; j < N; j++)
        {
            Complex x = radius * FourierSum.Turn(j, 1.0 / N);
            q[j] = x / mean;
            remainders[j] = PolynomialRoots.Evaluate(_remainder, x).Value;
            denominators[j] = PolynomialRoots.Evaluate(_denominator, x).Value;
        }

        _component.Evaluate(q, remainders, denominators, a, b);
        Complex sum = 0;
        for (int j = 0; j < N; j++)
        {
            Complex x = q[j] * mean, psi = PolynomialRoots.Evaluate(_exponent, x).Value / (mean * denominators[j]);
            Complex term = (psi * a[j] + s * b[j]) / PolynomialRoots.Evaluate(polynomial, x).Value * Complex.Exp(q[j] * _service) * x / N;
            (sum, size) = (sum + term, size + term.Size);
        }

        return (sum, 2 * polynomial.Length * Estimate.Epsilon * size);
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
