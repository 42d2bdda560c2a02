using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Atoms at Position · k with the masses Mass · Ratio^(k−1), for k = 1, 2, …. With a ratio of 0 it is one atom.</summary>
internal readonly record struct AtomTrain(double Position, double Mass, double Ratio)
{
    public double Total => Mass / (1 - Ratio);

    /// <summary>How many multiples of <paramref name="step"/> have come by <paramref name="time"/>, rounding aside.</summary>
    public static double CountBy(double time, double step)
    {
        double nearest = Math.Round(time / step);
        return TimeDistribution.Coincide(nearest * step, time) ? nearest : Math.Floor(time / step);
    }

    /// <summary>The mass of atom number <paramref name="k"/>.</summary>
    public double MassOf(double k) => k < 1 ? 0 : Mass * Math.Pow(Ratio, k - 1);

    public double MassAt(double time)
    {
        double k = Math.Round(time / Position);
        return TimeDistribution.Coincide(k * Position, time) ? MassOf(k) : 0;
    }

    public double MassAfter(double time) => Position == 0 ? 0 : Total * Math.Pow(Ratio, CountBy(time, Position));

    /// <summary>The first atom, which is the heaviest, strictly between two times.</summary>
    public WeightedPoint FirstBetween(double from, double to)
    {
        double k = CountBy(from, Position) + 1, time = k * Position;
        return time < to && !TimeDistribution.Coincide(time, to) ? new WeightedPoint(time, MassOf(k)) : default;
    }

    /// <summary>Takes the train's transform off the values on a line, and adds the round-off to their errors.</summary>
    public void Subtract(BromwichLine line, Span<Complex> values, Span<double> errors)
    {
        double turns = -Position / line.Period, damping = Math.Exp(-line.Abscissa * Position);
        Complex step = FourierSum.Turn(1, turns), delay = default;
        for (int k = 0; k < values.Length && Mass != 0; k++)
        {
            delay = k % 32 == 0 ? damping * FourierSum.Turn(k + 0.5, turns) : delay * step;
            Complex gap = 1 - Ratio * delay;
            double inverse = 1 / (gap.Real * gap.Real + gap.Imaginary * gap.Imaginary);
            values[k] -= delay * Complex.Conjugate(gap) * (Mass * inverse);
            errors[k] += 4 * Estimate.Epsilon * Math.Abs(Mass) * damping * inverse;
        }
    }
}
