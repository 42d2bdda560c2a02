using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The first busy period under PS from n fresh jobs (Yashkov, 1991, Theorem 2.1). In virtual time v, each job founds an independent
/// family, and the transform is z ∫ ∂/∂z fⁿ dv. The theorem's w is exp(−(s + λ)v) ((1 − z)W + zZ), where W and Z both solve
/// U′ = (s + λ)U − λ∫U(v − x) dB(x) from U(0) = 1, W being 0 and Z being 1 before time 0. So
/// f = ((1 − z) W∗dB + z Z∗dB)/((1 − z)W + zZ). They are found by Galerkin's method, on ever finer meshes until two agree.
/// </summary>
internal sealed class SharingFamilies(QueueProblem problem)
{
    private const int Order = SizePanel.Order, MostPanels = 640;

    private readonly VirtualTimeMesh mesh = new(problem);
    private readonly ConvolutionBlocks blocks = new(problem.Law);

    public void FirstBusyPeriod<T>(Complex s, Complex root, T[] z, T[] values, T[] doubts)
        where T : unmanaged, IMarks<T>
    {
        (T[] coarse, _) = Integrate(s, root, z, 0);
        for (int level = 1; ; level++)
        {
            (T[] fine, int panels) = Integrate(s, root, z, level);
            double miss = 0, change = 0;
            for (int i = 0; i < z.Length; i++)
            {
                (values[i], doubts[i]) = (fine[i], (fine[i] - coarse[i]) * (mesh.IsAligned ? 1.0 / 64 : 2));
                miss = Math.Max(miss, doubts[i].Largest * s.Magnitude);
                change = Math.Max(change, (fine[i] - coarse[i]).Largest / fine[i].Largest);
            }

            if (miss <= problem.Tolerance || change <= 1e-13 || 2 * panels > MostPanels)
            {
                return;
            }

            coarse = fine;
        }
    }

    private (T[] Sums, int Panels) Integrate<T>(Complex s, Complex root, T[] z, int level)
        where T : unmanaged, IMarks<T>
    {
        var sums = new T[z.Length];
        var past = new List<(double From, double Width, Pair[] Values)>();
        var start = new Pair(1, 1);
        Span<Pair> convolved = stackalloc Pair[Order];
        foreach ((double from, double width) in mesh.Panels(s, root, level))
        {
            double[] tails = blocks.Tails(from, width);
            for (int i = 0; i < Order; i++)
            {
                convolved[i] = new Pair(0, tails[i]);
            }

            int earlier = past.Count - 1;
            for (; earlier >= 0 && blocks.Between(from, width, past[earlier].From, past[earlier].Width) is double[] block; earlier--)
            {
                Pair.AddProduct(block, past[earlier].Values, convolved);
            }

            problem.Work.Spend(4000 + 80L * (past.Count - earlier) + 400L * z.Length);
            Pair[] solution = Solve(s, width, blocks.Between(from, width, from, width)!, ref start, convolved);
            past.Add((from, width, solution));
            double alive = Accumulate(z, width, solution, convolved, sums);
            double left = Math.Min(problem.Horizon - from, 1 / root.Real);
            if (problem.Initial * alive * left * s.Magnitude < problem.Tolerance / 100 || root.Real * from > 36)
            {
                break;
            }
        }

        return (sums, past.Count);
    }

    /// <summary>Adds the panel's part of the integral, and returns how far the families are from extinct on it: the largest ∂f/∂z at 1.</summary>
    private double Accumulate<T>(T[] z, double width, Pair[] solution, ReadOnlySpan<Pair> convolved, T[] sums)
        where T : unmanaged, IMarks<T>
    {
        double alive = 0;
        for (int i = 0; i < Order; i++)
        {
            (Pair value, Pair sum) = (solution[i], convolved[i]);
            Complex wronskian = sum.Z * value.W - sum.W * value.Z;
            bool isNoise = wronskian.Magnitude < 16 * Estimate.Epsilon * (sum.Z * value.W).Magnitude;
            alive = isNoise ? alive : Math.Max(alive, (wronskian / (value.Z * value.Z)).Magnitude);
            T one = T.From(1), weight = T.From(wronskian * (problem.Initial * width * SizePanel.Weights[i]));
            for (int k = 0; k < z.Length; k++)
            {
                T rest = one - z[k], inverse = one / (rest * T.From(value.W) + z[k] * T.From(value.Z));
                T family = (rest * T.From(sum.W) + z[k] * T.From(sum.Z)) * inverse;
                sums[k] += Marks.Pow(family, problem.Initial - 1) * z[k] * weight * inverse * inverse;
            }
        }

        return alive;
    }

    /// <summary>
    /// Solves for W and Z on one panel, given the earlier panels' part of the convolution. Completes <paramref name="convolved"/>, and
    /// moves <paramref name="start"/> to the panel's end.
    /// </summary>
    private Pair[] Solve(Complex s, double width, double[] own, ref Pair start, Span<Pair> convolved)
    {
        // With A integrating up to each node: (1 − wA(s + λ − λ·own)) U = U(start) − wλA · convolved.
        double rate = problem.ArrivalRate;
        double[] running = SizePanel.Running;
        Span<Complex> matrix = stackalloc Complex[Order * Order];
        var solution = new Pair[Order];
        for (int i = 0; i < Order; i++)
        {
            solution[i] = start;
            for (int j = 0; j < Order; j++)
            {
                double returned = 0;
                for (int k = 0; k < Order; k++)
                {
                    returned += running[i * Order + k] * ((k == j ? 1 : 0) - own[k * Order + j]);
                }

                matrix[i * Order + j] = (i == j ? 1 : 0) - width * (running[i * Order + j] * s + rate * returned);
                solution[i] += convolved[j] * (-width * rate * running[i * Order + j]);
            }
        }

        Pair.Solve(matrix, solution);
        Pair.AddProduct(own, solution, convolved);
        for (int i = 0; i < Order; i++)
        {
            start += (solution[i] * s + (solution[i] + convolved[i] * -1.0) * rate) * (width * SizePanel.Weights[i]);
        }

        return solution;
    }
}
