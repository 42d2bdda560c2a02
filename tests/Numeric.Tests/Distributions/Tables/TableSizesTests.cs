using System.Numerics;

namespace PsSymbolic.Numeric.Tests;

public class TableSizesTests
{
    // Sizes on a coarse lattice repeat, which puts atoms at the ends of stretches and on the edges of boxes.
    [Theory]
    [InlineData(Interpolation.Linear)]
    [InlineData(Interpolation.Step)]
    public void The_transform_of_any_table_is_the_sum_over_its_rows(Interpolation reading)
    {
        var random = new Random(11);
        for (int round = 0; round < 300; round++)
        {
            int rows = random.Next(2, round % 10 == 0 ? 80 : 9);
            double[] sizes = [.. Enumerable.Range(0, rows).Select(_ => random.Next(1, 13) / 4.0).Order()];
            double[] shares = [.. Enumerable.Range(1, rows - 1).Select(_ => random.Next(10) / 10.0).Order(), 1];
            Complex q = Complex.FromPolarCoordinates(Math.Pow(10, 3 * random.NextDouble()), 1.57 * Math.Pow(random.NextDouble(), 0.1));
            double cut = random.Next(1, 13) / 4.0;
            Complex Row(int row, double to)
            {
                double mass = shares[row] - (row > 0 ? shares[row - 1] : 0), end = sizes[row];
                double start = row > 0 && reading == Interpolation.Linear ? sizes[row - 1] : end;
                return start == end ? (end <= to ? mass * Complex.Exp(-q * end) : 0)
                    : mass * (Complex.Exp(-q * Math.Min(start, to)) - Complex.Exp(-q * Math.Min(end, to))) / (q * (end - start));
            }

            Complex UpTo(double to) => Enumerable.Range(0, rows).Aggregate(Complex.Zero, (sum, row) => sum + Row(row, to));
            JobSizes law = JobSizes.FromCdf(sizes, shares, reading);

            Near.Absolute(UpTo(3), law.Transform(q).Value, 1e-12, $"round {round}");
            Near.Absolute(UpTo(cut), new BoxTransform(law).Cut(cut).Below(q).Value, 1e-12, $"round {round}, cut");
        }
    }

    [Fact]
    public void A_rule_around_an_atom_alone_has_its_mass_in_any_unit()
    {
        JobSizes table = JobSizes.FromCdf([2, 2.125, 2.5, 2.5, 3], [0, 0.25, 0.5, 0.625, 1]);
        for (int decade = -30; decade <= 30; decade++)
        {
            JobSizes law = table.Over(Math.Pow(10, decade));
            double atom = law.Atoms.Span[0].Position;
            List<WeightedPoint> rule = [];
            law.Quadrature(Math.BitDecrement(atom), atom, atom, rule);

            Near.Relative(0.125, rule.Sum(point => Math.Abs(point.Weight)), 1e-14, $"mass at 1e{decade}");
        }
    }
}
