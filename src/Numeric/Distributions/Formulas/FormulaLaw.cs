using System.Collections.Concurrent;

namespace PsSymbolic.Numeric;

/// <summary>
/// A continuous law known by its transform. Its density, tail and excess are dear to compute, so they are kept as Chebyshev
/// interpolants on pieces of octaves, each made when first needed. Safe across threads.
/// </summary>
internal abstract class FormulaLaw(FormulaTransform transform)
{
    private const int Points = 24;

    /// <summary>The degree that must do, since Gauss rules of 16 points take the density times a polynomial.</summary>
    private const int Degree = 16;

    /// <summary>A law is refused only for a value that is negative by so many times its error, which is itself an estimate.</summary>
    private const double SurelyNegative = -4;

    private readonly ConcurrentDictionary<(Curve, double), Piece[]> _octaves = new(1, 64);

    /// <summary>The functions of the size that are kept.</summary>
    public enum Curve
    {
        Density,
        Tail,
        Excess,
    }

    /// <summary>The transform of the size less the <see cref="Delay"/>.</summary>
    public FormulaTransform Transform => transform;

    /// <summary>What is added to every size.</summary>
    public virtual double Delay => 0;

    /// <summary>Where the density is not analytic, ascending, before the delay is added.</summary>
    public virtual double[] Knots => [];

    /// <summary>Whether the density is analytic up to 0.</summary>
    public abstract bool IsRegular { get; }

    /// <summary>The density's limit at 0, which may be infinite.</summary>
    public virtual double StartDensity => At(Curve.Density, 0);

    /// <summary>The degree of the transform's denominator, if it is a quotient of polynomials.</summary>
    public virtual int? Phases => null;

    /// <summary>The size past which the tail is 0 or lost in round-off.</summary>
    public double Top { get; private set; } = double.PositiveInfinity;

    /// <summary>A curve's value at a size of 0 or more, from the right.</summary>
    public double At(Curve curve, double size) => size >= Top ? 0 : Math.Max(0, Find(curve, size).Curve.At(size));

    /// <summary>
    /// The absolute error of a curve at a size. Past the top, where it is taken as 0, it is a value that is
    /// lost in its noise plus that noise, and falls as 1/size at least.
    /// </summary>
    public double Noise(Curve curve, double size) =>
        size < Top ? Find(curve, size).Noise : 2 * Find(curve, Math.BitDecrement(Top)).Noise * Top / size;

    /// <summary>The end of the piece on which the density is a polynomial.</summary>
    public double PieceEnd(double size) => Find(Curve.Density, size).Curve.End;

    /// <summary>Finds <see cref="Top"/>, and on the way refuses a law whose density is negative or whose tail leaves [0, 1].</summary>
    public FormulaLaw Checked()
    {
        for (double size = transform.Mean / 4096, before = 1; size < 1e40 * transform.Mean; size *= 2)
        {
            (double from, double to) = Octave(size);
            Estimate tail = Sampler(Curve.Tail, to)(to);
            if (before > 1e-12)
            {
                Find(Curve.Density, size);
            }

            before = tail.Value;
            if (!(tail.Value <= 1 + 1e-9 + tail.Error && tail.Value >= SurelyNegative * tail.Error))
            {
                throw TransformReader.NoLaw($"the share of sizes above {Require.Show(to + Delay)} would be {Require.Show(tail.Value)}");
            }

            if (tail.Value <= Math.Max(1e-300, tail.Error))
            {
                Top = tail.Error == 0 && Knots is [.., var last] && last > from && last <= to ? last : to;
                break;
            }
        }

        return this;
    }

    /// <summary>A way to compute a curve for sizes from half of <paramref name="to"/>, or from 0, up to it.</summary>
    private protected abstract Func<double, Estimate> Sampler(Curve curve, double to);

    private (double From, double To) Octave(double size)
    {
        double first = Math.ScaleB(1, Math.ILogB(transform.Mean) - (IsRegular ? 4 : 400));
        return size < first ? (0, first) : (Math.ScaleB(1, Math.ILogB(size)), Math.ScaleB(2, Math.ILogB(size)));
    }

    private Piece Find(Curve curve, double size)
    {
        (double from, double to) = Octave(size);
        if (!_octaves.TryGetValue((curve, to), out Piece[]? pieces))
        {
            List<Piece> made = [];
            double[] edges = [from, .. Knots.Where(knot => knot > from && knot < to), to];
            Func<double, Estimate> sample = Sampler(curve, to);
            for (int i = 1; i < edges.Length; i++)
            {
                Fit(curve, sample, edges[i - 1], edges[i], made);
            }

            pieces = _octaves[(curve, to)] = [.. made];
        }

        int index = 0;
        while (pieces[index].Curve.End <= size)
        {
            index++;
        }

        return pieces[index];
    }

    private void Fit(Curve curve, Func<double, Estimate> sample, double from, double to, List<Piece> made)
    {
        Estimate[] samples =
            [.. Enumerable.Range(0, Points).Select(i => sample(from + ((to - from) * (1 + Chebyshev.Node(i, Points)) / 2)))];
        double noise = samples.Max(one => one.Error), largest = samples.Max(one => Math.Abs(one.Value));
        double least = samples.Min(one => one.Value);
        if (curve == Curve.Density && !(least >= (SurelyNegative * noise) - (1e-13 * largest)))
        {
            throw TransformReader.NoLaw(
                $"its density is negative between the sizes {Require.Show(from + Delay)} and {Require.Show(to + Delay)}");
        }

        // A steep fall is cut up to keep its digits. The nodes descend.
        var fit = Chebyshev.Through(from, to, Array.ConvertAll(samples, one => one.Value));
        double beyond = (Math.Abs(fit.Coefficients[Degree + 1]) + Math.Abs(fit.Coefficients[Degree + 2])) / 2;
        bool isSteep = Math.Abs(samples[^1].Value) > (1e3 * Math.Abs(samples[0].Value)) + (1e3 * noise) && !Knots.Contains(to);
        if (largest < 1e-290 || (from == 0 && !IsRegular)
            || (!isSteep && beyond <= (2 * noise) + (4e-15 * largest * Math.Max(1, to / (to - from) / 8))))
        {
            made.Add(new(fit, noise));
            return;
        }

        if (made.Count > 2000 || to - from < 1e-12 * Math.Max(to, IsRegular ? 1e-20 * transform.Mean : 0))
        {
            throw new NotComputableException(
                $"The density of the law in lst(…) is too rough near the size {Require.Show(from + Delay)} to be found. "
                + "Give the law as a mix(…) of simpler ones.");
        }

        Fit(curve, sample, from, (from + to) / 2, made);
        Fit(curve, sample, (from + to) / 2, to, made);
    }

    private sealed record Piece(Chebyshev Curve, double Noise);
}
