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

    /// <summary>How far a time is past the last point of a lattice, in spacings: exactly 0 on one, rounding aside.</summary>
    public static double Fraction(double time, double spacing, double origin = 0)
    {
        double steps = (time - origin) / spacing;
        return Math.Abs(origin + Math.Round(steps) * spacing - time) <= 16 * Estimate.Epsilon * time
            ? 0
            : Math.FusedMultiplyAdd(-Math.Floor(steps), spacing, time - origin) / spacing;
    }

    /// <summary>How many whole spacings a time is past the origin, counting a point of the lattice that it is on.</summary>
    public static double Steps(double time, double spacing, double origin = 0) =>
        Math.Round((time - origin) / spacing - Fraction(time, spacing, origin));

    /// <summary>
    /// The weight of each l from −<paramref name="reach"/> to <paramref name="reach"/>, for x in [0, 1]. With x = 1 they give the value
    /// just before a jump. With <paramref name="hasImpulses"/>, G itself need only be analytic at infinity.
    /// </summary>
    public static Complex[] Weights(int reach, double x, bool hasImpulses = false)
    {
        var weights = new Complex[2 * reach + 1];
        for (int l = -reach; l <= reach; l++)
        {
            weights[reach + l] = FourierSum.Turn(l, x);
        }

        int[] nodes = [.. Enumerable.Range(0, 7)
            .Select(i => (int)Math.Round(reach * Math.Pow(0.82, i))).Where(l => l > 0).Distinct().SelectMany(l => new[] { l, -l })];
        Complex[] tails = Tails(reach, nodes.Length, x);

        // A constant sums to 0 over all l, away from its impulses.
        tails = hasImpulses ? [-weights.Sum(weight => weight.Real), .. tails] : tails;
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
                weights[reach + node] += lagrange[k] * tails[k] * (hasImpulses ? 1 : (double)node / reach);
            }
        }

        return weights;
    }

    /// <summary>Σ (reach/l)^power exp(2πi l x) over |l| &gt; reach, for each power from 1 to <paramref name="count"/>.</summary>
    private static Complex[] Tails(int reach, int count, double x)
    {
        // Over all l ≠ 0 the sum is −(2πi · reach)^power B(x)/power!, with Bernoulli's polynomial B of that degree.
        double angle = 2 * Math.PI * reach, product = x * (x - 1);
        double[] whole =
        [
            -angle * (x - 0.5),
            angle * angle * (product + 1.0 / 6) / 2,
            Math.Pow(angle, 3) * product * (x - 0.5) / 6,
            -Math.Pow(angle, 4) * (product * product - 1.0 / 30) / 24,
        ];
        var sums = new double[count];
        Add(sums.AsSpan(0, Math.Min(count, 7)), ClosedPowers, reach, 40 * reach + 1, Math.Min(400, 25 * reach) * reach, x);
        Add(sums, ClosedPowers, reach, reach + 1, 40 * reach, x);
        Add(sums.AsSpan(0, Math.Min(count, ClosedPowers)), 0, reach, 1, reach, x);
        return [.. sums.Select((sum, k) => (k < ClosedPowers ? whole[k] - sum : sum) * (k % 2 == 0 ? Complex.ImaginaryOne : 1))];
    }

    // Adds the terms with |l| from `first` to `last` to the sums from index `from` on. Those of odd powers are imaginary.
    private static void Add(Span<double> sums, int from, int reach, int first, int last, double x)
    {
        Complex step = FourierSum.Turn(-1, x), turn = default;
        for (int l = last; l >= first; l--)
        {
            turn = (last - l) % 32 == 0 || l <= reach ? FourierSum.Turn(l, x) : turn * step;
            double ratio = (double)reach / l, power = 2;
            for (int k = 0; k < sums.Length; k++)
            {
                power *= ratio;
                sums[k] += k < from ? 0 : power * (k % 2 == 0 ? turn.Imaginary : turn.Real);
            }
        }
    }
}
