using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>One filtered sum of a Fourier series: a real function at a time, with its errors apart.</summary>
internal readonly record struct FourierSum(double Value, ErrorParts Errors)
{
    /// <summary>
    /// The error of an inner series or quadrature over its change when it is made coarser. That covers any method whose error the
    /// coarsening raises by half or more.
    /// </summary>
    private const double ErrorPerChange = 2;

    /// <summary>
    /// Round-off that changes from term to term adds up as squares. Each term's bound is several times its typical error, so this many
    /// of their root is some ten standard deviations.
    /// </summary>
    private const double Deviations = 3;

    /// <summary>Sums the terms at a line's first nodes. Without a filter, they are the whole series.</summary>
    public static FourierSum Of(BromwichLine line, SpectralFilter? filter, ReadOnlySpan<TransformTerm> terms, double time)
    {
        double turns = time / line.Period;
        Complex step = Turn(turns), phase = default, even = default, odd = default;
        double sum = 0, size = 0, roundOff = 0, squares = 0, unit = 1 / (terms[0].RoundOff + 1e-300);
        bool hasChanges = false;
        double[] weights = filter?.Weights ?? [.. Enumerable.Repeat(1.0, terms.Length)];
        Complex[] window = filter?.Glancing ?? new Complex[terms.Length];
        for (int k = 0; k < weights.Length; k++)
        {
            phase = k % 32 == 0 ? Turn(k + 0.5, turns) : phase * step;
            Complex term = terms[k].Value * phase;
            sum += weights[k] * term.Real;
            (even, odd) = (even + window[k].Real * term, odd + window[k].Imaginary * term);
            size += weights[k] * term.Size;
            double own = weights[k] * terms[k].RoundOff;
            (roundOff, squares) = (roundOff + own, squares + own * unit * (own * unit));
            hasChanges |= terms[k].Change.Real != 0;
        }

        // A change may pass through 0 at this very time. It is unlikely to do so a quarter of the shortest wave before, and well before.
        double change = 0;
        foreach (double share in (ReadOnlySpan<double>)[0, Math.Min(0.03, 0.5 / (turns * weights.Length)), 0.07])
        {
            double there = hasChanges ? Change(terms, weights, turns * (1 - share)) / Math.Pow(line.Aliasing, -turns * share) : 0;
            change = Math.Max(change, there);
        }

        double band = Math.Min((even + Complex.ImaginaryOne * odd).Magnitude, (even - Complex.ImaginaryOne * odd).Magnitude);
        roundOff = double.MinNumber(roundOff, Deviations * Math.Sqrt(squares) / unit);
        roundOff += Estimate.Epsilon * (4 * size + Math.Abs(line.Abscissa * time * sum));

        // Far out, exp(st) alone would be subnormal, and have few digits.
        double half = Math.Exp(line.Abscissa * time / 2);
        double Scaled(double part) => half * part * (2 / line.Period) * half;
        return double.IsFinite(Scaled(sum + roundOff + change))
            ? new(Scaled(sum), new(Scaled(band), 0, Scaled(ErrorPerChange * change), Scaled(roundOff)))
            : new(0, new(RoundOff: double.PositiveInfinity));
    }

    /// <summary>exp(2πi · <paramref name="count"/> · <paramref name="turns"/>), with no digits lost to the whole turns.</summary>
    public static Complex Turn(double count, double turns)
    {
        double product = count * turns;
        return Turn(product - Math.Round(product) + Math.FusedMultiplyAdd(count, turns, -product));
    }

    private static Complex Turn(double turns)
    {
        (double sin, double cos) = double.SinCosPi(2 * turns);
        return new Complex(cos, sin);
    }

    private static double Change(ReadOnlySpan<TransformTerm> terms, double[] weights, double turns)
    {
        (Complex step, Complex phase, double change, double cross) = (Turn(turns), Turn(turns / 2), 0, 0);
        for (int k = 0; k < weights.Length; k++, phase *= step)
        {
            change += weights[k] * (terms[k].Change * phase).Real;
            cross += weights[k] * (terms[k].CrossChange * phase).Real;
        }

        return double.Hypot(change, cross);
    }
}
