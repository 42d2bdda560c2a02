using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The first busy period under PS from n fresh jobs (Yashkov, 1991, Theorem 2.1). In virtual time v, each job founds an independent
/// family, and the transform is z ∫ ∂/∂z fⁿ dv. The theorem's w is exp(−(s + λ)v) ((1 − z)W + zZ), where W′ = (s + λ)W − λ W∗dB
/// from W(0) = 1, and Y = Z − 1 obeys the same with s added, from Y(0) = 0. So f = ((1 − z) W∗dB + z(1 + Y∗dB))/((1 − z)W + zZ).
/// W and Y are found by Galerkin's method, on one mesh and on its halves.
/// </summary>
internal sealed class SharingFamilies(QueueProblem problem)
{
    private const int Order = SizePanel.Order;

    /// <summary>
    /// The error over the change from the coarser mesh. Halving panels on which the solution is smooth gains a factor of 2¹⁶ in the
    /// limit, of which a little is believed. Over a kink it may gain next to nothing.
    /// </summary>
    private const double AlignedShare = 1.0 / 64, RoughShare = 2;

    /// <summary>The integral's rest is left out of the error, so it must be this far under the tolerance.</summary>
    private const double RestShare = 1.0 / 3000;

    private readonly VirtualTimeMesh _mesh = new(problem);
    private readonly ConvolutionBlocks _blocks = new(problem.Law);

    public (T[] Values, T[] Changes) FirstBusyPeriod<T>(Complex s, Complex root, T[] z, int level)
        where T : unmanaged, IMarks<T>
    {
        T[] coarse = Integrate(s, root, z, level), fine = Integrate(s, root, z, level + 1);
        return (fine, [.. fine.Zip(coarse, (a, b) => (a - b) * (_mesh.IsAligned ? AlignedShare : RoughShare))]);
    }

    private T[] Integrate<T>(Complex s, Complex root, T[] z, int level)
        where T : unmanaged, IMarks<T>
    {
        var sums = new T[z.Length];
        var past = new List<Pair[]>();
        var start = new Pair(1, 0);
        ConvolutionRow? row = null;
        double discount = 1;
        Span<Pair> convolved = stackalloc Pair[Order];
        foreach ((double from, double width) in _mesh.Panels(s, root, level))
        {
            row = _blocks.Next(row, from, width);
            convolved.Clear();
            for (int back = 1; back < row.Blocks.Length; back++)
            {
                Pair.AddProduct(row.Blocks[back], past[^back], convolved);
            }

            problem.Work.Spend(2500 + 25L * row.Blocks.Length + 600L * z.Length);
            Pair[] solution = Solve(s, width, row.Blocks[0], ref start, convolved);
            past.Add(solution);
            double alive = Accumulate(z, width, solution, convolved, sums);
            double left = Math.Min(problem.Horizon - from, 1 / root.Real);

            // Each of the other families has used at least this much time if its founder is still there.
            discount = Math.Min(discount, 1 - row.Tail * (1 - Math.Exp(-s.Real * from)));
            double rest = Math.Pow(problem.Initial, problem.IsCentred ? 3 : 1) * alive * Math.Pow(discount, problem.Initial - 1) * left;
            if (rest * s.Magnitude < RestShare * problem.Tolerance || root.Real * from > 36 + 2 * Math.Log(1 + (root / s).Magnitude))
            {
                break;
            }
        }

        return sums;
    }

    /// <summary>
    /// Adds the panel's part of the integral, and returns how far the families are from extinct on it: the largest ∂f/∂z at 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Accumulate<T>(T[] z, double width, Pair[] solution, ReadOnlySpan<Pair> convolved, T[] sums)
        where T : unmanaged, IMarks<T>
    {
        double alive = 0;
        for (int i = 0; i < Order; i++)
        {
            (Complex W, Complex Z) value = (solution[i].W, 1 + solution[i].Y), sum = (convolved[i].W, 1 + convolved[i].Y);
            Complex wronskian = sum.Z * value.W - sum.W * value.Z;
            bool isRoundOff = wronskian.Size < 16 * Estimate.Epsilon * sum.Z.Size * value.W.Size;
            alive = isRoundOff ? alive : Math.Max(alive, wronskian.Size / Elementary.Norm(value.Z));
            T one = T.From(1), weight = T.From(wronskian * (problem.Initial * width * SizePanel.Weights[i]));
            for (int k = 0; k < z.Length; k++)
            {
                T rest = one - z[k], inverse = one / (rest * T.From(value.W) + z[k] * T.From(value.Z));
                T family = (rest * T.From(sum.W) + z[k] * T.From(sum.Z)) * inverse;
                T others = problem.ForEach(family, z[k], problem.Initial - 1);
                sums[k] += (problem.IsCentred ? others : others * z[k]) * weight * inverse * inverse;
            }
        }

        return alive;
    }

    /// <summary>
    /// Solves for W and Z on one panel, given the earlier panels' part of the convolution. Completes <paramref name="convolved"/>, and
    /// moves <paramref name="start"/> to the panel's end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Pair[] Solve(Complex s, double width, double[] own, ref Pair start, Span<Pair> convolved)
    {
        // With A integrating up to each node: (1 − wA(s + λ − λ·own)) U = U(start) − wλA · convolved, and Y gains wAs.
        double rate = problem.ArrivalRate;
        double[] running = SizePanel.Running;
        Span<Complex> matrix = stackalloc Complex[Order * Order];
        var solution = new Pair[Order];
        for (int i = 0; i < Order; i++)
        {
            solution[i] = start + new Pair(0, s * (width * SizePanel.Nodes[i]));
            Vector512<double> returned = Vector512.Create(running, i * Order);
            for (int k = 0; k < Order; k++)
            {
                returned -= Vector512.Create(own, k * Order) * running[i * Order + k];
            }

            for (int j = 0; j < Order; j++)
            {
                matrix[i * Order + j] = (i == j ? 1 : 0) - width * (running[i * Order + j] * s + rate * returned[j]);
                solution[i] += convolved[j] * (-width * rate * running[i * Order + j]);
            }
        }

        Pair.Solve(matrix, solution);
        Pair.AddProduct(own, solution, convolved);
        start += new Pair(0, s * width);
        for (int i = 0; i < Order; i++)
        {
            start += (solution[i] * s + (solution[i] + convolved[i] * -1.0) * rate) * (width * SizePanel.Weights[i]);
        }

        return solution;
    }
}
