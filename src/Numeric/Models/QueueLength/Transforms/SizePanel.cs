using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>
/// A stretch of sizes with eight Gauss nodes, and the law's mass on it. Whatever accumulates over the law, such as its tail, is not
/// read at the nodes but projected on the polynomials through them. For a smooth law that is as accurate; for a table with many steps
/// in the stretch, it leaves an error of second order in them.
/// </summary>
internal sealed class SizePanel
{
    public const int Order = 8;

    private const int FewFeatures = 4;

    /// <summary>A tail that is fitted this well is near enough to a polynomial for halving to gain as it does in the limit.</summary>
    private const double SmoothMisfit = 1e-4;

    // The reciprocal of each node's product of distances to the others.
    private static readonly double[] Barycentric;

    private readonly double[] _features, _sizes, _masses;

    static SizePanel()
    {
        GaussRule rule = GaussRule.Of(Order);
        Nodes = [.. rule.Nodes.ToArray().Select(node => (1 + node) / 2)];
        Weights = [.. rule.Weights.ToArray().Select(weight => weight / 2)];
        Barycentric = Array.ConvertAll(
            Nodes, node => Nodes.Where(other => other != node).Aggregate(1.0, (quotient, other) => quotient / (node - other)));
        Running = new double[Order * Order];
        for (int i = 0; i < Order; i++)
        {
            BasisIntegrals(Nodes[i]).CopyTo(Running, i * Order);
        }
    }

    public SizePanel(JobSizes law, double from, double to)
    {
        (From, To, TailAfter) = (from, to, law.Tail(to));
        var rule = new List<WeightedPoint>();
        _features = Kinks.Features(law, from, to, FewFeatures);
        law.Quadrature(from, to, _features.Length == 0 && from > 0 ? Width : Width / 2, rule);
        Rule = [.. rule.Where(point => point.Weight != 0)];
        IsFlat = _features.Length == 0 && Array.TrueForAll(Rule, point => point.Position >= to);
        int padded = (Rule.Length + Order - 1) / Order * Order;
        (_sizes, _masses, Reached) = (new double[padded], new double[padded], new double[padded * Order]);
        Tails = new double[Order];
        for (int m = 0; m < Rule.Length; m++)
        {
            (_sizes[m], _masses[m]) = Rule[m];
            Vector512<double> integrals = BasisIntegrals((Rule[m].Position - from) / Width);
            for (int i = 0; i < Order; i++)
            {
                Reached[m * Order + i] = 1 - integrals[i] / Weights[i];
                Tails[i] += Rule[m].Weight * integrals[i] / Weights[i];
            }
        }

        // An atom within rounding of an end lies on it.
        double atStart = Rule.Sum(point => TimeDistribution.Coincide(point.Position, from) ? 0 : point.Weight);
        double atEnd = Rule.Sum(point => TimeDistribution.Coincide(point.Position, to) ? point.Weight : 0);
        Misfit = Math.Max(Math.Abs(Interpolate(Tails, 0) - atStart), Math.Abs(Interpolate(Tails, 1) - atEnd));
    }

    /// <summary>The Gauss nodes on [0, 1].</summary>
    public static double[] Nodes { get; }

    public static double[] Weights { get; }

    /// <summary>Row i integrates the polynomial through the nodes from 0 to node i.</summary>
    public static double[] Running { get; }

    public double From { get; }

    public double To { get; }

    public double Width => To - From;

    public double Middle => (From + To) / 2;

    /// <summary>The law's tail at the end of the stretch.</summary>
    public double TailAfter { get; }

    /// <summary>The projected tail at each node, less <see cref="TailAfter"/>.</summary>
    public double[] Tails { get; }

    /// <summary>
    /// How far the projected tail is from the true one at the ends, where a projection is worst. Halving shows a step of the tail that
    /// lies among the nodes, but only this shows one between an end and the first node, as a narrow law has.
    /// </summary>
    public double Misfit { get; }

    /// <summary>A rule for integrals over the law on the stretch.</summary>
    public WeightedPoint[] Rule { get; }

    /// <summary>Row m: the share of the rule's point m that counts as lying before each node.</summary>
    public double[] Reached { get; }

    /// <summary>Whether the law has no mass before the very end of the stretch.</summary>
    public bool IsFlat { get; }

    /// <summary>Whether the density is analytic on the stretch, and the nodes follow it. At 0 it may be infinite.</summary>
    public bool IsSmooth => _features.Length == 0 && From > 0 && Misfit <= SmoothMisfit;

    /// <summary>Where to divide the stretch: at a knot or atom if there are few, so that they come to lie on its ends.</summary>
    public double Cut => _features.Length is > 0 and <= FewFeatures ? _features.MinBy(size => Math.Abs(size - Middle)) : Middle;

    /// <summary>Each Lagrange polynomial of the nodes at eight points, times their <paramref name="factors"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Basis(Vector512<double> points, Vector512<double> factors, Span<Vector512<double>> values)
    {
        (double[] nodes, Vector512<double> later) = (Nodes, Vector512<double>.One);
        for (int i = 0; i < Order; i++)
        {
            values[i] = factors;
            factors *= points - Vector512.Create(nodes[i]);
        }

        for (int i = Order - 1; i >= 0; i--)
        {
            values[i] *= later * Barycentric[i];
            later *= points - Vector512.Create(nodes[i]);
        }
    }

    /// <summary>The polynomial with the given values at the nodes, at a point of [0, 1].</summary>
    public static double Interpolate(ReadOnlySpan<double> values, double x)
    {
        Span<Vector512<double>> basis = stackalloc Vector512<double>[Order];
        Basis(Vector512.Create(x), Vector512<double>.One, basis);
        double sum = 0;
        for (int i = 0; i < Order; i++)
        {
            sum += basis[i][0] * values[i];
        }

        return sum;
    }

    /// <summary>Eight points of the rule from <paramref name="first"/> on, padded with some of no mass.</summary>
    public (Vector512<double> Sizes, Vector512<double> Masses) Points(int first) =>
        (Vector512.Create(_sizes, first), Vector512.Create(_masses, first));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> BasisIntegrals(double x)
    {
        Span<Vector512<double>> values = stackalloc Vector512<double>[Order];
        Span<double> integrals = stackalloc double[Order];
        Basis(Vector512.Create(Nodes) * x, Vector512.Create(Weights) * x, values);
        for (int i = 0; i < Order; i++)
        {
            integrals[i] = Vector512.Sum(values[i]);
        }

        return Vector512.Create<double>(integrals);
    }
}
