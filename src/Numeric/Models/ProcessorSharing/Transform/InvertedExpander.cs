using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>Expansions for any size law and Re s &gt; 0: the root by Newton's method, and the rest by a Fourier series in u.</summary>
internal sealed class InvertedExpander : IPoleExpander
{
    private readonly Component _component;
    private readonly ExponentLine.Node[] _nodes;
    private readonly SpectralFilter _filter;
    private readonly BromwichLine _line;
    private readonly Complex[] _phases;

    // How the series misses the function whose transform is b, and its window there.
    private readonly double _linearMiss;
    private readonly Complex _linearWindow;

    public InvertedExpander(Component component, ExponentLine.Node[] nodes, BromwichLine line, SpectralFilter filter, double service)
    {
        (_component, _nodes, _line, _filter) = (component, nodes, line, filter);
        _phases = line.Phases(filter.Count, service);
        _linearMiss = -component.LinearPart(service);
        for (int k = 0; k < _phases.Length; k++)
        {
            Complex term = nodes[k].B * _phases[k];
            _linearMiss += 2 * filter.Weights[k] * term.Real;
            _linearWindow += filter.Window[k] * term;
        }

        Service = service;
    }

    private double Service { get; }

    public void Evaluate(ReadOnlySpan<Complex> s, Span<PoleExpansion> expansions, Span<RemainderChange> changes)
    {
        LaplaceExponent exponent = _component.Exponent;
        ExponentRoot[] roots = exponent.Equation.Roots(s);
        Complex[] weights = _component.Weights(s, roots), points = Array.ConvertAll(roots, root => root.Point);
        double precision = exponent.ServiceTimes.Precision, cutOff = _line.Spacing * _filter.Count / 2;
        for (int start = 0; start < s.Length; start += ComplexVector.Lanes)
        {
            RemainderSums sums =
                Sum(ComplexVector.Load(s[start..]), ComplexVector.Load(points.AsSpan(start)), ComplexVector.Load(weights.AsSpan(start)));
            for (int lane = 0, k = start; lane < ComplexVector.Lanes && k < s.Length; lane++, k++)
            {
                // Above the cut-off the rest tends to −b, whose kinks the series would round off, but which is known exactly.
                Complex share = s[k] / (s[k] + cutOff);
                share *= share;
                Complex rest = sums.Rest[lane] + share * _linearMiss;
                Complex upper = sums.Upper[lane] + share * _linearWindow,
                    lower = sums.Lower[lane] + share * Complex.Conjugate(_linearWindow);
                Complex lag = exponent.ArrivalRate * roots[k].Transform.Complement;
                double aliasing = 10 * Math.Exp(-_line.Damping) * (rest.Size + weights[k].Size);
                expansions[k] = PoleExpansion.Of(
                    s[k], lag, weights[k], rest, Service, precision * (3 + lag.Size * Service), precision * sums.Size[lane] + aliasing);
                changes[k] = RemainderChange.Of(upper, lower);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RemainderSums Sum(ComplexVector s, ComplexVector root, ComplexVector weight)
    {
        RemainderSums sums = default;
        double[] weights = _filter.Weights, window = _filter.Window;
        for (int k = 0; k < _phases.Length; k++)
        {
            ComplexVector above = _nodes[k].Rest(s, root, weight, out Vector<double> aboveSize);
            ComplexVector below = _nodes[k].Mirrored.Rest(s, root, weight, out Vector<double> belowSize);
            sums = sums.Plus(above, below, aboveSize + belowSize, _phases[k], weights[k], window[k]);
        }

        return sums with { Size = sums.Size * (_phases[0].Magnitude / 2) };
    }
}
