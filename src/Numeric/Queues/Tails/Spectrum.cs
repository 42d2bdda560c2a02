using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The transforms of a tail and of its density at one node, with their absolute errors.</summary>
internal record struct TailTerm(Complex Tail, Complex Density, double TailError, double DensityError)
{
    /// <summary>Adds a multiple of another term.</summary>
    public void Add(double weight, in TailTerm other)
    {
        (Tail, Density) = (Tail + (weight * other.Tail), Density + (weight * other.Density));
        TailError += Math.Abs(weight) * other.TailError;
        DensityError += Math.Abs(weight) * other.DensityError;
    }
}

/// <summary>Adds transform values to <paramref name="terms"/>, for the nodes of a line from <paramref name="first"/> on.</summary>
internal delegate void AddTerms(int first, Span<TailTerm> terms);

/// <summary>The transforms of a tail and of its density on a line, computed as far as they are needed. Not safe across threads.</summary>
internal sealed class Spectrum(BromwichLine line, AddTerms add)
{
    private const int Batch = 512;

    private Complex[] tails = [], densities = [];
    private double[] tailErrors = [], densityErrors = [];
    private int known;

    /// <summary>The filtered sum, for the tail or the density, of several spectra on one line, each times a weight.</summary>
    public static OldSum Sum(
        ReadOnlySpan<(double Weight, Spectrum Part)> parts, bool density, SpectralFilter filter, double time,
        CancellationToken cancellation)
    {
        Complex[] values = new Complex[filter.Count];
        double[] errors = new double[filter.Count];
        foreach ((double weight, Spectrum part) in parts)
        {
            part.Extend(filter.Count, cancellation);
            (Complex[] own, double[] ownErrors) = density ? (part.densities, part.densityErrors) : (part.tails, part.tailErrors);
            for (int k = 0; k < values.Length; k++)
            {
                values[k] += weight * own[k];
                errors[k] += ownErrors[k];
            }
        }

        return OldSum.Of(parts[0].Part.Line, filter, values, errors, time);
    }

    public BromwichLine Line => line;

    /// <summary>The filtered sum for the tail or the density.</summary>
    public OldSum Sum(bool density, SpectralFilter filter, double time, CancellationToken cancellation)
    {
        Extend(filter.Count, cancellation);
        return OldSum.Of(line, filter, density ? densities : tails, density ? densityErrors : tailErrors, time);
    }

    private void Extend(int count, CancellationToken cancellation)
    {
        if (count <= known)
        {
            return;
        }

        count = Math.Max(count, tails.Length);
        Array.Resize(ref tails, count);
        Array.Resize(ref densities, count);
        Array.Resize(ref tailErrors, count);
        Array.Resize(ref densityErrors, count);
        var terms = new TailTerm[Math.Min(Batch, count - known)];
        while (known < count)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<TailTerm> batch = terms.AsSpan(0, Math.Min(Batch, count - known));
            batch.Clear();
            add(known, batch);
            foreach (TailTerm term in batch)
            {
                (tails[known], densities[known], tailErrors[known], densityErrors[known]) = term;
                known++;
            }
        }
    }
}
