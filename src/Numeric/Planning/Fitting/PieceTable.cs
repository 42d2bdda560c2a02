using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// Evaluates a fit from one flat table, as its exported source does. A fork is an axis, a cut and where the table goes on from that
/// cut up; below the cut it goes on at once. A piece is −1, a sign, then for each axis a count of terms, a centre and a scale, and
/// then a polynomial. With a sign, that is the logarithm of the function's size.
/// </summary>
internal static class PieceTable
{
    public const int ForkLength = 3;

    public static double[] Piece(FitBox box, int sign, ChebyshevGrid polynomial)
    {
        List<double> piece = [-1, sign];
        foreach ((int axis, FitAxis scale) in box.Axes.Index())
        {
            (double low, double high, int count) = (scale.Scaled(box.Low[axis]), scale.Scaled(box.High[axis]), polynomial.Counts[axis]);
            piece.AddRange(count == 1 ? [1, 0, 0] : [count, low + ((high - low) / 2), 2 / (high - low)]);
        }

        return [.. piece, .. polynomial.Numbers];
    }

    public static double[] Constant(FitBox box, double value) => Piece(box, 0, new([.. box.Axes.Select(_ => 1)], [value]));

    /// <summary>The value at a point of the domain.</summary>
    public static double At(double[] table, FitAxis[] axes, ReadOnlySpan<double> point)
    {
        int at = 0;
        while (table[at] >= 0)
        {
            at = point[Whole(table[at])] < table[at + 1] ? at + ForkLength : Whole(table[at + 2]);
        }

        Span<int> counts = stackalloc int[axes.Length];
        Span<double> units = stackalloc double[axes.Length];
        for (int axis = 0, next = at + 2; axis < axes.Length; axis++, next += 3)
        {
            counts[axis] = Whole(table[next]);
            units[axis] = (axes[axis].Scaled(point[axis]) - table[next + 1]) * table[next + 2];
        }

        int first = at + 2 + (3 * axes.Length);
        return Signed(table[at + 1], Polynomial(table, ref first, counts, units));
    }

    /// <summary>The same for one axis, without the loops over axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(double[] table, in FitAxis axis, double x)
    {
        double scaled = axis.Scaled(x);
        int at = 0;
        while (table[at] >= 0)
        {
            at = x < table[at + 1] ? at + ForkLength : Whole(table[at + 2]);
        }

        return Signed(table[at + 1], Horner(table.AsSpan(at + 5, Whole(table[at + 2])), (scaled - table[at + 3]) * table[at + 4]));
    }

    private static int Whole(double number) => double.ConvertToIntegerNative<int>(number);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Signed(double sign, double value) => sign == 0 ? value : sign * Math.Exp(value);

    /// <summary>Takes four terms a step, which shortens the chain of operations that wait for each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Horner(ReadOnlySpan<double> terms, double u)
    {
        double sum = 0, square = u * u, fourth = square * square;
        for (; terms.Length % 4 != 0; terms = terms[1..])
        {
            sum = double.MultiplyAddEstimate(sum, u, terms[0]);
        }

        for (; terms.Length >= 4; terms = terms[4..])
        {
            double high = double.MultiplyAddEstimate(terms[0], u, terms[1]), low = double.MultiplyAddEstimate(terms[2], u, terms[3]);
            sum = double.MultiplyAddEstimate(sum, fourth, double.MultiplyAddEstimate(high, square, low));
        }

        return sum;
    }

    private static double Polynomial(double[] table, ref int next, ReadOnlySpan<int> counts, ReadOnlySpan<double> units)
    {
        if (counts.Length <= 1)
        {
            int count = counts.IsEmpty ? 1 : counts[0];
            next += count;
            return Horner(table.AsSpan(next - count, count), units.IsEmpty ? 0 : units[0]);
        }

        double sum = 0;
        for (int k = 0; k < counts[0]; k++)
        {
            sum = (sum * units[0]) + Polynomial(table, ref next, counts[1..], units[1..]);
        }

        return sum;
    }
}
