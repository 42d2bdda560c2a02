using System.Numerics;
using System.Runtime.ExceptionServices;

namespace PsSymbolic.Numeric;

/// <summary>Evaluates the transforms of several real functions at one point, with the absolute error of each.</summary>
internal delegate void VectorTransform(Complex s, Span<Complex> values, Span<double> errors);

/// <summary>
/// Inverts several transforms that are cheapest to evaluate together, where the functions may have kinks and jumps. A filtered Fourier
/// series comes first. If that falls short and the kinks lie on a lattice, the series is folded onto it, which removes them; otherwise
/// it is lengthened as far as the budget allows. The errors leave out aliasing, which is exp(−damping) times the function a period on.
/// </summary>
/// <param name="transform">The transforms.</param>
/// <param name="width">How many there are.</param>
/// <param name="isEnough">Whether estimates of all the functions are accurate enough.</param>
/// <param name="work">What <paramref name="transform"/> has spent.</param>
internal sealed class KinkedInversion(VectorTransform transform, int width, Func<Estimate[], bool> isEnough, WorkMeter work)
{
    private const int MostTerms = 1 << 15, MostValues = 1 << 22, MostReach = 256, Chunk = 32;

    private Estimate[]? best;

    public Estimate[] Invert(BromwichLine line, double time, Roughness roughness)
    {
        var plain = new Samples(line);
        SpectralFilter filter = line.FilterFor(time, time);
        bool rippled = roughness.Frequency > line.Spacing * filter.Count / 2;
        bool done = Series(plain, filter, time, rippled ? roughness.Amplitude : 0, double.PositiveInfinity);
        if (!done && roughness.Spacing is double spacing)
        {
            done = Fold(line, time, spacing, filter);
        }

        for (double limit = work.Spent + WorkMeter.Budget; !done && 2 * filter.Count <= Math.Min(MostTerms, MostValues / width);)
        {
            filter = filter.Doubled;
            rippled = roughness.Frequency > line.Spacing * filter.Count / 2;
            done = Series(plain, filter, time, rippled ? roughness.Amplitude : 0, limit);
        }

        return best!;
    }

    /// <summary>One filtered sum. Returns whether to stop: it is good enough, all noise, or too dear.</summary>
    private bool Series(Samples samples, SpectralFilter filter, double time, double ripple, double limit)
    {
        if (!Extend(samples, [.. Enumerable.Range(0, filter.Count).Select(k => (long)k)], limit))
        {
            return true;
        }

        var sums = new FourierSum[width];
        var values = new Complex[filter.Count];
        var errors = new double[filter.Count];
        for (int i = 0; i < width; i++)
        {
            for (int k = 0; k < filter.Count; k++)
            {
                (values[k], errors[k]) = (samples[k].Values[i], samples[k].Errors[i]);
            }

            FourierSum sum = FourierSum.Of(samples.Line, filter, values, errors, time);
            sums[i] = sum with { Truncation = sum.Truncation + ripple * Math.Max(1, Math.Sqrt(Math.Abs(sum.Value))) };
        }

        return Keep(sums, "Fourier series");
    }

    /// <summary>
    /// With a period of M spacings, terms M apart turn by the same angle at every multiple of the spacing. Each such class is summed to
    /// infinity, and what is left is a finite sum over the classes, or a smooth one that the filter cuts short.
    /// </summary>
    private bool Fold(BromwichLine plain, double time, double spacing, SpectralFilter filter)
    {
        double steps = time / spacing, whole = TimeDistribution.Coincide(Math.Round(steps), steps) ? Math.Round(steps) : Math.Floor(steps);
        double fraction = Math.Max(0, whole == Math.Round(steps) && TimeDistribution.Coincide(whole, steps) ? 0 : steps - whole);
        if (steps > 1e12)
        {
            return false;
        }

        long classes = (long)Math.Ceiling(plain.Period / (2 * spacing));
        var samples = new Samples(plain with { Period = 2 * classes * spacing });
        for (int reach = 2; reach <= MostReach;)
        {
            int count = (int)Math.Min(classes, filter.Count);
            long[] terms =
                [.. Enumerable.Range(-reach, 2 * reach + 1).SelectMany(l => Enumerable.Range(0, count).Select(k => k + 2 * classes * l))];
            if (terms.Length > MostValues / width || !Extend(samples, terms, (reach == 2 ? 20 : 4) * WorkMeter.Budget))
            {
                return false;
            }

            Complex[] fine = LatticeFold.Weights(reach, fraction), coarse = LatticeFold.Weights(3 * reach / 4, fraction);
            var sums = new FourierSum[width];
            bool shortFilter = false;
            for (int i = 0; i < width; i++)
            {
                (Complex[] values, double[] errors) = Folded(samples, i, count, 2 * classes, fine);
                Complex[] rough = Folded(samples, i, count, 2 * classes, coarse).Values;
                FourierSum Sum(Complex[] folded, double[] doubts) => count == classes
                    ? Whole(samples.Line, folded, doubts, time)
                    : FourierSum.Of(samples.Line, filter, folded, doubts, time);

                // A shorter reach may agree by luck, so a little of the terms' differences counts whatever their signs.
                FourierSum sum = Sum(values, errors), shorter = Sum(rough, [.. values.Select((value, k) => (value - rough[k]).Magnitude)]);
                double folding = 3 * Math.Abs(sum.Value - shorter.Value) + 1e-3 * shorter.Noise;
                shortFilter |= reach > 2 && sum.Truncation > folding + sum.Noise;
                sums[i] = sum with { Truncation = sum.Truncation + folding };
            }

            if (Keep(sums, "Fourier series folded on the lattice"))
            {
                return true;
            }

            (filter, reach) = shortFilter ? (filter.Doubled, reach) : (filter, 2 * reach);
        }

        return false;
    }

    private static (Complex[] Values, double[] Errors) Folded(Samples samples, int function, int count, long stride, Complex[] weights)
    {
        var values = new Complex[count];
        var errors = new double[count];
        for (int k = 0; k < count; k++)
        {
            for (int l = 0; l < weights.Length; l++)
            {
                Sample sample = samples[k + stride * (l - weights.Length / 2)];
                values[k] += weights[l] * sample.Values[function];
                errors[k] += weights[l].Magnitude * sample.Errors[function];
            }
        }

        return (values, errors);
    }

    private static FourierSum Whole(BromwichLine line, Complex[] values, double[] errors, double time)
    {
        double scale = 2 * Math.Exp(line.Abscissa * time) / line.Period;
        double sum = values.Select((value, k) => (value * FourierSum.Turn(k + 0.5, time / line.Period)).Real).Sum();
        return new FourierSum(scale * sum, 0, scale * (errors.Sum() + 4 * Estimate.Epsilon * values.Sum(value => value.Size)));
    }

    /// <summary>Keeps the better estimate of each function, and returns whether more terms would be of no use.</summary>
    private bool Keep(FourierSum[] sums, string method)
    {
        Estimate[] latest = Array.ConvertAll(sums, sum => new Estimate(sum.Value, sum.Error, method));
        best = best is null ? latest : [.. best.Zip(latest, (old, young) => young.Error < old.Error ? young : old)];
        return isEnough(best) || Array.TrueForAll(sums, sum => sum.Truncation <= sum.Noise);
    }

    /// <summary>Evaluates the terms still missing, on all cores. Returns false once the work would pass <paramref name="limit"/>.</summary>
    private bool Extend(Samples samples, long[] terms, double limit)
    {
        long[] missing = Array.FindAll(terms, term => !samples.ContainsKey(term));
        long before = work.Spent;
        for (int start = 0; start < missing.Length; start += Chunk)
        {
            if (start > 0 && before + (double)(work.Spent - before) * missing.Length / start > limit)
            {
                return false;
            }

            long[] chunk = missing[start..Math.Min(start + Chunk, missing.Length)];
            var results = new Sample[chunk.Length];
            ExceptionDispatchInfo? failure = null;
            Parallel.For(0, chunk.Length, i =>
            {
                try
                {
                    results[i] = new Sample(new Complex[width], new double[width]);
                    transform(
                        new Complex(samples.Line.Abscissa, (chunk[i] + 0.5) * samples.Line.Spacing), results[i].Values, results[i].Errors);
                }
                catch (Exception error) when (error is PsSymbolicException or OperationCanceledException)
                {
                    failure = ExceptionDispatchInfo.Capture(error);
                }
            });
            failure?.Throw();
            for (int i = 0; i < chunk.Length; i++)
            {
                samples[chunk[i]] = results[i];
            }
        }

        return true;
    }

    private sealed record Sample(Complex[] Values, double[] Errors);

    private sealed class Samples(BromwichLine line) : Dictionary<long, Sample>
    {
        public BromwichLine Line => line;
    }
}
