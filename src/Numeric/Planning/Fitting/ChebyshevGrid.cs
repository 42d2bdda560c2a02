namespace PsSymbolic.Numeric;

/// <summary>Numbers on a grid of Chebyshev nodes, or the coefficients that interpolate them. The last axis varies fastest.</summary>
internal sealed record ChebyshevGrid(int[] Counts, double[] Numbers)
{
    public static int Size(IEnumerable<int> counts) => counts.Aggregate(1, (size, count) => size * count);

    /// <summary>Where an entry lies along an axis.</summary>
    public static int Place(int[] counts, int entry, int axis) => entry / Size(counts[(axis + 1)..]) % counts[axis];

    /// <summary>For each degree along an axis, the largest coefficient that any line of these values has.</summary>
    public double[] Spectrum(int axis) => Along(axis, Interpolate).Slabs(axis, Math.Max);

    /// <summary>
    /// The polynomial through these values, highest power first on each axis, with as few terms and digits as keep it within
    /// <paramref name="allowance"/>.
    /// </summary>
    public ChebyshevGrid Polynomial(double allowance)
    {
        IEnumerable<int> axes = Enumerable.Range(0, Counts.Length);
        ChebyshevGrid grid = axes.Aggregate(this, (values, axis) => values.Along(axis, Interpolate));
        grid = axes.Aggregate(grid, (terms, axis) => terms.Chopped(axis, 0.8 * allowance / Counts.Length));
        grid = axes.Aggregate(grid, (terms, axis) => terms.Along(axis, line => [.. new Chebyshev(-1, 1, line).Powers().Reverse()]));
        double unit = 0.4 * allowance / grid.Numbers.Length;
        return grid with { Numbers = Array.ConvertAll(grid.Numbers, number => Rounded(number, unit)) };
    }

    private static double[] Interpolate(double[] values) => Chebyshev.Through(-1, 1, values).Coefficients.ToArray();

    private static double Rounded(double number, double unit)
    {
        double digits = Math.Floor(Math.Log10(Math.Abs(number))) - Math.Floor(Math.Log10(unit));
        IFormatProvider culture = System.Globalization.CultureInfo.InvariantCulture;
        return Math.Abs(number) <= unit / 2 ? 0 : double.Parse(number.ToString($"E{(int)Math.Clamp(digits, 0, 16)}", culture), culture);
    }

    private ChebyshevGrid Chopped(int axis, double allowance)
    {
        double[] sums = Slabs(axis, (sum, size) => sum + size);
        int count = sums.Length;
        while (count > 1 && (allowance -= sums[count - 1]) >= 0)
        {
            count--;
        }

        int[] counts = [.. Counts];
        counts[axis] = count;
        return new(counts, [.. Numbers.Where((_, entry) => Place(Counts, entry, axis) < count)]);
    }

    /// <summary>Combines the sizes of the numbers at each place along an axis.</summary>
    private double[] Slabs(int axis, Func<double, double, double> combine)
    {
        double[] slabs = new double[Counts[axis]];
        for (int entry = 0, stride = Size(Counts[(axis + 1)..]); entry < Numbers.Length; entry++)
        {
            ref double slab = ref slabs[entry / stride % slabs.Length];
            slab = combine(slab, Math.Abs(Numbers[entry]));
        }

        return slabs;
    }

    /// <summary>Maps each line along an axis.</summary>
    private ChebyshevGrid Along(int axis, Func<double[], double[]> map)
    {
        (int stride, int count) = (Size(Counts[(axis + 1)..]), Counts[axis]);
        double[] result = new double[Numbers.Length];
        foreach (int first in Enumerable.Range(0, Numbers.Length).Where(entry => entry / stride % count == 0))
        {
            double[] line = map([.. Enumerable.Range(0, count).Select(k => Numbers[first + (k * stride)])]);
            for (int k = 0; k < count; k++)
            {
                result[first + (k * stride)] = line[k];
            }
        }

        return new(Counts, result);
    }
}
