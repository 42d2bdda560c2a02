using System.Runtime.InteropServices;

namespace PsSymbolic.Numeric;

/// <summary>How a table of cumulative shares is read between its rows.</summary>
public enum Interpolation
{
    /// <summary>The jobs between two rows are spread evenly over the sizes between them.</summary>
    Linear,

    /// <summary>The jobs between two rows all have the size of the later one.</summary>
    Step,
}

public abstract partial class JobSizes
{
    private const string NoWork =
        "A job of size 0 brings no work and delays no other: leave those jobs out, and count only the rest in the arrival rate.";

    /// <summary>Sizes from a table of their distribution function. A repeated size, or a first share above 0, is an atom.</summary>
    /// <param name="sizes">The sizes, never descending.</param>
    /// <param name="shares">The fraction of jobs up to each size, never descending and ending in 1.</param>
    /// <param name="interpolation">How to read the table between its rows.</param>
    /// <exception cref="InvalidInputException">The rows make no distribution, or some jobs have the size 0.</exception>
    public static JobSizes FromCdf(
        ReadOnlySpan<double> sizes, ReadOnlySpan<double> shares, Interpolation interpolation = Interpolation.Linear)
    {
        if (sizes.Length != shares.Length || sizes.IsEmpty)
        {
            throw new InvalidInputException(
                $"A size table needs rows of a size and a share, but it has {sizes.Length} sizes and {shares.Length} shares.");
        }

        for (int row = 0; row < sizes.Length; row++)
        {
            if (RowFault(sizes, shares, row) is { } fault)
            {
                throw new InvalidInputException($"Row {row + 1} of the size table {fault}");
            }
        }

        if (!(Math.Abs(shares[^1] - 1) <= ShareSlack))
        {
            throw new InvalidInputException($"The last share of a size table must be 1, but it is {Literal(shares[^1])}.");
        }

        // Rows with no jobs at either end would blur the least and the greatest size.
        bool linear = interpolation == Interpolation.Linear;
        int first = shares.IndexOfAnyExcept(0.0), last = shares.IndexOf(shares[^1]);
        first = linear ? Math.Max(0, first - 1) : first;
        double[] scaled = shares[first..(last + 1)].ToArray();
        for (int row = 0; row < scaled.Length; row++)
        {
            scaled[row] /= shares[^1];
        }

        return Table(new(sizes[first..(last + 1)].ToArray(), scaled, linear));
    }

    /// <summary>Sizes drawn from measurements, each equally likely.</summary>
    /// <exception cref="InvalidInputException">There is none, or one is not above 0.</exception>
    public static JobSizes FromSamples(params IEnumerable<double> sizes)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        double[] sorted = sizes.ToArray();
        CheckSamples(sorted);
        Array.Sort(sorted);
        return Table(new(sorted, null, linear: false));
    }

    /// <summary>
    /// The same from measurements in ascending order, for samples too large to copy. The law keeps the memory, which must not
    /// change afterwards.
    /// </summary>
    /// <exception cref="InvalidInputException">There is none, one is not above 0, or they are out of order.</exception>
    public static JobSizes FromSortedSamples(ReadOnlyMemory<double> sizes)
    {
        ReadOnlySpan<double> all = sizes.Span;
        CheckSamples(all);
        for (int i = 1; i < all.Length; i++)
        {
            if (all[i] < all[i - 1])
            {
                throw new InvalidInputException($"The samples must ascend, but sample {i + 1} is below the one before it.");
            }
        }

        return Table(new(MemoryMarshal.TryGetArray(sizes, out ArraySegment<double> kept) ? kept : sizes.ToArray(), null, linear: false));
    }

    private static void CheckSamples(ReadOnlySpan<double> sizes)
    {
        int zeros = 0;
        for (int i = 0; i < sizes.Length; i++)
        {
            zeros += sizes[i] is >= 0 and <= 1e100 ? (sizes[i] == 0 ? 1 : 0) : throw new InvalidInputException(
                $"The size of sample {i + 1} must lie between 0 and the limit of 1e100, but it is "
                + $"{(double.IsNaN(sizes[i]) ? "not a number" : Literal(sizes[i]))}.");
        }

        if (sizes.IsEmpty || zeros > 0)
        {
            throw new InvalidInputException(
                zeros > 0 ? $"{zeros} of the {sizes.Length} sampled sizes are 0. {NoWork}" : "There are no sampled sizes.");
        }
    }

    private static JobSizes Table(SizeRows rows) =>
        rows.End(0) == rows.End(rows.Count - 1) ? Deterministic(rows.End(0)) : InRange(new TableSizes(rows));

    private static string? RowFault(ReadOnlySpan<double> sizes, ReadOnlySpan<double> shares, int row) =>
        !(sizes[row] >= 0 && sizes[row] <= 1e100) ? $"has the size {Literal(sizes[row])}, but sizes must lie between 0 and 1e100."
        : !(shares[row] >= 0 && shares[row] <= 1 + ShareSlack)
            ? $"has the share {Literal(shares[row])}, but shares must lie between 0 and 1."
        : row > 0 && sizes[row] < sizes[row - 1]
            ? $"has the size {Literal(sizes[row])} after {Literal(sizes[row - 1])}, but sizes must ascend."
        : row > 0 && shares[row] < shares[row - 1]
            ? $"has the share {Literal(shares[row])} after {Literal(shares[row - 1])}, but cumulative shares cannot fall."
        : sizes[row] == 0 && shares[row] > 0 ? $"gives the share {Literal(shares[row])} of the jobs the size 0. {NoWork}"
        : null;
}
