namespace PsSymbolic.Numeric;

/// <summary>
/// The rows of a size table or a sorted sample, in its own unit. Each row brings some mass: an atom at its size, or, in a linear
/// table, an even spread from the size of the row before.
/// </summary>
/// <param name="sizes">The sizes, never descending.</param>
/// <param name="shares">The share of jobs up to each row, ending in 1. Null for a sample, whose rows are equally likely.</param>
/// <param name="linear">Whether the mass between two sizes is spread evenly.</param>
internal sealed class SizeRows(ArraySegment<double> sizes, double[]? shares, bool linear)
{
    /// <summary>The number of rows.</summary>
    public int Count => sizes.Count;

    /// <summary>Whether the rows are a sample.</summary>
    public bool IsSample => shares is null;

    /// <summary>Whether the mass between two sizes is spread evenly.</summary>
    public bool IsLinear => linear;

    /// <summary>Where a row's mass ends.</summary>
    public double End(int row) => sizes[row];

    /// <summary>Where a row's mass starts: at its end, for an atom.</summary>
    public double Start(int row) => sizes[linear && row > 0 ? row - 1 : row];

    /// <summary>A row's mass.</summary>
    public double Mass(int row) => Mass(row, row + 1);

    /// <summary>The mass of the rows from <paramref name="first"/> up to but not including <paramref name="end"/>.</summary>
    public double Mass(int first, int end) =>
        shares is null ? (double)(end - first) / sizes.Count : (end == 0 ? 0 : shares[end - 1]) - (first == 0 ? 0 : shares[first - 1]);

    /// <summary>The first row whose size over <paramref name="capacity"/> is above <paramref name="time"/>, or the count.</summary>
    public int FirstAbove(double time, double capacity)
    {
        int low = 0, high = sizes.Count;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = sizes[middle] / capacity > time ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>Adds the moments of a run of rows in (x − <paramref name="centre"/>)/<paramref name="radius"/>.</summary>
    public void AddMoments(int first, int end, double centre, double radius, Span<double> moments)
    {
        for (int row = first, next; row < end; row = next)
        {
            next = row + 1;
            if (Start(row) < sizes[row])
            {
                BoxMoments.AddSegment((Start(row) - centre) / radius, (sizes[row] - centre) / radius, Mass(row), moments);
                continue;
            }

            while (next < end && sizes[next] == sizes[row])
            {
                next++;
            }

            BoxMoments.AddPoint((sizes[row] - centre) / radius, Mass(row, next), moments);
        }
    }
}
