using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// For any size law and any Re s, where the component may be very small. As in <see cref="InvertedExpander"/>, the rest comes from a
/// Fourier series in u, but its line is shifted to a floor, most often left of 0. Right of it Re ψ′ &gt; 0, so ψ(q) = s has one
/// root there at most. That one is taken out; the filter must pass the frequency of any other.
/// </summary>
internal sealed class ShiftedExpander : IPoleExpander
{
    private readonly Component _component;
    private readonly ExponentLine.Node[] _nodes;
    private readonly Complex[] _lags, _phases;
    private readonly SpectralFilter _filter;
    private readonly BromwichLine _line;
    private readonly double _service;

    // In light traffic the transform is 1/(q − s − lag) and a little more. With that taken out, the round-off is of the order of λ.
    private readonly bool _isLight;

    public ShiftedExpander(Component component, ExponentLine exponents, ExponentLine.Node[] nodes, SpectralFilter filter, double service)
    {
        (_component, _lags, _line, _filter, _service) = (component, exponents.Lags, exponents.Line, filter, service);
        _isLight = Exponent.ArrivalRate * Exponent.ServiceTimes.LimitedMoment(1, service) < 0.3;

        // Every component has a = 1/q, so ψa is 1 − lag/q.
        _nodes = _isLight ? [.. nodes.Take(filter.Count).Select((node, k) => node with { A = -_lags[k] / node.Q })] : nodes;
        _phases = _line.Phases(filter.Count, service);
    }

    private LaplaceExponent Exponent => _component.Exponent;

    /// <summary>
    /// The floor for a job that needs <paramref name="service"/>: as far left as ψ rises, but no further below 0 than where the sizes,
    /// tilted by exp(−qS), have that mean. The rest is then about as large as the terms that it is summed from.
    /// </summary>
    public static double Floor(LaplaceExponent exponent, double service)
    {
        // In overload ψ falls at first, but it always rises from λ on.
        (JobSizes law, double start) = (exponent.ServiceTimes, exponent.Load < 1 ? 0 : exponent.ArrivalRate);
        return start + Edge.LeftOfZero(
            step => law.Transform(start + step) is var at
                && exponent.Slope(at).Real > 0 && (start > 0 || law.Mean - at.Slope.Real < service * at.Value.Real),
            start > 0 ? -start : law.Abscissa,
            1 / Math.Max(service, law.Mean),
            0.1 / service);
    }

    public void Evaluate(ReadOnlySpan<Complex> s, Span<PoleExpansion> expansions, Span<RemainderChange> changes)
    {
        Pole[] poles = Poles(s);
        Complex[] lags = Array.ConvertAll(poles, pole => pole.Lag);
        Complex[] weights = Array.ConvertAll(poles, pole => _isLight ? pole.Excess : pole.Weight);
        double precision = Exponent.ServiceTimes.Precision;
        for (int start = 0; start < s.Length; start += ComplexVector.Lanes)
        {
            RemainderSums sums =
                Sum(ComplexVector.Load(s[start..]), ComplexVector.Load(lags.AsSpan(start)), ComplexVector.Load(weights.AsSpan(start)));
            for (int lane = 0, k = start; lane < ComplexVector.Lanes && k < s.Length; lane++, k++)
            {
                // Atoms repeat the other roots at every frequency, so past the filter's the rest is known only to be small.
                double share = Exponent.ServiceTimes.HasAtoms && !IsPassed(s[k]) ? 1e3 : precision;
                double noise = poles[k].IsSure ? share * sums.Size[lane] : double.PositiveInfinity;
                double drift = precision * (3 + lags[k].Size * _service);
                expansions[k] = PoleExpansion.Of(s[k], lags[k], poles[k].Weight, sums.Rest[lane], _service, drift, noise);
                changes[k] = RemainderChange.Of(sums.Upper[lane], sums.Lower[lane]);
            }
        }
    }

    private bool IsPassed(Complex s) => s.Imaginary <= _line.Spacing * (_filter.Flat + 8);

    private Pole[] Poles(ReadOnlySpan<Complex> s)
    {
        var poles = new Pole[s.Length];
        var roots = new ExponentRoot[s.Length];
        var found = new bool[s.Length];
        for (int k = 0; k < s.Length; k++)
        {
            (ExponentRoot? root, bool isDue) = Root(s[k]);
            (roots[k], found[k]) = (root ?? new(_nodes[0].Q, default, 1), root is not null);

            // Without a root, any pole left of the floor may be taken out, or none.
            double lag = Math.Min(Exponent.ArrivalRate, _line.Shift - s[k].Real);
            poles[k] = new Pole(lag, _isLight ? 1 : 0, 0, !isDue && IsPassed(s[k]));
        }

        Complex[] weights = _component.Weights(s, roots), linear = _isLight ? _component.At(roots).B : [];
        for (int k = 0; k < s.Length; k++)
        {
            if (found[k])
            {
                // The weight is (ψa + sb)/ψ′, with ψa = 1 − lag/q and ψ′ = 1 + λβ′.
                (Complex point, TransformValue at, Complex slope, _) = roots[k];
                Complex lag = Exponent.ArrivalRate * at.Complement, fall = Exponent.ArrivalRate * (Exponent.MeanService - at.Slope);
                poles[k] = new Pole(lag, weights[k], _isLight ? (s[k] * linear[k] - lag / point + fall) / slope : 0, true);
            }
        }

        return poles;
    }

    // Im ψ rises along the line, so the node level with s tells on which side of the line the root lies, and is the start for finding it.
    private (ExponentRoot? Root, bool IsDue) Root(Complex s)
    {
        int low = 0, high = _filter.Count - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = _nodes[middle].Psi.Imaginary <= s.Imaginary ? (middle, high) : (low, middle);
        }

        Complex slope = (_nodes[high].Psi - _nodes[low].Psi) / (_nodes[high].Q - _nodes[low].Q);
        Complex guess = _nodes[low].Q + (s - _nodes[low].Psi) / slope;
        bool isPastNodes = s.Imaginary > _nodes[high].Psi.Imaginary;
        if (!isPastNodes && guess.Real < _line.Shift - 1 / _service)
        {
            return (null, false);
        }

        guess = isPastNodes ? s + Exponent.ArrivalRate : guess;
        var start = new Complex(Math.Max(guess.Real, _line.Shift + 1 / _service), guess.Imaginary);
        return (Exponent.Equation.Root(s, start, _line.Shift), guess.Real > _line.Abscissa);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RemainderSums Sum(ComplexVector s, ComplexVector lag, ComplexVector weight)
    {
        RemainderSums sums = default;
        ComplexVector root = s + lag;
        double[] weights = _filter.Weights, window = _filter.Window;
        for (int k = 0; k < _phases.Length; k++)
        {
            ComplexVector above, below;
            Vector<double> aboveSize, belowSize;
            if (_isLight)
            {
                above = _nodes[k].LightRest(s, lag, weight, _lags[k], out aboveSize);
                below = _nodes[k].Mirrored.LightRest(s, lag, weight, Complex.Conjugate(_lags[k]), out belowSize);
            }
            else
            {
                above = _nodes[k].Rest(s, root, weight, out aboveSize);
                below = _nodes[k].Mirrored.Rest(s, root, weight, out belowSize);
            }

            sums = sums.Plus(above, below, aboveSize + belowSize, _phases[k], weights[k], window[k]);
        }

        return sums with { Size = sums.Size * (_phases[0].Magnitude / 2) };
    }

    /// <summary>The pole taken out at one s.</summary>
    /// <param name="Lag">Its place less s.</param>
    /// <param name="Weight">Its residue.</param>
    /// <param name="Excess">The residue less 1, in light traffic.</param>
    /// <param name="IsSure">Whether the series can follow all that is left.</param>
    private readonly record struct Pole(Complex Lag, Complex Weight, Complex Excess, bool IsSure);
}
