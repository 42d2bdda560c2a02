using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The nodes of one Fourier series and the way to sum it. A folded series has a period of whole steps of a lattice, so its terms fall
/// into classes that turn alike at every point of the lattice, and <see cref="LatticeFold"/> sums each class to infinity. Far from the
/// origin only a band of classes around each harmonic counts, so the work does not grow with the time.
/// </summary>
/// <param name="Line">The line.</param>
/// <param name="Filter">The weights of the terms, or of the classes.</param>
internal sealed record SeriesPlan(BromwichLine Line, SpectralFilter Filter)
{
    public int Level { get; init; }

    /// <summary>The number of harmonics of the lattice that are taken; 0 for a plain series.</summary>
    public int Reach { get; init; }

    public long NodeCount => (2L * Reach + 1) * Band;

    public Nodes Nodes =>
        Lattice is null ? new(Line, Band, CutOff, Level) : new(Line, Band, (Reach + 0.5) * Lattice.Harmonic, Level, Reach, 2 * Classes);

    public string Method =>
        Lattice is null ? Line.Shift < 0 ? "shifted Fourier series" : "Fourier series"
        : Line.Shift < 0 ? "shifted Fourier series, folded" : "Fourier series, folded";

    private TimeLattice? Lattice { get; init; }

    // Half the number of nodes from one harmonic to the next.
    private long Classes => Lattice is null ? long.MaxValue : (long)Math.Round(Line.Period / (2 * Lattice.Step));

    private int Band => (int)Math.Min(Filter.Count, Classes);

    // The angular frequency at which the filter is one half.
    private double CutOff => Band == Classes ? double.PositiveInfinity : Line.Spacing * (Filter.Flat + Filter.Count) / 2;

    public static SeriesPlan Folded(BromwichLine line, TimeLattice lattice, double time, int reach)
    {
        line = line with { Period = 2 * lattice.Step * Math.Ceiling(line.Period / (2 * lattice.Step)) };
        int flat = (int)Math.Min(Math.Min(lattice.PeakWidth, lattice.Harmonic / 2) / line.Spacing + 0.5, 1 << 20);
        return new(line, line.FilterFor(time, 0.8 * time).After(flat)) { Lattice = lattice, Reach = reach };
    }

    /// <summary>The amplitudes of the oscillations that the series does not reach.</summary>
    public double Unseen(Oscillation[] oscillations)
    {
        double sum = 0;
        foreach (Oscillation oscillation in oscillations)
        {
            sum += IsPastBand(oscillation) || IsPastReach(oscillation) ? oscillation.Amplitude : 0;
        }

        return sum;
    }

    /// <summary>The series with twice the terms, or the harmonics if those miss an oscillation; null if it has all the classes.</summary>
    public SeriesPlan? Longer(Oscillation[] oscillations) =>
        Array.Exists(oscillations, IsPastReach) && Unseen(Array.FindAll(oscillations, IsPastReach)) > Unseen(oscillations) / 2
            && Band == Classes ? this with { Reach = 2 * Reach }
        : Band < Classes ? this with { Filter = Filter.Doubled }
        : null;

    /// <summary>The series with twice the period and the same frequencies.</summary>
    public SeriesPlan Stretched() => this with
    {
        Line = Line with { Period = 2 * Line.Period },
        Filter = Filter.Doubled.After(2 * Filter.Flat),
    };

    /// <summary>The sum of each function at a time, from its terms at the <see cref="Nodes"/>.</summary>
    public FourierSum[] Sum(TransformTerm[][] terms, double time)
    {
        SpectralFilter? filter = Band < Classes ? Filter : null;
        if (Lattice is null)
        {
            return Array.ConvertAll(terms, own => FourierSum.Of(Line, filter, own, time));
        }

        int[] reaches = [Reach, 7 * Reach / 8, 3 * Reach / 4, Reach / 2];
        Complex[][] weights =
            Array.ConvertAll(reaches, reach => LatticeFold.Weights(reach, Lattice.Fraction(time), Lattice.HasImpulses));
        return Array.ConvertAll(terms, own =>
        {
            TransformTerm[] folded = Fold(own, weights[0]);
            double[] changes = [.. weights.Skip(1).Select(shorter => FourierSum.Of(
                Line, filter, [.. folded.Zip(Fold(own, shorter), (a, b) => new TransformTerm(a.Value - b.Value, 0))], time).Value)];
            FourierSum sum = FourierSum.Of(Line, filter, folded, time);
            return sum with { Errors = sum.Errors with { Folding = FoldingError(changes) } };
        });
    }

    /// <summary>The error of a fold, from its changes when the reach is cut to 7/8, 3/4 and 1/2.</summary>
    private static double FoldingError(double[] changes)
    {
        // The margin covers an error that falls as slowly as 1/reach beneath a faster one.
        const double Margin = 3, Steepest = 8;

        // An error that falls as the power p of the reach is the second change over (4/3)^p − 1. The third change over the second is
        // then 2.41 + 0.6p for a small p, and 1.5^p for a large one. A ratio under 2 shows no steady fall, and is read as p = 1.
        double ratio = changes[2] / changes[1];
        double power = ratio > 2 ? Math.Clamp(Math.Min((ratio - 2.41) / 0.6, Math.Log(ratio, 1.5)), 0.3, Steepest) : 1;
        double expected = Math.Max(Math.Abs(changes[1]) / (Math.Pow(4.0 / 3, power) - 1), Math.Abs(changes[2]) / Math.Pow(2, Steepest));
        return Margin * Math.Max(Math.Abs(changes[0]), expected);
    }

    // A fold sees an oscillation at its distance from the nearest harmonic.
    private bool IsPastBand(Oscillation one) =>
        one.Harmonics * (Lattice is null ? one.Frequency : Math.Abs(Math.IEEERemainder(one.Frequency, Lattice.Harmonic))) > CutOff;

    // Its error is measured against half the reach.
    private bool IsPastReach(Oscillation one) => 2 * one.Frequency > Reach * Lattice?.Harmonic;

    private TransformTerm[] Fold(TransformTerm[] terms, Complex[] weights)
    {
        int band = Band, reach = weights.Length / 2;
        var folded = new TransformTerm[band];
        for (int m = reach; m >= 0; m--)
        {
            int harmonic = 2 * m * band;
            (Complex above, Complex below) = (weights[reach + m], weights[reach - m]);
            (double aboveSize, double belowSize) = (above.Magnitude, below.Magnitude);
            for (int k = 0; k < band; k++)
            {
                folded[k] += Rounded(terms[harmonic + k]).Times(above, aboveSize);
                folded[k] += m == 0 ? default : Rounded(terms[harmonic - 1 - k]).Conjugate.Times(below, belowSize);
            }
        }

        return folded;

        static TransformTerm Rounded(in TransformTerm term) => term with { RoundOff = term.RoundOff + Estimate.Epsilon * term.Value.Size };
    }
}
