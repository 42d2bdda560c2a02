namespace PsSymbolic.Numeric;

/// <summary>Points on a circle in z, at which a generating function's values give its coefficients by Cauchy's integral.</summary>
internal sealed class CountCircle
{
    private const double MostGain = 20;

    private readonly int[] _counts;
    private readonly int _length;
    private readonly double _radius;

    /// <param name="counts">The coefficients wanted.</param>
    /// <param name="aliasing">The error allowed from the later coefficients.</param>
    /// <param name="beyondReach">A count from which on the probabilities add up to less than that error.</param>
    public CountCircle(int[] counts, double aliasing, double beyondReach)
    {
        _counts = counts;
        _length = (int)LengthFor(counts.Max(), aliasing, beyondReach);
        _radius = _length >= beyondReach ? Math.Pow(0.5, 1.0 / _length) : Math.Pow(aliasing, 1.0 / _length);

        // The points lie at odd multiples of half a step, away from z = 1 and from the busy period's transform at a real s.
        Points = [.. Enumerable.Range(0, _length / Pack.Length).Select(
            pack => Pack.Of(lane => _radius * FourierSum.Turn(pack * Pack.Length + lane + 0.5, -1.0 / _length)))];
    }

    public Pack[] Points { get; }

    /// <summary>The most that an error in the values grows by.</summary>
    public double Gain => Math.Pow(_radius, -_counts.Max());

    public static double LengthFor(int highest, double aliasing, double beyondReach)
    {
        double needed = Math.Max(highest + 1, Math.Min(beyondReach, (highest + 1) * -Math.Log(aliasing) / Math.Log(MostGain)));
        return Math.Max(Pack.Length, Math.Pow(2, Math.Ceiling(Math.Log2(needed))));
    }

    /// <summary>The coefficients, from the values at the <see cref="Points"/>.</summary>
    public TransformTerm[] Read(MarkedValues<Pack> found)
    {
        // The first lane sums the values, and the others their changes.
        var sums = new LaneFourierTransform(_length);
        for (int k = 0; k < _length; k++)
        {
            (int pack, int lane) = Math.DivRem(k, Pack.Length);
            sums.Add(k, ComplexVector.Load([found.Values[pack][lane], found.Changes[pack][lane]]));
        }

        sums.Run();
        double roundOff = found.Precision * found.Values.Average(pack => pack.Largest);
        return Array.ConvertAll(_counts, count =>
        {
            double gain = Math.Pow(_radius, -count);
            return new TransformTerm(sums[count][0] * (gain / _length), gain * roundOff, sums[count][1] * (gain / _length));
        });
    }
}
