using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>One filtered sum of a Fourier series, with its errors apart.</summary>
/// <param name="Value">The function at the time asked for.</param>
/// <param name="Truncation">The error that more terms would lower.</param>
/// <param name="Noise">The error from round-off and from the errors of the terms, which more terms would not lower.</param>
internal readonly record struct OldSum(double Value, double Truncation, double Noise)
{
    public double Error => Truncation + Noise;

    /// <summary>
    /// Sums a real function's series from its transform at the line's first nodes. <paramref name="errors"/> holds the
    /// absolute error of each value, or is empty. Without a filter, the values are the whole series.
    /// </summary>
    public static OldSum Of(
        BromwichLine line, SpectralFilter? filter, ReadOnlySpan<Complex> values, ReadOnlySpan<double> errors, double time)
    {
        double turns = time / line.Period;
        Complex step = FourierSum.Turn(1, turns), phase = default, band = default;
        double sum = 0, size = 0, noise = 0;
        double[] weights = filter?.Weights ?? [.. Enumerable.Repeat(1.0, values.Length)];
        double[] window = filter?.Window ?? new double[values.Length];
        for (int k = 0; k < weights.Length; k++)
        {
            phase = k % 32 == 0 ? FourierSum.Turn(k + 0.5, turns) : phase * step;
            Complex term = values[k] * phase;
            sum += weights[k] * term.Real;
            band += window[k] * term;
            size += weights[k] * term.Size;
            noise += errors.IsEmpty ? 0 : weights[k] * errors[k];
        }

        double scale = 2 * Math.Exp(line.Abscissa * time) / line.Period;
        double roundOff = Estimate.Epsilon * (4 * size + Math.Abs(line.Abscissa * time * sum));
        return double.IsFinite(scale * (sum + noise))
            ? new OldSum(scale * sum, scale * band.Magnitude, scale * (noise + roundOff))
            : new OldSum(0, 0, double.PositiveInfinity);
    }

    /// <summary>
    /// Doubles <paramref name="filter"/> until its sum meets the error that <paramref name="goal"/> gives for its value, is all noise, or
    /// would need more than <paramref name="mostTerms"/>.
    /// </summary>
    public static OldSum Converge(
        SpectralFilter filter, Func<SpectralFilter, OldSum> sum, Func<double, double> goal, double mostTerms)
    {
        for (; ; filter = filter.Doubled)
        {
            OldSum found = sum(filter);
            if (found.Truncation <= Math.Max(goal(found.Value), found.Noise) || 2 * filter.Count > mostTerms)
            {
                return found;
            }
        }
    }
}
