using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Takes the functionals of a question from the transform at one point and level.</summary>
internal delegate TransformTerm[] TermReader(QueueTransform transform, Complex s, int level);

/// <summary>
/// The functionals of a queue's transform, as the inverter asks for them. Each term is kept for longer series. What one costs can only
/// be found by trying it, so one trial stands for each half-octave of frequency.
/// </summary>
internal sealed class QueueTerms(QueueTransform transform, TermReader read, WorkMeter meter, double mostWork) : ITransform
{
    /// <summary>The most terms that are kept, over all functionals.</summary>
    private const int MostValues = 1 << 22;

    /// <summary>No series has fewer nodes than about this.</summary>
    private const int FewestNodes = 100;

    private readonly Dictionary<(Complex S, int Level), TransformTerm[]> _known = [];
    private readonly Dictionary<(int Band, int Level), double> _costs = [];

    public double Work(Nodes nodes) =>
        nodes.Level > 0 && !transform.HasLevels ? double.PositiveInfinity : Missing(nodes).Sum(s => Cost(s, nodes.Level));

    public TransformTerm[][]? Evaluate(Nodes nodes, CancellationToken cancellation)
    {
        if (Work(nodes) > mostWork)
        {
            return null;
        }

        (Complex[] missing, int width) = (Missing(nodes), _known.Values.First().Length);
        if ((double)(_known.Count + missing.Length) * width > MostValues || !TryAdd(missing, nodes.Level, double.PositiveInfinity))
        {
            return null;
        }

        TransformTerm[][] rows = [.. nodes.ToArray().Select(s => _known[(s, nodes.Level)])];
        return [.. Enumerable.Range(0, width).Select(function => Array.ConvertAll(rows, row => row[function]))];
    }

    private Complex[] Missing(Nodes nodes) => Array.FindAll(nodes.ToArray(), s => !_known.ContainsKey((s, nodes.Level)));

    private double Cost(Complex s, int level)
    {
        int band = Math.ILogB(Elementary.Norm(s));
        if (!_costs.TryGetValue((band, level), out double cost))
        {
            long before = meter.Spent;
            bool isPastLimit = _costs.Any(tried => tried.Key.Band <= band && tried.Key.Level <= level && double.IsInfinity(tried.Value));
            cost = !isPastLimit && TryAdd([s], level, mostWork / FewestNodes) ? meter.Spent - before : double.PositiveInfinity;
            _costs[(band, level)] = cost;
        }

        return cost;
    }

    private bool TryAdd(Complex[] points, int level, double allowance)
    {
        var rows = new TransformTerm[points.Length][];
        meter.Cap = meter.Spent + allowance;
        try
        {
            Threads.For(points.Length, i => rows[i] = read(transform, points[i], level), inParallel: points.Length > 1);
        }
        catch (LimitExceededException)
        {
            return false;
        }

        // Without levels, each term has had a quadrature of its own, so their errors are as wild as round-off.
        for (int i = 0; i < points.Length; i++)
        {
            _known[(points[i], level)] = transform.HasLevels
                ? rows[i]
                : Array.ConvertAll(rows[i], term => new TransformTerm(term.Value, term.RoundOff + term.Change.Magnitude));
        }

        return true;
    }
}
