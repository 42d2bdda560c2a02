namespace PsSymbolic.Numeric;

/// <summary>How a numeric answer moves with one of its inputs.</summary>
public static class Sensitivity
{
    /// <summary>
    /// The derivative of a function that returns estimates, such as a p99 by the arrival rate. It takes about ten values of the function,
    /// and has two or three digits fewer than they do. Where the function refuses an input or is infinite, its domain ends, and at that
    /// edge the derivative is one-sided. On a kink the error covers both slopes. An error above 1% of the derivative is marked by
    /// <see cref="Estimate.MissesTolerance"/>, unless the function is all but flat.
    /// </summary>
    /// <example>
    /// <code>
    /// Estimate slope = Sensitivity.Derivative(rate => new ProcessorSharing(rate, sizes).Sojourn().Quantile(0.99), at: 0.6);
    /// </code>
    /// </example>
    /// <exception cref="InvalidInputException">The point is not finite.</exception>
    /// <exception cref="NotComputableException">The function is infinite at the point, jumps there, or has no value beside it.</exception>
    public static Estimate Derivative(Func<double, Estimate> function, double at, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(function);
        Estimate centre = function(double.IsFinite(at) ? at : throw new InvalidInputException("A derivative needs a finite point."));
        PsSymbolicException? refusal = null;
        Estimate? Beside(double point)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return function(point) is var value && double.IsFinite(value.Value + value.Error) ? value : null;
            }
            catch (PsSymbolicException thrown)
            {
                refusal ??= thrown;
                return null;
            }
        }

        NotComputableException None(string cause) => new($"There is no derivative at {Require.Show(at)}: {cause}", refusal);
        double scale = at == 0 ? 1 : Math.Abs(at);
        var differences = new Differences(Beside, at, double.IsFinite(centre.Value) ? centre : throw None("the value is infinite."), scale);
        Estimate slope = differences.Central();
        if (differences.EdgeSide != 0 && !(slope.Error <= 1e-8 * Math.Abs(slope.Value)))
        {
            Estimate inward = differences.OneSided(-differences.EdgeSide);
            slope = Math.Abs(inward.Value - slope.Value) <= inward.Error + slope.Error ? Estimate.Better(slope, inward) : slope;
        }

        slope = slope.Against(Math.Max(1e-2 * Math.Abs(slope.Value), 1e-4 * Math.Abs(centre.Value) / scale));
        return !double.IsFinite(slope.Error) ? throw None($"nothing beside it has an answer. {refusal?.Message}".TrimEnd())
            : differences.Diverges && slope.MissesTolerance ? throw None("the value jumps there, or rises without bound.")
            : slope;
    }
}
