using System.Collections.Concurrent;

namespace PsSymbolic.Numeric;

/// <summary>
/// The atoms that smaller jobs of fixed sizes make by coming and going while a job is served: at the multiples of its size plus sums of
/// theirs. They are listed where that is affordable. Safe across threads.
/// </summary>
/// <param name="model">The queue.</param>
/// <param name="jobs">The ascending service times of the jobs in question, and their shares.</param>
internal sealed class SecondaryAtoms(SharingModel model, WeightedPoint[] jobs)
{
    private readonly ConcurrentDictionary<double, (WeightedPoint[] Atoms, double Error)> _listed = new(1, 4);

    /// <summary>Adds those between two times that are heavier than <paramref name="lightest"/>, counted from an origin.</summary>
    public void AddTo(Jumps jumps, double from, double to, double origin, double lightest, CancellationToken cancellation)
    {
        (WeightedPoint[] atoms, double error) = to > 0 ? _listed.GetOrAdd(TailLine.RoundUp(to, 2), List, cancellation) : ([], 0);
        double skipped = 0;
        foreach ((double time, double mass) in atoms.Skip(WeightedPoint.CountBelow(atoms, from)).TakeWhile(atom => atom.Position <= to))
        {
            skipped = mass > lightest ? skipped : Math.Max(skipped, mass);
            if (mass > lightest)
            {
                jumps.Add(time - origin, mass);
            }
        }

        jumps.Missing += error + skipped;
    }

    private (WeightedPoint[] Atoms, double Error) List(double horizon, CancellationToken cancellation)
    {
        ReadOnlySpan<WeightedPoint> done = jobs.AsSpan(0, WeightedPoint.CountBelow(jobs, horizon)), sizes = model.Atoms;
        sizes = done.IsEmpty ? [] : sizes[..WeightedPoint.CountBelow(sizes, done[^1].Position * (1 - 16 * Estimate.Epsilon))];
        return sizes.IsEmpty ? ([], 0)
            : AtomSeries.Try(model, sizes, done, horizon, cancellation) is { Error: < 1e-6 } series ? (series.Atoms(), series.Error)
            : ([], 1);
    }
}
