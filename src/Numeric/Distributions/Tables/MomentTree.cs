namespace PsSymbolic.Numeric;

/// <summary>
/// Sums over any run of a table's rows in logarithmic time. A binary tree over leaves of rows holds each node's moments about
/// its own middle; each leaf also holds the moments about 0 of all that comes before it, and the excess of all that comes after.
/// </summary>
internal sealed class MomentTree
{
    private const int Orders = BoxMoments.Count;

    private readonly SizeRows _rows;
    private readonly int _leafRows, _leaves;
    private readonly double[][] _levels;
    private readonly double[] _before, _excess;

    public MomentTree(SizeRows rows)
    {
        _rows = rows;
        _leafRows = Math.Clamp(rows.Count / 16384, 16, 512);
        _leaves = rows.Count / _leafRows;
        _levels = new double[_leaves == 0 ? 0 : int.Log2(_leaves) + 1][];
        for (int level = 0; level < _levels.Length; level++)
        {
            _levels[level] = new double[(_leaves >> level) * Orders];
            for (int node = 0; node < _leaves >> level; node++)
            {
                BuildNode(level, node);
            }
        }

        (_before, _excess) = (new double[(_leaves + 1) * Orders], new double[_leaves + 2]);
        for (int leaf = 1; leaf <= _leaves; leaf++)
        {
            AddHead(leaf - 1, leaf * _leafRows, rows.End((leaf * _leafRows) - 1), _before.AsSpan(leaf * Orders, Orders));
        }

        for (int leaf = _leaves; leaf >= 0; leaf--)
        {
            _excess[leaf] = leaf * _leafRows < rows.Count ? Excess(leaf * _leafRows, rows.Start(leaf * _leafRows)) : 0;
        }
    }

    /// <summary>Adds the moments of a run of rows in (x − <paramref name="centre"/>)/<paramref name="radius"/>.</summary>
    public void AddMoments(int first, int end, double centre, double radius, Span<double> moments)
    {
        int low = (first + _leafRows - 1) / _leafRows, high = end / _leafRows;
        if (low >= high)
        {
            _rows.AddMoments(first, end, centre, radius, moments);
            return;
        }

        _rows.AddMoments(first, low * _leafRows, centre, radius, moments);
        _rows.AddMoments(high * _leafRows, end, centre, radius, moments);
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
        AddHead(moments.Length > Orders ? 0 : end / _leafRows, end, scale, moments);

    /// <summary>E(S − <paramref name="size"/>; …) over the rows from <paramref name="first"/> on, which all lie above that size.</summary>
    public double Excess(int first, double size)
    {
        int leaf = (first / _leafRows) + 1, end = Math.Min(_rows.Count, leaf * _leafRows);
        double total = 0;
        for (int row = first; row < end; row++)
        {
            total += _rows.Mass(row) * ((_rows.Start(row) - size) + (_rows.End(row) - size)) / 2;
        }

        return end == _rows.Count ? total : total + _excess[leaf] + (_rows.Mass(end, _rows.Count) * (_rows.Start(end) - size));
    }

    private void AddHead(int leaf, int end, double scale, Span<double> moments)
    {
        _rows.AddMoments(leaf * _leafRows, end, 0, scale, moments);
        if (leaf > 0)
        {
            double ratio = _rows.End((leaf * _leafRows) - 1) / scale, power = ratio;
            moments[0] += _rows.Mass(0, leaf * _leafRows);
            for (int k = 1; k < moments.Length; k++, power *= ratio)
            {
                moments[k] += _before[(leaf * Orders) + k] * power;
            }
        }
    }

    private (double Centre, double Radius) Frame(int level, int node)
    {
        double start = _rows.Start((node << level) * _leafRows), end = _rows.End((((node + 1) << level) * _leafRows) - 1);
        return ((start + end) / 2, Math.Max((end - start) / 2, 1e-20 * end));
    }

    private void BuildNode(int level, int node)
    {
        (double centre, double radius) = Frame(level, node);
        Span<double> moments = _levels[level].AsSpan(node * Orders, Orders);
        if (level == 0)
        {
            _rows.AddMoments(node * _leafRows, (node + 1) * _leafRows, centre, radius, moments);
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
        BoxMoments.AddMoved(_levels[level].AsSpan(node * Orders, Orders), (ownCentre - centre) / radius, ownRadius / radius, moments);
    }
}
