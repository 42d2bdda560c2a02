using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>How finely the sizes are resolved.</summary>
/// <param name="Stretch">The period of the series in u over the top of its octave.</param>
/// <param name="Damping">That series' damping.</param>
/// <param name="Radians">How far exp(−su) may turn in a step of the grid, at the cut-off frequency.</param>
/// <param name="Fineness">A factor on the terms of the series in u, and on the points of the grid.</param>
internal readonly record struct SizeResolution(double Stretch, double Damping, double Radians, int Fineness)
{
    /// <summary>How much longer the period, and so the step, is in the coarser run that checks the finer one.</summary>
    public const double Coarsening = 1.37;
}

/// <summary>Mixes the sojourn transform over an octave of sizes, on an even grid, with several s in the lanes of a vector.</summary>
internal sealed class OctaveMixer
{
    private readonly SharingModel _model;
    private readonly SizeResolution _resolution;
    private readonly Complex[] _nodes, _roots, _mainWeights, _otherWeights;
    private readonly double _cutOff, _time;

    public OctaveMixer(SharingModel model, Nodes nodes, double time, SizeResolution resolution)
    {
        (_model, _time, _resolution, _cutOff) = (model, time, resolution, nodes.Frequency);
        _nodes = new Complex[(nodes.Count + ComplexVector.Lanes - 1) / ComplexVector.Lanes * ComplexVector.Lanes];
        for (int k = 0; k < _nodes.Length; k++)
        {
            _nodes[k] = nodes[Math.Min(k, nodes.Count - 1)];
        }

        ExponentRoot[] roots = model.Exponent.Equation.Roots(_nodes);
        _roots = Array.ConvertAll(roots, root => root.Point);
        _mainWeights = model.Main.Weights(_nodes, roots);
        _otherWeights = model.Others?.Weights(_nodes, roots) ?? [];
    }

    /// <summary>The number of nodes, rounded up to whole vectors.</summary>
    public int Length => _nodes.Length;

    /// <summary>Adds ∫ v(s,u) dB(u) over the sizes in (top/2, top] and above <paramref name="least"/>, and returns their mass.</summary>
    public double Add(double least, double top, bool coarse, Complex[] values, CancellationToken cancellation)
    {
        SizeResolution resolution = _resolution;
        var line = new BromwichLine(resolution.Stretch * SizeResolution.Coarsening * top, resolution.Damping);
        SpectralFilter filter = line.FilterFor(top, 0.42 * top, 1.5 * _cutOff).DoubledTimes(int.Log2(resolution.Fineness));

        double longestStep = Math.Min(top / 40, resolution.Radians / (_cutOff * _model.Slowdown(top, _time))) / resolution.Fineness;
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Ceiling(line.Period / longestStep));
        line = coarse ? line : line with { Period = line.Period / SizeResolution.Coarsening };
        var band = new SizeGrid(
            _model.Law, top, _model.IsExponential ? longestStep / (coarse ? 1 : SizeResolution.Coarsening) : line.Period / size, least);
        (IGridRemainder main, IGridRemainder? others) = Rests(band, line, filter, size, cancellation);
        var mainRest = new ComplexVector[band.Weights.Length];
        var otherRest = new ComplexVector[_model.Others is null ? 0 : mainRest.Length];
        for (int start = 0; start < _nodes.Length; start += ComplexVector.Lanes)
        {
            cancellation.ThrowIfCancellationRequested();
            main.Fill(start, mainRest);
            others?.Fill(start, otherRest);
            ComplexVector sum = Integrate(band, start, mainRest, otherRest);
            for (int lane = 0; lane < ComplexVector.Lanes; lane++)
            {
                values[start + lane] += sum[lane];
            }
        }

        return band.Mass;
    }

    private static ComplexVector Decay(ReadOnlySpan<Complex> roots, double service)
    {
        Span<Complex> values = stackalloc Complex[roots.Length];
        for (int lane = 0; lane < roots.Length; lane++)
        {
            // Far below any use, and short of the subnormal numbers, which are slow.
            values[lane] = roots[lane].Real * service > 200 ? 0 : Complex.Exp(-roots[lane] * service);
        }

        return ComplexVector.Load(values);
    }

    private (IGridRemainder Main, IGridRemainder? Others) Rests(
        SizeGrid band, BromwichLine line, SpectralFilter filter, int size, CancellationToken cancellation)
    {
        if (_model.IsExponential)
        {
            ExponentialGridRemainder? others = _model.Others is null ? null : new(_model.Others, _nodes, band);
            return (new ExponentialGridRemainder(_model.Main, _nodes, band), others);
        }

        var exponents = new ExponentLine(_model, line, filter.Count, null, cancellation);
        var main = new InvertedGridRemainder(line, filter, band, size, exponents.Main, _nodes, _roots, _mainWeights);
        return (main, _model.Others is null ? null : main.For(exponents.Others, _otherWeights));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexVector Integrate(SizeGrid band, int start, ComplexVector[] mainRest, ComplexVector[] otherRest)
    {
        double[] weights = band.Weights;
        ReadOnlySpan<Complex> roots = _roots.AsSpan(start, ComplexVector.Lanes);
        ComplexVector main = ComplexVector.Load(_mainWeights.AsSpan(start));
        ComplexVector other = otherRest.Length > 0 ? ComplexVector.Load(_otherWeights.AsSpan(start)) : default;
        ComplexVector step = Decay(roots, band.Step), decay = default, sum = default;
        for (int j = 0; j < weights.Length; j++)
        {
            decay = j % 128 == 0 ? Decay(roots, (band.First + j) * band.Step) : decay * step;
            ComplexVector inverse = (main + mainRest[j] * decay).Reciprocal, value = decay * inverse;
            if (otherRest.Length > 0)
            {
                value *= ((other + otherRest[j] * decay) * inverse).Power(_model.Found);
            }

            sum += value * weights[j];
        }

        return sum;
    }
}
