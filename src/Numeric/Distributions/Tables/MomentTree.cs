namespace PsSymbolic.Numeric;

/// <summary>
/// Sums over any run of a table's rows in logarithmic time. A binary tree over leaves of rows holds each node's moments about
/// its own middle; each leaf also holds the moments about 0 of all that comes before it, and the excess of all that comes after.
/// </summary>
internal sealed class MomentTree
{
    private const int Orders = BoxMoments.Count;

    private readonly SizeRows rows;
    private readonly int leafRows, leaves;
    private readonly double[][] levels;
    private readonly double[] before, excess;

    public MomentTree(SizeRows rows)
    {
        this.rows = rows;
        leafRows = Math.Clamp(rows.Count / 16384, 16, 512);
        leaves = rows.Count / leafRows;
        levels = new double[leaves == 0 ? 0 : int.Log2(leaves) + 1][];
        for (int level = 0; level < levels.Length; level++)
        {
            levels[level] = new double[(leaves >> level) * Orders];
            for (int node = 0; node < leaves >> level; node++)
            {
                BuildNode(level, node);
            }
        }

        (before, excess) = (new double[(leaves + 1) * Orders], new double[leaves + 2]);
        for (int leaf = 1; leaf <= leaves; leaf++)
        {
            AddHead(leaf - 1, leaf * leafRows, rows.End((leaf * leafRows) - 1), before.AsSpan(leaf * Orders, Orders));
        }

        for (int leaf = leaves; leaf >= 0; leaf--)
        {
            excess[leaf] = leaf * leafRows < rows.Count ? Excess(leaf * leafRows, rows.Start(leaf * leafRows)) : 0;
        }
    }

    /// <summary>Adds the moments of a run of rows in (x − <paramref name="centre"/>)/<paramref name="radius"/>.</summary>
    public void AddMoments(int first, int end, double centre, double radius, Span<double> moments)
    {
        int low = (first + leafRows - 1) / leafRows, high = end / leafRows;
        if (low >= high)
        {
            rows.AddMoments(first, end, centre, radius, moments);
            return;
        }

        rows.AddMoments(first, low * leafRows, centre, radius, moments);
        rows.AddMoments(high * leafRows, end, centre, radius, moments);
        for (int level = 0; low < high; level++, low /= 2, high /= 2)
        {
            if (low % 2 == 1)
            {
                AddNode(level, low++, centre, radius, moments);
            }

            if (high % 2 == 1)
            {
                AddNode(level, --high, centre, radius, moments);
            }
        }
    }

    /// <summary>Adds the moments of x/<paramref name="scale"/> over the rows before <paramref name="end"/>.</summary>
    public void AddHead(int end, double scale, Span<double> moments) =>
        AddHead(moments.Length > Orders ? 0 : end / leafRows, end, scale, moments);

    /// <summary>E(S − <paramref name="size"/>; …) over the rows from <paramref name="first"/> on, which all lie above that size.</summary>
    public double Excess(int first, double size)
    {
        int leaf = (first / leafRows) + 1, end = Math.Min(rows.Count, leaf * leafRows);
        double total = 0;
        for (int row = first; row < end; row++)
        {
            total += rows.Mass(row) * ((rows.Start(row) - size) + (rows.End(row) - size)) / 2;
        }

        return end == rows.Count ? total : total + excess[leaf] + (rows.Mass(end, rows.Count) * (rows.Start(end) - size));
    }

    private void AddHead(int leaf, int end, double scale, Span<double> moments)
    {
        rows.AddMoments(leaf * leafRows, end, 0, scale, moments);
        if (leaf > 0)
        {
            double ratio = rows.End((leaf * leafRows) - 1) / scale, power = ratio;
            moments[0] += rows.Mass(0, leaf * leafRows);
            for (int k = 1; k < moments.Length; k++, power *= ratio)
            {
                moments[k] += before[(leaf * Orders) + k] * power;
            }
        }
    }

    private (double Centre, double Radius) Frame(int level, int node)
    {
        double start = rows.Start((node << level) * leafRows), end = rows.End((((node + 1) << level) * leafRows) - 1);
        return ((start + end) / 2, Math.Max((end - start) / 2, 1e-20 * end));
    }

    private void BuildNode(int level, int node)
    {
        (double centre, double radius) = Frame(level, node);
        Span<double> moments = levels[level].AsSpan(node * Orders, Orders);
        if (level == 0)
        {
            rows.AddMoments(node * leafRows, (node + 1) * leafRows, centre, radius, moments);
        }
        else
        {
            AddNode(level - 1, 2 * node, centre, radius, moments);
            AddNode(level - 1, (2 * node) + 1, centre, radius, moments);
        }
    }

    private void AddNode(int level, int node, double centre, double radius, Span<double> moments)
    {
        (double ownCentre, double ownRadius) = Frame(level, node);
        BoxMoments.AddMoved(levels[level].AsSpan(node * Orders, Orders), (ownCentre - centre) / radius, ownRadius / radius, moments);
    }
}
