namespace PsSymbolic.Numeric;

/// <summary>A time at which a function is not smooth.</summary>
/// <param name="Time">Where it is.</param>
/// <param name="Jump">How far the function jumps there, or NaN if that is not known.</param>
/// <param name="Room">The length on each side over which the function is smooth and changes little.</param>
internal readonly record struct Corner(double Time, double Jump, double Room);

/// <summary>Takes as many terms of a Fourier series as a tolerance needs, and reaches a corner from one side.</summary>
/// <param name="line">The line.</param>
/// <param name="sum">The filtered sum at a time.</param>
/// <param name="goal">The error to aim for, given the value.</param>
/// <param name="mostTerms">The most terms to take.</param>
/// <param name="frequency">An angular frequency that the series must reach.</param>
internal sealed class SeriesReader(
    TailLine line, Func<SpectralFilter, double, OldSum> sum, Func<double, double> goal, double mostTerms, double frequency)
{
    private const string Method = "Fourier series";

    /// <summary>Whether a series of so many terms reaches an angular frequency.</summary>
    public static bool Reaches(TailLine line, double terms, double frequency) => 2 * frequency <= terms * line.Line.Spacing;

    /// <summary>The function at a time. Its error leaves out aliasing.</summary>
    public Estimate At(double time) => Converge(time, line.Time, 1, mostTerms);

    /// <summary>
    /// The function at a time that may be exactly a kink, with no other close by. The sum's error is then in inverse proportion to
    /// its terms, so Richardson's extrapolation removes it.
    /// </summary>
    public Estimate OnKink(double time)
    {
        Estimate best = new(0, double.PositiveInfinity, Method);
        (OldSum? before, double earlier, int steady) = (null, double.NaN, 0);
        for (SpectralFilter filter = line.Filter(frequency: frequency); ; filter = filter.Doubled)
        {
            OldSum found = sum(filter, time);
            best = found.Error < best.Error ? new(found.Value, found.Error, Method) : best;
            if (before is { } half)
            {
                // What the window sees must halve too, or quarter for a jump in the second derivative, which the sum does not feel.
                double value = (2 * found.Value) - half.Value;
                double unexplained = Math.Min(
                    Math.Abs((2 * found.Truncation) - half.Truncation), Math.Abs(found.Truncation - (half.Truncation / 4)));

                // If it stays the same, the function jumps here, and more terms are no use.
                steady = Math.Abs((found.Truncation / half.Truncation) - 1) < 0.03 ? steady + 1 : 0;
                double error = Math.Abs(value - earlier) + unexplained + (2 * found.Noise) + half.Noise;
                (best, earlier) = (error < best.Error ? new(value, error, Method) : best, value);
            }

            if (best.Error <= 2 * Math.Max(0.9 * goal(best.Value), found.Noise) || 2 * filter.Count > mostTerms || steady > 1)
            {
                return best;
            }

            before = found;
        }
    }

    /// <summary>The function at a time, just after the corner if the time is within <paramref name="blur"/> of it.</summary>
    public Estimate At(double time, Corner corner, double blur)
    {
        double offset = time - corner.Time, step = corner.Room / (line.Line.Damping < 20 ? 12 : 32);
        if (Math.Abs(offset) >= step)
        {
            return Converge(time, line.Time, 1, mostTerms);
        }

        // At a jump the series gives the middle, and an error of half the jump, which is no use.
        Estimate best = Converge(time, line.Time, 1, Math.Min(mostTerms, TermsFor(8 * step)));
        for (; best.Error > goal(best.Value) && TermsFor(step) <= 2 * mostTerms; step /= 3)
        {
            Estimate next = Math.Abs(offset) >= step ? Converge(time, step, 1, mostTerms)
                : offset < -blur ? Extrapolate(time, corner.Time, -step)
                : After(corner, offset > blur ? time : corner.Time, step);
            best = next.Error < best.Error ? next : best;
        }

        return best.Error > goal(best.Value) && Converge(time, line.Time, 1, mostTerms) is var last && last.Error < best.Error
            ? last
            : best;
    }

    // Fast phases and singular densities leave a thin layer just after a corner, and never before one.
    private Estimate After(Corner corner, double time, double step)
    {
        if (double.IsNaN(corner.Jump))
        {
            return Extrapolate(time, corner.Time, step);
        }

        Estimate start = Extrapolate(corner.Time, corner.Time, -step);
        start = start with { Value = start.Value + corner.Jump };
        if (time == corner.Time)
        {
            return start;
        }

        Estimate value = Extrapolate(time, corner.Time, step), back = Extrapolate(corner.Time, corner.Time, step);
        double layer = Math.Abs(back.Value - start.Value);
        return value with { Error = value.Error + (layer > back.Error + start.Error ? layer + back.Error + start.Error : layer) };
    }

    private Estimate Extrapolate(double target, double corner, double step) =>
        Extrapolation.To(target, time => Converge(time, Math.Abs(step), 1.0 / 512, 2 * mostTerms), corner + step, step);

    private double TermsFor(double distance) => line.Filter(distance).Count;

    private Estimate Converge(double time, double distance, double share, double most)
    {
        SpectralFilter filter = line.Filter(distance, frequency, fine: share < 1);
        filter = filter.AtMost((int)Math.Max(most, Math.Min(mostTerms, 2 * frequency / line.Line.Spacing)));
        OldSum found = OldSum.Converge(filter, weights => sum(weights, time), value => share * goal(value), most);
        return new(found.Value, found.Error, Method);
    }
}
