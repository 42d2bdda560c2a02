using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>Gives one component's <see cref="PoleExpansion.Remainder"/> at every service time of a band. Not safe across threads.</summary>
internal interface IGridRemainder
{
    /// <summary>Fills <paramref name="rest"/> for the nodes from <paramref name="start"/> on, one in each lane.</summary>
    void Fill(int start, ComplexVector[] rest);
}

/// <summary>For any law: the Fourier series in u, summed on the whole grid by one fast transform.</summary>
internal sealed class InvertedGridRemainder(
    BromwichLine line,
    SpectralFilter filter,
    SizeGrid band,
    int size,
    ExponentLine.Node[] nodes,
    Complex[] s,
    Complex[] roots,
    Complex[] weights) : IGridRemainder
{
    private LaneFourierTransform Sums => field ??= new LaneFourierTransform(size);

    private double[] Growth => field ??= Undamping();

    /// <summary>The same for the other component.</summary>
    public InvertedGridRemainder For(ExponentLine.Node[] otherNodes, Complex[] otherWeights) =>
        new(line, filter, band, size, otherNodes, s, roots, otherWeights);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int start, ComplexVector[] rest)
    {
        ComplexVector point = ComplexVector.Load(s.AsSpan(start)), root = ComplexVector.Load(roots.AsSpan(start));
        ComplexVector weight = ComplexVector.Load(weights.AsSpan(start));
        (LaneFourierTransform sums, double[] shares, double[] growth) = (Sums, filter.Weights, Growth);
        sums.Clear();
        for (int k = 0; k < shares.Length; k++)
        {
            sums.Add(k, nodes[k].Rest(point, root, weight, out _) * shares[k]);
            sums.Add(-k - 1, nodes[k].Mirrored.Rest(point, root, weight, out _) * shares[k]);
        }

        sums.Run();
        for (int j = 0; j < rest.Length; j++)
        {
            rest[j] = sums[band.First + j] * growth[j];
        }
    }

    private double[] Undamping()
    {
        var growth = new double[band.Weights.Length];
        for (int j = 0; j < growth.Length; j++)
        {
            growth[j] = Math.Exp(line.Damping * (band.First + j) / size) / line.Period;
        }

        return growth;
    }
}

/// <summary>For exponential sizes the rest is one exponential in u: the closed form at two points gives it at all.</summary>
internal sealed class ExponentialGridRemainder : IGridRemainder
{
    private readonly Complex[] _first, _ratio;

    public ExponentialGridRemainder(Component component, Complex[] s, SizeGrid band)
    {
        _first = Rests(component, s, band.First * band.Step);
        _ratio = Rests(component, s, (band.First + 1) * band.Step);
        for (int k = 0; k < s.Length; k++)
        {
            // Far below any use, and short of the subnormal numbers, which are slow.
            (_first[k], _ratio[k]) = _first[k].Size < 1e-60 ? (0, 0) : (_first[k], _ratio[k] / _first[k]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int start, ComplexVector[] rest)
    {
        ComplexVector value = ComplexVector.Load(_first.AsSpan(start)), ratio = ComplexVector.Load(_ratio.AsSpan(start));
        for (int j = 0; j < rest.Length; j++, value *= ratio)
        {
            rest[j] = value;
        }
    }

    private static Complex[] Rests(Component component, Complex[] s, double service)
    {
        const int Batch = 128;
        var source = new ClosedExpander(component, component.Kernel.Exponential, service, fades: true);
        var expansions = new PoleExpansion[Batch];
        var rests = new Complex[s.Length];
        for (int k = 0; k < s.Length; k++)
        {
            if (k % Batch == 0)
            {
                source.Evaluate(s.AsSpan(k, Math.Min(Batch, s.Length - k)), expansions, []);
            }

            rests[k] = expansions[k % Batch].Remainder;
        }

        return rests;
    }
}
