using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The values of the two scale functions W and Y = Z − 1 at one point. They obey one linear equation, so they share a vector.
/// </summary>
internal readonly struct Pair(Vector256<double> parts)
{
    private const int Order = SizePanel.Order;

    private readonly Vector256<double> _parts = parts;

    public Pair(Complex w, Complex y)
        : this(Vector256.Create(w.Real, w.Imaginary, y.Real, y.Imaginary))
    {
    }

    public Complex W => new(_parts[0], _parts[1]);

    public Complex Y => new(_parts[2], _parts[3]);

    private static Vector256<double> Signs => Vector256.Create(-1.0, 1, -1, 1);

    public static Pair operator +(Pair left, Pair right) => new(left._parts + right._parts);

    public static Pair operator *(Pair left, double right) => new(left._parts * right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pair operator *(Pair left, Complex right) => new(
        left._parts * right.Real + Vector256.Shuffle(left._parts, Vector256.Create(1, 0, 3, 2)) * Signs * right.Imaginary);

    /// <summary>Adds a square <paramref name="matrix"/> times <paramref name="values"/> to <paramref name="sums"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(double[] matrix, Pair[] values, Span<Pair> sums)
    {
        Pair a = values[0], b = values[1], c = values[2], d = values[3], e = values[4], f = values[5], g = values[6], h = values[7];
        for (int i = 0; i < Order; i++)
        {
            ReadOnlySpan<double> row = matrix.AsSpan(i * Order, Order);
            sums[i] = sums[i].Plus(a, row[0]).Plus(b, row[1]).Plus(c, row[2]).Plus(d, row[3]) +
                (e * row[4]).Plus(f, row[5]).Plus(g, row[6]).Plus(h, row[7]);
        }
    }

    /// <summary>Gaussian elimination with row pivots, in place and without the allocations of a general solver.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Span<Complex> matrix, Pair[] sides)
    {
        for (int k = 0; k < Order; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < Order; i++)
            {
                pivot = matrix[i * Order + k].Size > matrix[pivot * Order + k].Size ? i : pivot;
            }

            (sides[k], sides[pivot]) = (sides[pivot], sides[k]);
            for (int j = k; j < Order; j++)
            {
                (matrix[k * Order + j], matrix[pivot * Order + j]) = (matrix[pivot * Order + j], matrix[k * Order + j]);
            }

            matrix[k * Order + k] = 1 / matrix[k * Order + k];
            for (int i = k + 1; i < Order; i++)
            {
                Complex factor = -matrix[i * Order + k] * matrix[k * Order + k];
                sides[i] += sides[k] * factor;
                for (int j = k + 1; j < Order; j++)
                {
                    matrix[i * Order + j] += factor * matrix[k * Order + j];
                }
            }
        }

        for (int i = Order - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < Order; j++)
            {
                sides[i] += sides[j] * -matrix[i * Order + j];
            }

            sides[i] *= matrix[i * Order + i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pair Plus(Pair other, double factor) => new(Vector256.MultiplyAddEstimate(other._parts, Vector256.Create(factor), _parts));
}
