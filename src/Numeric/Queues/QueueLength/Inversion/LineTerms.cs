using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A transform at one point.</summary>
/// <param name="Value">Its value.</param>
/// <param name="Noise">A bound on its round-off.</param>
/// <param name="Doubt">A change in the value that is as large as its other errors are likely to be, or larger.</param>
internal readonly record struct SeriesTerm(Complex Value, double Noise, Complex Doubt = default);

/// <summary>Evaluates the transforms of several real functions at one point.</summary>
internal delegate SeriesTerm[] VectorTransform(Complex s);

/// <summary>The transforms at those nodes of a line that a series has asked for so far.</summary>
internal sealed class LineTerms(BromwichLine line, VectorTransform transform, WorkMeter work)
{
    private const int Pilots = 2;

    private readonly Dictionary<long, SeriesTerm[]> known = [];

    public BromwichLine Line => line;

    public SeriesTerm[] this[long node] => known[node];

    /// <summary>
    /// Evaluates the nodes still missing, on all cores. Returns false if that would take the total work past <paramref name="limit"/>,
    /// which two nodes spread among them show before much is spent.
    /// </summary>
    public bool TryExtend(IEnumerable<long> nodes, double limit)
    {
        long[] missing = [.. nodes.Where(node => !known.ContainsKey(node)).OrderBy(Math.Abs)];
        long[] pilots = missing.Length <= Pilots
            ? missing
            : [.. Enumerable.Range(0, Pilots).Select(i => missing[(2 * i + 1) * missing.Length / (2 * Pilots)])];
        return missing.Length == 0 ||
            (TryEvaluate(pilots, (limit - work.Total) * pilots.Length / missing.Length) &&
                TryEvaluate([.. missing.Except(pilots)], 2 * limit));
    }

    private bool TryEvaluate(long[] nodes, double allowance)
    {
        var terms = new SeriesTerm[nodes.Length][];
        work.Cap = work.Recurring + allowance;
        try
        {
            Threads.For(nodes.Length, i => terms[i] = transform(new Complex(line.Abscissa, (nodes[i] + 0.5) * line.Spacing)));
        }
        catch (LimitExceededException)
        {
            return false;
        }

        for (int i = 0; i < nodes.Length; i++)
        {
            known[nodes[i]] = terms[i];
        }

        return true;
    }
}
