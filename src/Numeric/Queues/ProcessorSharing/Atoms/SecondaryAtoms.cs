namespace PsSymbolic.Numeric;

/// <summary>
/// The atoms that smaller jobs of fixed sizes make by coming and going while a job is served: at the multiples of its
/// size plus sums of theirs. They are listed up to a horizon, where that is affordable.
/// </summary>
internal sealed class SecondaryAtoms
{
    private const int MostSubtracted = 6000;

    private readonly WeightedPoint[] _atoms;

    private SecondaryAtoms(WeightedPoint[] atoms, double error)
    {
        (_atoms, Error) = (atoms, error);
    }

    public static SecondaryAtoms None { get; } = new([], 0);

    public static SecondaryAtoms Unlisted { get; } = new([], double.PositiveInfinity);

    /// <summary>A bound on the error of any mass; infinite where the atoms could not be listed.</summary>
    public double Error { get; }

    public bool IsListed => Error < 1e-6;

    /// <summary>The atoms up to <paramref name="horizon"/> for jobs with the given service times and shares.</summary>
    public static SecondaryAtoms Of(SharingModel model, ReadOnlySpan<WeightedPoint> jobs, double horizon, CancellationToken cancellation)
    {
        jobs = jobs[..WeightedPoint.CountBelow(jobs, horizon)];
        ReadOnlySpan<WeightedPoint> sizes = model.Atoms;
        sizes = jobs.IsEmpty ? [] : sizes[..WeightedPoint.CountBelow(sizes, jobs[^1].Position * (1 - 16 * Estimate.Epsilon))];
        if (sizes.IsEmpty)
        {
            return None;
        }

        AtomSeries? series = AtomSeries.Try(model, sizes, jobs, horizon, cancellation);
        return series is null ? Unlisted : new SecondaryAtoms(series.Atoms(), series.Error);
    }

    public double MassAt(double time)
    {
        double mass = 0;
        foreach (WeightedPoint atom in Between(time * (1 - 16 * Estimate.Epsilon), time * (1 + 16 * Estimate.Epsilon)))
        {
            mass += atom.Weight;
        }

        return mass;
    }

    public double FirstAfter(double time) =>
        Between(time * (1 + 16 * Estimate.Epsilon), double.PositiveInfinity) is [var next, ..] ? next.Position : double.PositiveInfinity;

    public WeightedPoint HeaviestBetween(double from, double to)
    {
        WeightedPoint heaviest = default;
        foreach (WeightedPoint atom in Between(from * (1 + 16 * Estimate.Epsilon), to * (1 - 16 * Estimate.Epsilon)))
        {
            heaviest = atom.Weight > heaviest.Weight ? atom : heaviest;
        }

        return heaviest;
    }

    /// <summary>Adds the heaviest atoms to <paramref name="trains"/>, and returns the greatest mass of one left out.</summary>
    public double AddTo(List<AtomTrain> trains, double lightest)
    {
        if (_atoms.Length > MostSubtracted)
        {
            double[] masses = Array.ConvertAll(_atoms, atom => -atom.Weight);
            Array.Sort(masses);
            lightest = Math.Max(lightest, -masses[MostSubtracted]);
        }

        double skipped = 0;
        foreach (WeightedPoint atom in _atoms)
        {
            if (atom.Weight > lightest)
            {
                trains.Add(new AtomTrain(atom.Position, atom.Weight, 0));
            }
            else
            {
                skipped = Math.Max(skipped, atom.Weight);
            }
        }

        return skipped;
    }

    private ReadOnlySpan<WeightedPoint> Between(double from, double to)
    {
        int start = WeightedPoint.CountBelow(_atoms, from);
        return _atoms.AsSpan(start, Math.Max(0, WeightedPoint.CountBelow(_atoms, to) - start));
    }
}
