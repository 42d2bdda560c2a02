using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Weights for Σ G(l) exp(2πi l x) over all integers l, where l G(l) is analytic at infinity. That holds for the transform of a function
/// that is smooth between the integers, taken at frequencies 2π apart. The terms past a reach are interpolated in 1/l and summed
/// exactly, so the sum is as good at a jump or kink as between them. At a jump it gives the value just after.
/// </summary>
internal static class LatticeFold
{
    // Further powers of 1/l fall fast enough to be summed directly, and would cancel too much against Bernoulli's polynomials.
    private const int ClosedPowers = 4;

    /// <summary>The weight of each l from −<paramref name="reach"/> to <paramref name="reach"/>, for x in [0, 1).</summary>
    public static Complex[] Weights(int reach, double x)
    {
        var weights = new Complex[2 * reach + 1];
        for (int l = -reach; l <= reach; l++)
        {
            weights[reach + l] = FourierSum.Turn(l, x);
        }

        int[] nodes = [.. Enumerable.Range(0, 7)
            .Select(i => (int)Math.Round(reach * Math.Pow(0.82, i))).Where(l => l > 0).Distinct().SelectMany(l => new[] { l, -l })];
        Complex[] tails = [.. Enumerable.Range(1, nodes.Length).Select(power => Tail(reach, power, x))];
        foreach (int node in nodes)
        {
            // The Lagrange polynomial of this node in v = reach/l, in ascending powers.
            var lagrange = new double[nodes.Length];
            lagrange[0] = 1;
            foreach (int other in nodes.Where(other => other != node))
            {
                double root = (double)reach / other, scale = (double)reach / node - root;
                for (int k = nodes.Length - 1; k >= 0; k--)
                {
                    lagrange[k] = ((k > 0 ? lagrange[k - 1] : 0) - root * lagrange[k]) / scale;
                }
            }

            for (int k = 0; k < nodes.Length; k++)
            {
                weights[reach + node] += lagrange[k] * tails[k] * node / reach;
            }
        }

        return weights;
    }

    /// <summary>Σ (reach/l)^power exp(2πi l x) over |l| &gt; reach.</summary>
    private static Complex Tail(int reach, int power, double x)
    {
        Complex Between(int first, int last)
        {
            double sum = 0;
            for (int l = last; l >= first; l--)
            {
                Complex turn = FourierSum.Turn(l, x);
                sum += 2 * Math.Pow((double)reach / l, power) * (power % 2 == 0 ? turn.Real : turn.Imaginary);
            }

            return power % 2 == 0 ? sum : new Complex(0, sum);
        }

        // Over all l ≠ 0 the sum is −(2πi · reach)^power B(x)/power!, with Bernoulli's polynomial B of that degree.
        double angle = 2 * Math.PI * reach, product = x * (x - 1);
        return power > ClosedPowers
            ? Between(reach + 1, reach * (power < 8 ? 400 : 40))
            : power switch
            {
                1 => new Complex(0, -angle * (x - 0.5)),
                2 => angle * angle * (product + 1.0 / 6) / 2,
                3 => new Complex(0, Math.Pow(angle, 3) * product * (x - 0.5) / 6),
                _ => -Math.Pow(angle, 4) * (product * product - 1.0 / 30) / 24,
            } - Between(1, reach);
    }
}
