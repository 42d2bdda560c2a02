using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Inverts several transforms that are cheapest to evaluate together, where the functions may have kinks and jumps. A filtered Fourier
/// series comes first. If that falls short and the kinks lie on a lattice, the series is folded onto it, which removes them; otherwise
/// it is lengthened as far as the budget allows. The errors leave out aliasing, which is exp(−damping) times the function a period on.
/// </summary>
/// <param name="transform">The transforms.</param>
/// <param name="width">How many there are.</param>
/// <param name="shortfall">How many times too large the errors of estimates of all the functions are; at most 1 if they will do.</param>
/// <param name="work">What <paramref name="transform"/> has spent.</param>
internal sealed class KinkedInversion(VectorTransform transform, int width, Func<Estimate[], double> shortfall, WorkMeter work)
{
    private const int MostValues = 1 << 22, MostReach = 256;

    private static readonly double[] EarlierTimes = [1, 0.97, 0.9, 0.8];

    private Estimate[]? best;

    /// <summary>A shortfall that is worth only the <see cref="WorkMeter.Spare"/> work to remove.</summary>
    public double Slack { get; init; } = 1;

    /// <summary>Whether the terms' doubts are the transform of a function, so that they can be inverted rather than added up.</summary>
    public bool HasSmoothDoubts { get; init; }

    /// <summary>The longest series, whatever the budget.</summary>
    public int MostTerms { get; init; } = 1 << 15;

    private double Shortfall => shortfall(best!);

    private double Limit => Shortfall <= Slack ? WorkMeter.Spare : WorkMeter.Budget * (Shortfall <= 1e3 * Slack ? 1 : 2.5);

    /// <summary>The functions at a time, or null if even the first series would take the work past <paramref name="limit"/>.</summary>
    public Estimate[]? Invert(BromwichLine line, double time, Roughness roughness, double limit = WorkMeter.Limit)
    {
        var plain = new LineTerms(line, transform, work);
        SpectralFilter first = line.FilterFor(time, time), filter = first;
        double Ripple(SpectralFilter of) => roughness.RippleAbove(CutOff(line, of));
        bool IsRippled(SpectralFilter of) => Ripple(of) > best!.Max(found => found.Error / RippleFactor(found.Value)) / 2;
        bool TryLengthen(double mostTerms, double mostForRipple)
        {
            // At a kink the error falls no faster than the cube of the work, so spare work is spent only where it can tell.
            while (Shortfall > Slack || IsRippled(filter) || work.Total * Math.Min(10, Math.Cbrt(Shortfall)) <= Limit)
            {
                SpectralFilter next = filter.Doubled;
                while (next.Count <= MostTerms && IsRippled(next))
                {
                    next = next.Doubled;
                }

                double most = Math.Min(IsRippled(filter) ? Math.Min(mostTerms, mostForRipple) : mostTerms, MostTerms);
                if (next.Count > Math.Min(most, MostValues / width) || !plain.TryExtend(Nodes(next.Count), Limit))
                {
                    return false;
                }

                if (Series(plain, filter = next, time, roughness))
                {
                    return true;
                }
            }

            return false;
        }

        if (!plain.TryExtend(Nodes(first.Count), limit) || Series(plain, first, time, roughness))
        {
            return best;
        }

        // A longer series comes first while it has fewer terms than the shortest fold, and lower frequencies.
        if (roughness.Spacing is double spacing)
        {
            long classes = (long)Math.Min(Math.Ceiling(line.Period / (2 * spacing)), 1e13);
            (BromwichLine whole, SpectralFilter cut) = (line with { Period = 2 * classes * spacing }, first);
            while (cut.Count < Math.Min(classes, MostTerms) && roughness.Folded(2 * Math.PI / spacing).RippleAbove(CutOff(whole, cut)) > 0)
            {
                cut = cut.Doubled;
            }

            if (TryLengthen(4 * classes, 9 * cut.Count) ||
                ((IsRippled(filter) || filter.Count > 2 * classes) && classes < 1e13 &&
                    Fold(whole, classes, filter.Count > cut.Count ? filter : cut, time, roughness)))
            {
                return best;
            }
        }

        TryLengthen(MostTerms, MostTerms);
        return best;
    }

    private static IEnumerable<long> Nodes(int count) => Enumerable.Range(0, count).Select(k => (long)k);

    private static double CutOff(BromwichLine line, SpectralFilter filter) => line.Spacing * filter.Count / 2;

    /// <summary>A ripple is a share of one job, or of the spread of many.</summary>
    private static double RippleFactor(double value) => Math.Max(1, Math.Sqrt(Math.Abs(value)));

    /// <summary>One filtered sum. Returns whether to stop: it is good enough, or all noise.</summary>
    private bool Series(LineTerms terms, SpectralFilter filter, double time, Roughness roughness)
    {
        double ripple = roughness.RippleAbove(CutOff(terms.Line, filter)), margin = roughness.MarginAt(CutOff(terms.Line, filter));
        var sums = new OldSum[width];
        for (int i = 0; i < width; i++)
        {
            OldSum sum = Sum(terms.Line, filter, Folded(terms, i, filter.Count, 0, [1]), time);
            sums[i] = sum with { Truncation = margin * sum.Truncation + ripple * RippleFactor(sum.Value) };
        }

        return Keep(sums, "Fourier series");
    }

    /// <summary>
    /// With a period of M spacings, terms M apart turn by the same angle at every multiple of the spacing. Each such class is summed to
    /// infinity, and what is left is a finite sum over the classes, or a smooth one that the filter cuts short.
    /// </summary>
    private bool Fold(BromwichLine line, long classes, SpectralFilter filter, double time, Roughness roughness)
    {
        double harmonic = 2 * classes * line.Spacing, fraction = LatticeFold.Fraction(time, roughness.Spacing!.Value);
        var terms = new LineTerms(line, transform, work);
        for (int reach = 4; reach <= MostReach;)
        {
            int count = (int)Math.Min(classes, filter.Count);
            IEnumerable<long> nodes =
                Enumerable.Range(-reach, 2 * reach + 1).SelectMany(l => Nodes(count).Select(k => k + 2 * classes * l));
            if ((2L * reach + 1) * count > MostValues / width || !terms.TryExtend(nodes, Limit))
            {
                return false;
            }

            Complex[] fine = LatticeFold.Weights(reach, fraction), coarse = LatticeFold.Weights(3 * reach / 4, fraction);
            SpectralFilter? cut = count == classes ? null : filter;
            double cutOff = cut is null ? double.PositiveInfinity : CutOff(line, cut), margin = roughness.Folded(harmonic).MarginAt(cutOff);
            double ripple = Math.Max(roughness.Folded(harmonic).RippleAbove(cutOff), roughness.RippleAbove(0.6 * reach * harmonic));
            var sums = new OldSum[width];
            bool shortFilter = false;
            for (int i = 0; i < width; i++)
            {
                // A shorter reach may agree by luck, so a little of the terms' differences counts whatever their signs.
                SeriesTerm[] folded = Folded(terms, i, count, 2 * classes, fine), rough = Folded(terms, i, count, 2 * classes, coarse);
                SeriesTerm[] changes = [.. folded.Zip(rough, (a, b) => new SeriesTerm(a.Value - b.Value, (a.Value - b.Value).Magnitude))];
                OldSum sum = Sum(terms.Line, cut, folded, time), change = Sum(terms.Line, cut, changes, time);
                double folding = 3 * Math.Abs(change.Value) + 1e-3 * change.Noise;
                shortFilter |= margin * sum.Truncation > folding + sum.Noise;
                sums[i] = sum with { Truncation = margin * sum.Truncation + folding + ripple * RippleFactor(sum.Value) };
            }

            if (Keep(sums, "Fourier series folded on the lattice"))
            {
                return true;
            }

            // The reaches are 4, 6, 8, 12, 16, ...: the work grows as their square.
            (filter, reach) = shortFilter ? (filter.Doubled, reach) : (filter, int.IsPow2(reach) ? 3 * reach / 2 : 4 * reach / 3);
        }

        return false;
    }

    /// <summary>Weighted sums of terms a stride apart. Their noise takes in the doubts' sizes, or a little if those are smooth.</summary>
    private SeriesTerm[] Folded(LineTerms terms, int function, int count, long stride, Complex[] weights)
    {
        var folded = new SeriesTerm[count];
        double counted = HasSmoothDoubts ? 0.003 : 1;
        for (int l = 0; l < weights.Length; l++)
        {
            double size = weights[l].Magnitude;
            for (int k = 0; k < count; k++)
            {
                (SeriesTerm sum, SeriesTerm term) = (folded[k], terms[k + stride * (l - weights.Length / 2)][function]);
                double noise = size * (term.Noise + counted * term.Doubt.Magnitude);
                folded[k] = new(sum.Value + weights[l] * term.Value, sum.Noise + noise, sum.Doubt + weights[l] * term.Doubt);
            }
        }

        return folded;
    }

    /// <summary>The sum of a series. Without a filter, it has only these terms.</summary>
    private OldSum Sum(BromwichLine line, SpectralFilter? filter, SeriesTerm[] terms, double time)
    {
        // The doubts' function may pass through 0 at this very time, so it is read at a few before too.
        OldSum whole = OldSum.Of(
            line, filter, Array.ConvertAll(terms, term => term.Value), Array.ConvertAll(terms, term => term.Noise), time);
        Complex[] doubts = HasSmoothDoubts ? Array.ConvertAll(terms, term => term.Doubt) : [];
        double Doubt(double share) => Math.Abs(OldSum.Of(line, filter, doubts, [], share * time).Value);
        return HasSmoothDoubts ? whole with { Noise = whole.Noise + 2 * EarlierTimes.Max(Doubt) } : whole;
    }

    /// <summary>Keeps the better estimate of each function, and returns whether more terms would be of no use.</summary>
    private bool Keep(OldSum[] sums, string method)
    {
        Estimate[] latest = Array.ConvertAll(sums, sum => new Estimate(sum.Value, sum.Error, method));
        best = best is null ? latest : [.. best.Zip(latest, Estimate.Better)];
        return Shortfall <= 1 || Array.TrueForAll(sums, sum => sum.Truncation <= sum.Noise);
    }
}
