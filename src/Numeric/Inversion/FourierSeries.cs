using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Evaluates a transform at neighbouring nodes of a line, and gives the absolute error of each value.</summary>
internal delegate void BatchTransform(ReadOnlySpan<Complex> s, Span<Complex> values, Span<double> errors);

/// <summary>
/// Inverts the Laplace transform of a real function, with as many terms as the tolerance needs. It keeps the transform's
/// values, so other times on the same line are cheap. Not safe across threads.
/// </summary>
/// <remarks>
/// The error estimate sees any jump, kink or steep step near the time asked for. It cannot see a ripple above the cut-off
/// frequency, such as many evenly spaced atoms: subtract those, or ask for their frequency to be resolved.
/// </remarks>
internal sealed class FourierSeries(BromwichLine line, BatchTransform transform)
{
    private const int Batch = 256;

    private Complex[] _values = [];
    private double[] _errors = [];

    /// <summary>The series of a transform given point by point, right to the relative <paramref name="precision"/>.</summary>
    public FourierSeries(BromwichLine line, Func<Complex, Complex> transform, double precision = 8 * Estimate.Epsilon)
        : this(line, (s, values, errors) =>
        {
            for (int k = 0; k < s.Length; k++)
            {
                values[k] = transform(s[k]);
                errors[k] = precision * values[k].Size;
            }
        })
    {
    }

    public BromwichLine Line => line;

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
    /// <param name="distance">The distance to the nearest known jump or kink, if it is less than that to the origin.</param>
    /// <param name="frequency">An angular frequency that the series must reach.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Estimate Invert(
        double time,
        double absolute,
        double relative = 0,
        double distance = double.PositiveInfinity,
        double frequency = 0,
        CancellationToken cancellation = default)
    {
        FourierSum sum = Converge(time, absolute, relative, line.FilterFor(time, Math.Min(time, distance), frequency), cancellation).Sum;
        return new Estimate(sum.Value, sum.Error + Aliasing(sum.Value), "Fourier series");
    }

    /// <summary>Doubles <paramref name="filter"/> until the sum meets the tolerance, is all noise, or has the most terms.</summary>
    public (FourierSum Sum, SpectralFilter Filter) Converge(
        double time, double absolute, double relative, SpectralFilter filter, CancellationToken cancellation)
    {
        filter = filter.AtMost(MostTerms);
        while (true)
        {
            FourierSum sum = Sum(time, filter, cancellation);
            double goal = Math.Max(Math.Max(absolute, relative * Math.Abs(sum.Value)), sum.Noise);
            if (sum.Truncation <= goal || 2 * filter.Count > MostTerms)
            {
                return (sum, filter);
            }

            filter = filter.Doubled;
        }
    }

    /// <summary>The sum with one given filter. Its errors leave out <see cref="Aliasing"/>.</summary>
    public FourierSum Sum(double time, SpectralFilter filter, CancellationToken cancellation)
    {
        Extend(filter.Count, cancellation);
        return FourierSum.Of(line, filter, _values, _errors, time);
    }

    public double Aliasing(double value) => 1.01 * Math.Exp(-line.Damping) * (Bound + Growth * Math.Abs(value));

    private void Extend(int count, CancellationToken cancellation)
    {
        int known = _values.Length;
        if (count <= known)
        {
            return;
        }

        var values = new Complex[count];
        var errors = new double[count];
        _values.CopyTo(values, 0);
        _errors.CopyTo(errors, 0);
        Span<Complex> nodes = stackalloc Complex[Math.Min(Batch, count - known)];
        for (int start = known; start < count; start += Batch)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = Math.Min(Batch, count - start);
            for (int k = 0; k < length; k++)
            {
                nodes[k] = line[start + k];
            }

            transform(nodes[..length], values.AsSpan(start, length), errors.AsSpan(start, length));
        }

        (_values, _errors) = (values, errors);
    }
}
