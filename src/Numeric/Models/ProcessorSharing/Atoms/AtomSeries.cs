using System.Runtime.InteropServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// Lists secondary atoms as the coefficients of a series in exp(−sx). As s → ∞ with those delays kept, δ(s,u) becomes
/// exp(−(s+λ)u)/w, with w = Σₙ (−λ)ⁿ/n! Σ (u − x)ⁿ exp(−(s+λ)x) over the sums x &lt; u of n atoms, each with its probability.
/// </summary>
/// <remarks>
/// Positions are whole numbers of a step, so that equal sums meet. The step is the sizes' own where they have one, and
/// the series is then an array; otherwise it is next to nothing, and only a few sizes are affordable.
/// </remarks>
internal sealed class AtomSeries
{
    private const double Budget = 6e8;
    private const double SparseCost = 60;
    private const int LongestArray = 200_000;
    private const double Negligible = 1e-17;

    private readonly SharingModel _model;
    private readonly double _step;
    private readonly long _horizon;
    private readonly Dictionary<long, double> _masses = [];
    private readonly Term[] _sizes;
    private readonly List<Term[]> _sums = [];
    private readonly long _longestJob;
    private double _work;

    private AtomSeries(SharingModel model, ReadOnlySpan<WeightedPoint> sizes, double longestJob, double horizon, double step)
    {
        (_model, _step) = (model, step);
        (_horizon, _longestJob) = (Steps(horizon), Steps(longestJob));
        _sizes = new Term[sizes.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            _sizes[i] = new Term(Steps(sizes[i].Position), sizes[i].Weight);
        }

        _sums.Add(_sizes);
    }

    public double Error { get; private set; }

    private bool IsArray => _horizon <= LongestArray;

    /// <summary>The series for all <paramref name="jobs"/>, or null if it would take too long.</summary>
    public static AtomSeries? Try(
        SharingModel model,
        ReadOnlySpan<WeightedPoint> sizes,
        ReadOnlySpan<WeightedPoint> jobs,
        double horizon,
        CancellationToken cancellation)
    {
        if ((double)sizes.Length * jobs.Length * (sizes.Length + jobs.Length) > 4 * Budget)
        {
            return null;
        }

        WeightedPoint[] all = [.. sizes, .. jobs];
        double step = Lattice.CommonStep(all.Select(point => point.Position), horizon / 1e8);
        step = step > 0 ? step : Math.ScaleB(1, Math.ILogB(horizon) - 58);
        var series = new AtomSeries(model, sizes, jobs[^1].Position, horizon, step);
        if (series.IsArray ? 0.4 * series._horizon * (sizes.Length + 60) * jobs.Length > Budget : sizes.Length > 16)
        {
            return null;
        }

        foreach (WeightedPoint job in jobs)
        {
            cancellation.ThrowIfCancellationRequested();
            if (job.Position > sizes[0].Position && !series.Add(job))
            {
                return null;
            }
        }

        return series;
    }

    public WeightedPoint[] Atoms() =>
        Array.ConvertAll(InOrder(_masses), atom => new WeightedPoint(atom.Position * _step, atom.Value));

    private static Term[] InOrder(Dictionary<long, double> terms) =>
        [.. terms.Where(t => Math.Abs(t.Value) > Negligible).OrderBy(t => t.Key).Select(t => new Term(t.Key, t.Value))];

    private long Steps(double time) => (long)Math.Round(time / _step);

    private bool Add(WeightedPoint job)
    {
        long length = Steps(job.Position);
        AtomTrain principal = _model.PrincipalAtoms(job.Position);
        Term[]? atoms = ByDivision(job.Position, principal, out double error);
        foreach ((long position, double mass) in atoms ?? [])
        {
            long first = (_model.Found + 1L) * length;
            double secondary = mass - (position % first == 0 ? principal.MassOf(position / first) : 0);
            if (secondary > 1e-14 * mass)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(_masses, position, out _) += job.Weight * secondary;
            }
        }

        Error += job.Weight * error;
        return atoms is not null;
    }

    private Term[]? ByDivision(double service, AtomTrain principal, out double error)
    {
        error = double.PositiveInfinity;
        long length = Steps(service);
        if (Divisor(service, out double size) is not { } divisor)
        {
            return null;
        }

        divisor[length] = -principal.Ratio;
        Term[] terms = InOrder(divisor);

        // The reciprocal's coefficients are masses, all positive, so their sum 1/w(0) is also how far an error spreads.
        double spread = 1 / (1 + terms.Sum(term => term.Value));
        if (!(spread > 0 && size * spread < 1e9))
        {
            return null;
        }

        Term[]? series = principal.Position > _horizon * _step ? [] : [new Term((_model.Found + 1L) * length, principal.Mass)];
        for (int division = 0; division <= _model.Found && series is { Length: > 0 }; division++)
        {
            series = IsArray ? DivideInArray(series, terms) : DivideInOrder(series, terms);
        }

        error = (_model.Found + 1) * spread * (16 * Estimate.Epsilon * size + Negligible * (terms.Length + (series?.Length ?? 0)));
        return series;
    }

    // w less its leading 1, and the sum of the sizes of its terms. Null if those cancel too much, or take too long.
    private Dictionary<long, double>? Divisor(double service, out double size)
    {
        var divisor = new Dictionary<long, double>();
        long length = Steps(service);
        double logFactorial = 0, order = 1;
        size = 1;
        for (int n = 1; order > Negligible && size < 1e9; n++)
        {
            logFactorial += Math.Log(n);
            order = 0;
            foreach ((long position, double probability) in Sums(n))
            {
                if (position < length)
                {
                    double rest = _model.ArrivalRate * (length - position) * _step;
                    double term = probability * Math.Exp(n * Math.Log(rest) - logFactorial - _model.ArrivalRate * position * _step);
                    CollectionsMarshal.GetValueRefOrAddDefault(divisor, position, out _) += n % 2 == 0 ? term : -term;
                    order += term;
                }
            }

            size += order;
            _work += 30.0 * Sums(n).Length;
            if (_work > Budget)
            {
                return null;
            }
        }

        return size < 1e9 ? divisor : null;
    }

    // The law of the sum of n atoms, below the longest job.
    private Term[] Sums(int n)
    {
        if (n > _sums.Count)
        {
            _work += 10.0 * _sums[^1].Length * _sizes.Length;
            var next = new Dictionary<long, double>();
            foreach (Term sum in _work > Budget ? [] : _sums[^1])
            {
                for (int i = 0; i < _sizes.Length && sum.Position + _sizes[i].Position < _longestJob; i++)
                {
                    long position = sum.Position + _sizes[i].Position;
                    CollectionsMarshal.GetValueRefOrAddDefault(next, position, out _) += sum.Value * _sizes[i].Value;
                }
            }

            _sums.Add([.. next.Select(term => new Term(term.Key, term.Value))]);
        }

        return _sums[n - 1];
    }

    private Term[]? DivideInArray(Term[] series, Term[] divisor)
    {
        var pending = new double[_horizon + 1];
        var quotient = new List<Term>();
        foreach (Term term in series)
        {
            pending[term.Position] = term.Value;
        }

        for (long position = series[0].Position; position <= _horizon && _work <= Budget; position++)
        {
            double value = pending[position];
            if (Math.Abs(value) > Negligible)
            {
                quotient.Add(new Term(position, value));
                _work += divisor.Length + 60;
                for (int i = 0; i < divisor.Length && position + divisor[i].Position <= _horizon; i++)
                {
                    pending[position + divisor[i].Position] -= value * divisor[i].Value;
                }
            }
        }

        return _work > Budget ? null : [.. quotient];
    }

    private Term[]? DivideInOrder(Term[] series, Term[] divisor)
    {
        var pending = series.ToDictionary(term => term.Position, term => term.Value);
        var order = new PriorityQueue<long, long>(series.Select(term => (term.Position, term.Position)));
        var quotient = new List<Term>();
        while (_work <= Budget && order.TryDequeue(out long position, out _))
        {
            if (pending.Remove(position, out double value) && Math.Abs(value) > Negligible)
            {
                quotient.Add(new Term(position, value));
                _work += SparseCost * (divisor.Length + 1);
                for (int i = 0; i < divisor.Length && position + divisor[i].Position <= _horizon; i++)
                {
                    long later = position + divisor[i].Position;
                    CollectionsMarshal.GetValueRefOrAddDefault(pending, later, out bool known) -= value * divisor[i].Value;
                    if (!known)
                    {
                        order.Enqueue(later, later);
                    }
                }
            }
        }

        return _work > Budget ? null : [.. quotient];
    }

    /// <summary>A coefficient at a whole number of steps.</summary>
    internal readonly record struct Term(long Position, double Value);
}
