using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Atoms and jumps of a density that are taken out of a transform before it is inverted, and put back exactly. Their part of the
/// tail is Σ atom − step·(time of the jump − t) over the jumps after t, which is 0 after the last.
/// </summary>
internal sealed class Jumps
{
    /// <summary>Sums of sizes this close, relatively, are one time.</summary>
    public const double Closeness = 1e-13;

    private readonly List<(double Time, double Atom, double Step)> jumps = [];

    /// <summary>A bound on the mass of the atoms that belong here and were left out.</summary>
    public double Missing { get; set; }

    public IReadOnlyList<(double Time, double Atom, double Step)> All => jumps;

    /// <summary>Adds an atom and a step up of the density at a time above 0.</summary>
    public void Add(double time, double atom, double step) => jumps.Add((time, atom, step));

    /// <summary>Sorts the jumps, and makes one of those at the same time.</summary>
    public Jumps Merged()
    {
        jumps.Sort(static (a, b) => a.Time.CompareTo(b.Time));
        int kept = 0;
        for (int i = 0; i < jumps.Count; i++)
        {
            if (kept > 0 && jumps[i].Time <= jumps[kept - 1].Time * (1 + Closeness))
            {
                jumps[kept - 1] = (jumps[kept - 1].Time, jumps[kept - 1].Atom + jumps[i].Atom, jumps[kept - 1].Step + jumps[i].Step);
            }
            else
            {
                jumps[kept++] = jumps[i];
            }
        }

        jumps.RemoveRange(kept, jumps.Count - kept);
        return this;
    }

    /// <summary>Keeps the <paramref name="most"/> jumps that matter most over a span of time, and counts the rest as missing.</summary>
    public void Keep(int most, double span)
    {
        if (jumps.Count > most)
        {
            double Size((double Time, double Atom, double Step) jump) => Math.Abs(jump.Atom) + (Math.Abs(jump.Step) * span);
            double least = jumps.Select(Size).OrderDescending().ElementAt(most);
            Missing += jumps.Sum(jump => Size(jump) <= least ? Math.Abs(jump.Atom) : 0);
            jumps.RemoveAll(jump => Size(jump) <= least);
        }
    }

    /// <summary>The time of the heaviest atom strictly between two times.</summary>
    public double? HeaviestBetween(double from, double to) =>
        jumps.Where(jump => jump.Atom > 0 && jump.Time > from * (1 + Closeness) && jump.Time < to * (1 - Closeness))
            .OrderByDescending(jump => jump.Atom).Select(jump => (double?)jump.Time).FirstOrDefault();

    /// <summary>Their part of the tail or the density, where jumps within <paramref name="blur"/> of the time have happened.</summary>
    public Estimate At(bool density, double time, double blur)
    {
        double sum = 0, size = 0;
        for (int i = jumps.Count - 1; i >= 0 && jumps[i].Time > time + blur; i--)
        {
            (double at, double atom, double step) = jumps[i];
            double term = density ? -step : atom - (step * (at - time));
            (sum, size) = (sum + term, size + Math.Abs(term));
        }

        return new(sum, 8 * Estimate.Epsilon * size, "exact");
    }

    /// <summary>Takes their transforms off the terms of a line. The density's loses the atoms only if it has them.</summary>
    public void Subtract(BromwichLine line, int first, Span<TailTerm> terms, bool densityHasAtoms)
    {
        if (jumps.Count == 0)
        {
            return;
        }

        // For each node: Σ atom·(1 − z), Σ atom·z, Σ step·(1 − z) and Σ step·(z − 1 + st), with z = exp(−st).
        var sums = new (Complex Lost, Complex Atoms, Complex Steps, Complex Ramps)[terms.Length];
        double atomSize = 0, stepSize = 0, rampSize = 0;
        foreach ((double time, double atom, double step) in jumps)
        {
            double turns = -time / line.Period, damping = Math.Exp(-line.Abscissa * time), largest = Math.Max(1, damping);
            Complex turn = FourierSum.Turn(1, turns), z = default;
            for (int k = 0; k < sums.Length; k++)
            {
                Complex x = line[first + k] * time;
                z = k % 16 == 0 ? damping * FourierSum.Turn(first + k + 0.5, turns) : z * turn;
                (_, Complex lost, Complex rest) = Elementary.Norm(x) < 0.25 ? Elementary.Decay(x) : (z, 1 - z, z - 1 + x);
                ref var sum = ref sums[k];
                (sum.Lost, sum.Atoms) = (sum.Lost + (atom * lost), sum.Atoms + (atom * z));
                (sum.Steps, sum.Ramps) = (sum.Steps + (step * lost), sum.Ramps + (step * rest));
            }

            atomSize += Math.Abs(atom) * largest;
            stepSize += Math.Abs(step) * largest * Math.Min(1, line[first + sums.Length].Magnitude * time);
            rampSize += Math.Abs(step) * largest * time;
        }

        for (int k = 0; k < sums.Length; k++)
        {
            Complex inverse = 1 / line[first + k];
            double noise = 4 * Estimate.Epsilon * inverse.Magnitude;
            terms[k].Add(1, new(
                ((sums[k].Ramps * inverse) - sums[k].Lost) * inverse,
                (sums[k].Steps * inverse) - (densityHasAtoms ? sums[k].Atoms : 0),
                noise * (atomSize + rampSize),
                (noise * stepSize) + (densityHasAtoms ? 4 * Estimate.Epsilon * atomSize : 0)));
        }
    }
}
