namespace PsSymbolic.Numeric;

/// <summary>
/// The principal atoms of all sizes in a range, for a law whose density has knots. Mixed over the sizes they make a density
/// that jumps at each multiple of a knot, which a Fourier series is slow to follow. So they are taken out of the
/// transform, and added back by quadrature.
/// </summary>
internal sealed class SmearedAtoms
{
    private const int MostKnots = 4096;
    private const double MostMultiples = 20_000;

    private readonly SharingModel _model;
    private readonly List<double> _breaks;

    private SmearedAtoms(SharingModel model, List<double> breaks) => (_model, _breaks) = (model, breaks);

    private double From => _breaks[0];

    private double To => _breaks[^1];

    /// <summary>Null where the range has no knot or edge of the band, too many, or the atoms on the line are negligible.</summary>
    public static SmearedAtoms? Try(SharingModel model, SizeBand band, double from, double to, TailLine line)
    {
        double time = line.Latest;
        List<double> breaks = from == band.Above && from > 0 ? [from] : to == band.UpTo ? [to] : [];
        foreach (double knot in model.Law.Knots.Span)
        {
            if (knot > from && knot <= to && breaks.Count <= MostKnots)
            {
                breaks.Add(knot);
            }
        }

        if (breaks.Count == 0 ||
            Math.Exp(-model.ArrivalRate * time / 2) < line.Negligible / 10 || Multiples(model, from, time) > MostMultiples)
        {
            return null;
        }

        breaks.AddRange(model.Atoms.Select(atom => atom.Position).Where(size => size > from && size < to));
        for (double size = from; size < to; size *= 1.5)
        {
            breaks.Add(size);
        }

        breaks.Add(to);
        breaks.Sort();
        return breaks.Count > MostKnots ? null : new SmearedAtoms(model, breaks);
    }

    /// <summary>
    /// The atoms of a quadrature rule for the sizes. Its stretches are <paramref name="width"/> long for a job that is not slowed.
    /// </summary>
    public IEnumerable<AtomTrain> Trains(double width, double time) => Trains(_breaks, size => width / _model.Slowdown(size, time));

    /// <summary>What they add to a curve.</summary>
    public double At(Curve curve, double time)
    {
        double density = 0, first = _model.Found + 1.0;
        var breaks = new List<double>(_breaks);
        for (double k = first; k < first + Multiples(_model, From, time); k++)
        {
            // Just past t/k, so that a knot or an atom there falls on the side that "just after t" means.
            double size = time / k * (1 + 8 * Estimate.Epsilon);
            if (size > From && size < To)
            {
                breaks.Add(size);
                density += _model.PrincipalAtoms(size, _model.Law.Density(size) / k).MassOf(k / first);
            }
        }

        breaks.Sort();
        return curve == Curve.Density ? density : Trains(breaks, _ => To).Sum(train => train.MassAfter(time));
    }

    // How many multiples of a size can fall at the time with a mass that counts.
    private static double Multiples(SharingModel model, double from, double time) =>
        model.IsStationary ? Math.Min(time / Math.Max(from, model.Law.Least), 40 / -Math.Log(model.Exponent.Load)) + 1 : 1;

    private IEnumerable<AtomTrain> Trains(List<double> breaks, Func<double, double> width)
    {
        var rule = new List<WeightedPoint>();
        for (int i = 1; i < breaks.Count; i++)
        {
            if (breaks[i] > breaks[i - 1])
            {
                _model.Law.Quadrature(breaks[i - 1], breaks[i], width(breaks[i - 1]), rule);
            }
        }

        return rule.Select(point => _model.PrincipalAtoms(point.Position, point.Weight));
    }
}
