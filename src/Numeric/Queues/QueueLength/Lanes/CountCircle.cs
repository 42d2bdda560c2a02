using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Points on a circle in z, at which a generating function's values give its coefficients by Cauchy's integral.</summary>
internal sealed class CountCircle
{
    private const double MostGain = 20;

    private readonly int[] counts;
    private readonly int length;
    private readonly double radius;
    private readonly Complex[] roots;

    /// <param name="counts">The coefficients wanted.</param>
    /// <param name="aliasing">The error allowed from the later coefficients.</param>
    /// <param name="beyondReach">A count from which on the probabilities add up to less than that error.</param>
    public CountCircle(int[] counts, double aliasing, double beyondReach)
    {
        this.counts = counts;
        length = (int)LengthFor(counts.Max(), aliasing, beyondReach);
        radius = length >= beyondReach ? Math.Pow(0.5, 1.0 / length) : Math.Pow(aliasing, 1.0 / length);
        roots = [.. Enumerable.Range(0, length).Select(k => FourierSum.Turn(k, -1.0 / length))];

        // The points lie at odd multiples of half a step, away from z = 1 and from the busy period's transform at a real s.
        Points = [.. Enumerable.Range(0, length / Pack.Length).Select(
            pack => Pack.Of(lane => radius * FourierSum.Turn(pack * Pack.Length + lane + 0.5, 1.0 / length)))];
    }

    public Pack[] Points { get; }

    /// <summary>The most that an error in the values grows by.</summary>
    public double Gain => Math.Pow(radius, -counts.Max());

    public static double LengthFor(int highest, double aliasing, double beyondReach)
    {
        double needed = Math.Max(highest + 1, Math.Min(beyondReach, (highest + 1) * -Math.Log(aliasing) / Math.Log(MostGain)));
        return needed > 256 ? Math.Pow(2, Math.Ceiling(Math.Log2(needed))) : Pack.Length * Math.Ceiling(needed / Pack.Length);
    }

    /// <summary>The coefficients, with the errors that the values' <paramref name="doubts"/> and round-off put in them.</summary>
    public SeriesTerm[] Read(Pack[] values, Pack[] doubts, double precision)
    {
        Complex[] sums = Spectrum(values), shifts = Spectrum(doubts);
        double noise = precision * values.Average(pack => pack.Largest);
        return Array.ConvertAll(counts, count =>
        {
            double gain = Math.Pow(radius, -count);
            Complex factor = FourierSum.Turn(count, -0.5 / length) * (gain / length);
            return new SeriesTerm(sums[count] * factor, gain * noise, shifts[count] * factor);
        });
    }

    /// <summary>
    /// The discrete Fourier transform at the counts. MathNet's takes unreduced angles, whose round-off the inversion in time would
    /// magnify, and starts threads of its own.
    /// </summary>
    private Complex[] Spectrum(Pack[] packs)
    {
        var values = new Complex[length];
        for (int i = 0; i < length; i++)
        {
            values[i] = packs[i / Pack.Length][i % Pack.Length];
        }

        // Stockham's radix-2 passes, as far as the length is even; the short odd-length sums that remain are taken directly.
        var other = new Complex[length];
        int stride = 1;
        for (int span = length; span % 2 == 0; span /= 2, stride *= 2)
        {
            for (int i = 0; i < length / 2; i++)
            {
                int offset = i & (stride - 1), block = i - offset;
                other[2 * block + offset] = values[i] + values[i + length / 2];
                other[2 * block + offset + stride] = (values[i] - values[i + length / 2]) * roots[block];
            }

            (values, other) = (other, values);
        }

        foreach (int count in counts)
        {
            other[count] = 0;
            for (int i = 0; i < length / stride; i++)
            {
                other[count] += values[i * stride + count % stride] * roots[i * (count - count % stride) % length];
            }
        }

        return other;
    }
}
