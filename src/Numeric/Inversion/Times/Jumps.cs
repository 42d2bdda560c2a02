using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Atoms and steps of a density that are taken out of a transform before it is inverted, and put back exactly. Their part of the
/// tail is Σ atom − step·(time of the jump − t) over the jumps after t, which is 0 after the last.
/// </summary>
internal sealed class Jumps
{
    /// <summary>Sums of sizes this close, relatively, are one time.</summary>
    public const double Closeness = 3e-14;

    private readonly List<(double Time, double Atom, double Step)> _jumps = [];
    private readonly List<AtomTrain> _trains = [];

    /// <summary>A bound on the mass of an atom that belongs here and was left out, or on the error of one that was not.</summary>
    public double Missing { get; set; }

    public int Count => _jumps.Count + _trains.Count;

    /// <summary>Adds an atom and a step up of the density at a time above 0.</summary>
    public void Add(double time, double atom, double step = 0) => _jumps.Add((time, atom, step));

    public void Add(AtomTrain train) => _trains.Add(train);

    /// <summary>Makes one of the jumps at the same time, and keeps the <paramref name="most"/> that count most over a span.</summary>
    public Jumps Merged(int most = int.MaxValue, double span = 0)
    {
        _jumps.Sort(static (a, b) => a.Time.CompareTo(b.Time));
        int kept = 0;
        for (int i = 0; i < _jumps.Count; i++)
        {
            (double time, double atom, double step) = kept > 0 ? _jumps[kept - 1] : (-1, 0, 0);
            bool joins = _jumps[i].Time <= time * (1 + Closeness);
            _jumps[joins ? kept - 1 : kept++] = joins ? (time, atom + _jumps[i].Atom, step + _jumps[i].Step) : _jumps[i];
        }

        _jumps.RemoveRange(kept, _jumps.Count - kept);
        if (kept > most)
        {
            double Size((double Time, double Atom, double Step) jump) => Math.Abs(jump.Atom) + Math.Abs(jump.Step) * span;
            double least = _jumps.Select(Size).OrderDescending().ElementAt(most);
            Missing += _jumps.Max(jump => Size(jump) <= least ? Math.Abs(jump.Atom) : 0);
            _jumps.RemoveAll(jump => Size(jump) <= least);
        }

        return this;
    }

    /// <summary>The mass of the atoms within <paramref name="blur"/> of a time.</summary>
    public double MassAt(double time, double blur) =>
        _jumps.Sum(jump => Math.Abs(jump.Time - time) <= blur ? jump.Atom : 0) + _trains.Sum(train => train.MassAt(time));

    /// <summary>The heaviest atom strictly between two times, or one of no weight.</summary>
    public WeightedPoint HeaviestBetween(double from, double to) => _jumps
        .Where(jump => jump.Time > from * (1 + Closeness) && jump.Time < to * (1 - Closeness))
        .Select(jump => new WeightedPoint(jump.Time, jump.Atom))
        .Concat(_trains.Select(train => train.FirstBetween(from, to)))
        .Append(default)
        .MaxBy(atom => atom.Weight);

    /// <summary>Their part of a curve, where jumps within <paramref name="blur"/> of the time have happened.</summary>
    public Estimate At(Curve curve, double time, double blur)
    {
        double sum = 0, size = 0;
        foreach ((double at, double atom, double step) in _jumps)
        {
            double term = at <= time + blur ? 0 : curve == Curve.Density ? -step : atom - step * (at - time);
            (sum, size) = (sum + term, size + Math.Abs(term));
        }

        foreach (AtomTrain train in _trains)
        {
            double term = curve == Curve.Tail ? train.MassAfter(time + blur) : 0;
            (sum, size) = (sum + term, size + term * (1 + time / train.Position / 8));
        }

        return Estimate.Exact(sum).Widened(8 * Estimate.Epsilon * size);
    }

    /// <summary>Takes them off the terms of 1 − E exp(−sT): with z = exp(−st), 1 − z for an atom and (1 − z)/s − t for a step.</summary>
    public void Subtract(Nodes nodes, Span<TransformTerm> terms)
    {
        var sums = new (Complex Atoms, Complex Steps, double RoundOff)[Count > 0 ? terms.Length : 0];
        var delays = new Complex[sums.Length];
        double ramps = 0, size = 0, stepSize = 0;
        foreach ((double time, double atom, double step) in _jumps)
        {
            double largest = Math.Max(1, Delays(nodes, time, delays));
            for (int k = 0; k < sums.Length; k++)
            {
                (sums[k].Atoms, sums[k].Steps) = (sums[k].Atoms + atom * (1 - delays[k]), sums[k].Steps + step * (1 - delays[k]));
            }

            ramps += step * time;
            (size, stepSize) = (size + Math.Abs(atom) * largest + Math.Abs(step) * time, stepSize + Math.Abs(step) * largest);
        }

        foreach (AtomTrain train in _trains)
        {
            double largest = train.Total * Math.Max(1, Delays(nodes, train.Position, delays));
            for (int k = 0; k < sums.Length; k++)
            {
                Complex inverse = Elementary.Reciprocal(1 - train.Ratio * delays[k]);
                sums[k].Atoms += train.Total * (1 - delays[k]) * inverse;
                sums[k].RoundOff += largest * Elementary.Norm(inverse) * (1 - train.Ratio * delays[k].Real);
            }
        }

        for (int k = 0; k < sums.Length; k++)
        {
            Complex inverse = stepSize > 0 ? 1 / nodes[k] : 0;
            double roundOff = 2 * Estimate.Epsilon * (size + stepSize * inverse.Size + sums[k].RoundOff);
            terms[k] += new TransformTerm(ramps - sums[k].Atoms - sums[k].Steps * inverse, roundOff);
        }
    }

    // Fills in exp(−s · time) at the nodes, and returns its modulus.
    private static double Delays(Nodes nodes, double time, Span<Complex> delays)
    {
        double turns = -time / nodes.Line.Period, modulus = Math.Exp(-nodes.Line.Abscissa * time);
        Complex step = FourierSum.Turn(1, turns);
        for (int k = 0, restart = 0; k < delays.Length; k++)
        {
            delays[k] = k == restart ? modulus * FourierSum.Turn(nodes.Index(k) + 0.5, turns) : delays[k - 1] * step;
            restart = k == restart ? Math.Min(k + 16, (k / nodes.Band + 1) * nodes.Band) : restart;
        }

        return modulus;
    }
}
