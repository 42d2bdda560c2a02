using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Equally spaced nodes on a vertical line, at which a Laplace transform gives the Fourier series of the damped
/// function (Abate and Whitt's method). They lie at odd multiples of half a step, so none is on the real axis.
/// </summary>
/// <param name="Period">The period of the series, several times the time of interest.</param>
/// <param name="Damping">The aliasing error is exp(−Damping) times the function one period on.</param>
/// <param name="Shift">The function grows no faster than exp(Shift · t). Negative, it keeps the digits of a far tail.</param>
internal readonly record struct BromwichLine(double Period, double Damping, double Shift = 0)
{
    /// <summary>
    /// Damping beyond what the accuracy needs. Aliasing can only be bounded, while the error of a filter is measured. This makes the first
    /// small beside the second, and takes hardly more terms.
    /// </summary>
    public double Surplus { get; init; }

    public double Abscissa => Shift + (Damping + Surplus) / Period;

    /// <summary>The aliasing error, over the function one period on.</summary>
    public double Aliasing => Math.Exp(-Damping - Surplus);

    public double Spacing => 2 * Math.PI / Period;

    public Complex this[long k] => new(Abscissa, (k + 0.5) * Spacing);

    /// <summary>
    /// A line for times up to <paramref name="time"/>, with an aliasing error well under <paramref name="tolerance"/>.
    /// Round-off grows by exp(Damping/<paramref name="stretch"/>), and the work in step with the stretch.
    /// </summary>
    public static BromwichLine For(double time, double tolerance, double stretch = 4, double shift = 0) =>
        new(stretch * time, Math.Clamp(Math.Ceiling(2 - Math.Log(tolerance)), 12, 40), shift);

    /// <summary>The factor exp(st)/Period of each of the first nodes, at a time.</summary>
    public Complex[] Phases(int count, double time)
    {
        var phases = new Complex[count];
        double scale = Math.Exp(Abscissa * time) / Period;
        for (int k = 0; k < count; k++)
        {
            phases[k] = scale * FourierSum.Turn(k + 0.5, time / Period);
        }

        return phases;
    }

    /// <summary>The filter that leaves nothing of a jump <paramref name="distance"/> before <paramref name="time"/>.</summary>
    public SpectralFilter FilterFor(double time, double distance, double frequency = 0)
    {
        // The filter's kernel falls as exp(−(width · distance/2)²), and the series spans 2 · sharpness widths.
        double squared = Damping + (Damping + Surplus) * Math.Min(time, distance) / Period + 1;
        double count = Math.Max(4 * squared / distance, 2 * frequency) / Spacing;
        return SpectralFilter.Of(count, Math.Sqrt(squared));
    }
}
