namespace PsSymbolic.Numeric;

/// <summary>
/// Finds where to cut a box, along the line through its centre: at a jump, a kink or the edge of the function's domain, or else in the
/// middle. A fourth difference falls sixteenfold with each halving of the step where the function is smooth, twofold at a kink, and
/// not at all at a jump, so a window that follows the largest one closes in on a break.
/// </summary>
internal sealed class BreakSearch(FitBox box, int axis, FitSampler sampler, double demand, double goal)
{
    /// <summary>The share of a span to which the edge of the values that are known is found.</summary>
    private const double EdgeResolution = 1e-5;

    private const int Window = 9, MostHalvings = 60;

    private readonly FitAxis _scale = box.Axes[axis];

    /// <summary>All that it evaluated.</summary>
    public List<FitSample> Samples { get; } = [];

    /// <summary>The least value of each part but the first, ascending.</summary>
    public double[] Cuts()
    {
        FitSample[] window = Take([.. Enumerable.Range(0, Window).Select(i => box.Along(axis, i / (Window - 1.0)))]);
        double before = double.PositiveInfinity;
        for (int halvings = 0, smooth = 0; halvings < MostHalvings; halvings++)
        {
            if (Enumerable.Range(1, Window - 1).FirstOrDefault(i => window[i].Kind != window[i - 1].Kind) is var edge and > 0)
            {
                return Bisect(window[edge - 1], window[edge]);
            }

            if (Math.Abs(window[0].Kind) != 1)
            {
                break;
            }

            double[] logs = Array.ConvertAll(window, sample => Math.Log(Math.Abs(sample.Value)));
            double Bend(int i) => Math.Abs(logs[i - 2] - (4 * logs[i - 1]) + (6 * logs[i]) - (4 * logs[i + 1]) + logs[i + 2]);
            double Step(int i) => Math.Abs(logs[i] - logs[i - 1]);
            int centre = Enumerable.Range(2, Window - 4).MaxBy(Bend), steepest = Enumerable.Range(1, Window - 1).MaxBy(Step);
            double floor = Math.Max(goal, 2 * window.Max(sample => sample.Noise));
            if (Step(steepest) > floor && Step(steepest) > 0.98 * Enumerable.Range(1, Window - 1).Sum(Step))
            {
                return Bisect(window[steepest - 1], window[steepest]);
            }

            (smooth, before) = (Bend(centre) < before / 8 && halvings > 0 ? smooth + 1 : 0, Bend(centre));
            if (smooth == 2 || before <= floor)
            {
                return [halvings > (smooth == 2 ? 3 : 0) ? Place(window[centre]) : box.Middle(axis)];
            }

            // A pole or a root at an end is met with pieces that shrink towards it.
            if (halvings == 3 && (Place(window[0]) == box.Low[axis] || Place(window[^1]) == box.High[axis]))
            {
                return [Place(window[Place(window[0]) == box.Low[axis] ? ^1 : 0])];
            }

            FitSample[] kept = window[(centre - 2)..(centre + 3)];
            FitSample[] added = Take([.. kept.Zip(kept[1..], (low, high) => _scale.Between(Place(low), Place(high), 0.5))]);
            window = [.. Enumerable.Range(0, Window).Select(i => i % 2 == 0 ? kept[i / 2] : added[i / 2])];
        }

        return [box.Middle(axis)];
    }

    /// <summary>Narrows a jump to two neighbouring doubles. What proves to be a slope, or cannot be narrowed, becomes a part.</summary>
    private double[] Bisect(FitSample low, FitSample high)
    {
        for (int halvings = 0; halvings < MostHalvings && Math.BitIncrement(Place(low)) < Place(high); halvings++)
        {
            if (!(low.IsKnown && high.IsKnown) && _scale.Share(Place(low), Place(high)) < EdgeResolution)
            {
                break;
            }

            FitSample middle = Take([Place(low) + ((Place(high) - Place(low)) / 2)])[0];
            double share = low.Kind == high.Kind ? (middle.Value - low.Value) / (high.Value - low.Value)
                : middle.Kind == low.Kind ? 0 : middle.Kind == high.Kind ? 1 : double.NaN;
            if (!(Math.Abs(share - 0.5) > 0.4))
            {
                break;
            }

            (low, high) = share < 0.5 ? (middle, high) : (low, middle);
        }

        // With other parameters, rounding moves a jump by a few doubles from line to line. A thin part takes that up.
        double blur = box.Axes.Length > 1 ? 64 * Estimate.Epsilon * Math.Abs(Place(high)) : 0;
        return [Math.BitIncrement(Place(low) - blur), Place(high) + blur];
    }

    private double Place(FitSample sample) => sample.Point[axis];

    private FitSample[] Take(double[] places)
    {
        FitSample[] samples = sampler.At(Array.ConvertAll(places, place => box.Slice(axis, place, place).At(_ => 0.5)), demand);
        Samples.AddRange(samples);
        return samples;
    }
}
