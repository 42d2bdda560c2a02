using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Inverts the Laplace transform of a real function, with as many terms as the tolerance needs. It keeps the transform's
/// values, so other times on the same line are cheap. Not safe across threads.
/// </summary>
/// <remarks>
/// The error estimate sees any jump, kink or steep step near the time asked for. It cannot see a ripple above the cut-off
/// frequency, such as many evenly spaced atoms: subtract those, or ask for their frequency to be resolved.
/// </remarks>
/// <param name="line">The nodes.</param>
/// <param name="transform">The transform.</param>
/// <param name="precision">Its relative error.</param>
internal sealed class FourierSeries(BromwichLine line, Func<Complex, Complex> transform, double precision = 8 * Estimate.Epsilon)
{
    private Complex[] _values = [];
    private double[] _errors = [];

    /// <summary>The most terms to take before giving up on the tolerance.</summary>
    public int MostTerms { get; init; } = 4096;

    /// <summary>A bound on |f(t + period)| · exp(−shift · period), for the aliasing error: 1 suits a probability.</summary>
    public double Bound { get; init; } = 1;

    /// <summary>A further bound on the same, as a multiple of |f(t)|, for a function of unknown scale.</summary>
    public double Growth { get; init; }

    /// <summary>The function at <paramref name="time"/>, to the absolute or the relative tolerance if it can.</summary>
    /// <param name="time">A time above 0, no later than the one that the line was made for.</param>
    /// <param name="absolute">The absolute error to aim for.</param>
    /// <param name="relative">The relative error to aim for.</param>
    /// <param name="frequency">An angular frequency that the series must reach.</param>
    public Estimate Invert(double time, double absolute, double relative = 0, double frequency = 0)
    {
        OldSum sum = OldSum.Converge(
            line.FilterFor(time, time, frequency).AtMost(MostTerms),
            filter => Sum(filter, time),
            value => Math.Max(absolute, relative * Math.Abs(value)),
            MostTerms);
        double aliasing = 1.01 * Math.Exp(-line.Damping) * (Bound + Growth * Math.Abs(sum.Value));
        return new Estimate(sum.Value, sum.Error + aliasing, "Fourier series");
    }

    private OldSum Sum(SpectralFilter filter, double time)
    {
        if (filter.Count > _values.Length)
        {
            _values = [.. _values, .. Enumerable.Range(_values.Length, filter.Count - _values.Length).Select(k => transform(line[k]))];
            _errors = Array.ConvertAll(_values, value => precision * value.Size);
        }

        return OldSum.Of(line, filter, _values, _errors, time);
    }
}
