namespace PsSymbolic.Numeric;

/// <summary>
/// The slope of a function that carries its own error, from difference quotients at halving steps by Richardson's extrapolation. The
/// steps start as long as that error calls for, and end where it outweighs the rest.
/// </summary>
/// <param name="function">The function, or null outside its domain.</param>
/// <param name="at">Where the slope is wanted.</param>
/// <param name="centre">The function there.</param>
/// <param name="scale">A distance over which the function may change by its own size.</param>
internal sealed class Differences(Func<double, Estimate?> function, double at, Estimate centre, double scale)
{
    private const string Method = "extrapolated differences";
    private const int MostLevels = 16, MostColumns = 5;

    /// <summary>
    /// Near a kink the quotients settle only as the step does, and what is left of their way is as long as their last move. This is the
    /// margin on that, as <c>SensitivityTests</c> measures it.
    /// </summary>
    private const double KinkMargin = 2;

    private readonly Dictionary<double, Estimate?> _values = [];

    /// <summary>The error at which to stop.</summary>
    public Goal Goal { get; init; } = new(0, 1e-10, default);

    /// <summary>The side, −1 or 1, on which the domain ends so near that central steps had to be far too short; otherwise 0.</summary>
    public int EdgeSide { get; private set; }

    /// <summary>Whether the quotients grew without end, as they do on a jump.</summary>
    public bool Diverges { get; private set; }

    // An error ε and a step h cost ε/h, and the extrapolation leaves about h⁶. A power of 2 adds no rounding, and lets callers share steps.
    private double FirstStep
    {
        get
        {
            double noise = centre.Error > 0 ? centre.Error / Math.Abs(centre.Value) : 0;
            return Math.ScaleB(1, Math.ILogB(scale * Math.Clamp(3 * Math.Pow(noise, 1.0 / 7), 1.0 / 32, 1.0 / 4)));
        }
    }

    /// <summary>The slope from both sides. On a kink, the error covers the slopes of both.</summary>
    public Estimate Central()
    {
        (double step, int side) = Room(1, bothSides: true);
        EdgeSide = step < FirstStep / 32 ? side : 0;

        // Half the gap between the quotients on the two sides is odd in the step, and tends to 0 unless there is a kink.
        return Extrapolate(step, spacing: 2, h => (Quotient(h), Quotient(-h)) is ({ } right, { } left)
            ? (((Value(h)!.Value - Value(-h)!.Value) / (2 * h)).Widened(Rounding(h, right)), (right.Value - left.Value) / 2)
            : null);
    }

    /// <summary>The slope on one side, −1 or 1.</summary>
    public Estimate OneSided(int side) => Extrapolate(
        Room(side, bothSides: false).Step,
        spacing: 1,
        h => Quotient(side * h) is { } slope ? (slope.Widened(Rounding(h, slope)), 0) : null);

    // The longest step that stays clear of an edge, which may be a pole, or 0; and the side of that edge.
    private (double Step, int Side) Room(int side, bool bothSides)
    {
        for (double step = FirstStep; step > 1024 * Estimate.Epsilon * scale; step /= 2)
        {
            bool isOpen = Value(side * step) is not null;
            if (isOpen && (!bothSides || Value(-side * step) is not null))
            {
                return (step < FirstStep ? step / 2 : step, side);
            }

            side = isOpen ? -side : side;
        }

        return (0, side);
    }

    private Estimate Extrapolate(double step, int spacing, Func<double, (Estimate Slope, double Kink)?> quotient)
    {
        Estimate best = Estimate.Unknown, latest = best;
        (Estimate Slope, double Kink)[] coarser = [];
        int level = 0;
        for (; level < MostLevels && step > 0 && quotient(step) is { } first; level++, step /= 2)
        {
            var row = new (Estimate Slope, double Kink)[Math.Min(coarser.Length + 1, MostColumns)];
            (row[0], latest) = (first, Estimate.Unknown);
            for (int m = 1; m < row.Length; m++)
            {
                double gain = Math.ScaleB(1, spacing * m), oddGain = gain / 2;
                row[m].Slope = ((gain * row[m - 1].Slope) - coarser[m - 1].Slope) / (gain - 1);
                row[m].Kink = spacing == 2 ? ((oddGain * row[m - 1].Kink) - coarser[m - 1].Kink) / (oddGain - 1) : 0;
                if (m < coarser.Length)
                {
                    double value = row[m].Slope.Value;
                    double moves = Math.Abs(value - row[m - 1].Slope.Value) + Math.Abs(value - coarser[m].Slope.Value);
                    latest = Estimate.Better(latest, row[m].Slope.Widened(KinkMargin * (moves + Math.Abs(row[m].Kink))));
                }
            }

            // A shorter step sees more, so where two disagree it is the one to believe.
            best = Math.Abs(latest.Value - best.Value) > latest.Error + best.Error ? latest : Estimate.Better(best, latest);
            coarser = row;
            if (level >= 2 && (Goal.IsMetBy(best) || 2 * row[1].Slope.Error > best.Error))
            {
                break;
            }
        }

        Diverges = level == MostLevels && latest.Error > 30 * best.Error;
        WorkLog.Add(Method, _values.Count, "neighbouring answers");
        return best with { Method = Method, Basis = Estimate.Weaker(best.Basis, Basis.Estimated) };
    }

    // The function's own input is rounded on its way in, which moves it along its slope.
    private double Rounding(double step, Estimate slope) => Estimate.Epsilon * Math.Abs(at * slope.Value) / step;

    private Estimate? Quotient(double step) => (Value(step) - centre) / step;

    private Estimate? Value(double step) => _values.TryGetValue(step, out Estimate? known) ? known : _values[step] = function(at + step);
}
