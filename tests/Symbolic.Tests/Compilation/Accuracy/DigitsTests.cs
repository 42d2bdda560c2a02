using System.Numerics;

namespace PsSymbolic.Symbolic.Tests;

/// <summary>Holds every back end that runs in this process against ball arithmetic. <see cref="SourceTests"/> does the others.</summary>
public class DigitsTests
{
    private const int Points = 12;

    private static readonly Symbol[] Inputs = RandomFormulas.Symbols;
    private static readonly Symbol X = Inputs[0], Y = Inputs[1], Z = Inputs[2];

    [Fact]
    public void Real_delegates_evaluators_and_kernels_keep_their_digits()
    {
        var hard = new HardFormulas(31, isReal: true);
        List<string> faults = [];
        int compared = 0, lostByPlain = 0;
        for (int round = 0; round < 60 * HardFormulas.Rounds; round++)
        {
            Expr formula = hard.Next();
            Complex[][] points = [.. Enumerable.Range(0, Points).Select(_ => hard.Point())];
            double[] columns = [.. Enumerable.Range(0, 3).SelectMany(k => points.Select(point => point[k].Real))];
            (var compiled, var evaluator) = (formula.Compile(X, Y, Z), new Evaluator([formula], Inputs));
            BoundRealKernel kernel = new RealBatchKernel([formula], Inputs, []).Bind();
            RealBatchKernel hoisting = new([formula], [Y], [X, Z]);
            double[] wide = new double[Points], unfused = new double[Points], single = [0], value = [0], error = [0];
            kernel.Evaluate<WideLanes>(columns, wide);
            kernel.Evaluate<UnfusedLanes>(columns, unfused);
            foreach ((int i, Complex[] point) in points.Index())
            {
                if (Reference.Of(formula, Inputs, point) is not { } truth)
                {
                    continue;
                }

                double[] at = [.. point.Select(x => x.Real)];
                hoisting.Bind(at[0], at[2]).Evaluate([at[1]], single);
                evaluator.Evaluate(at, value, error);
                double[] all = [compiled(at[0], at[1], at[2]), evaluator.At(at), wide[i], unfused[i], single[0], value[0]];
                bool isBounded = !truth.IsReal || !double.IsFinite(value[0]) ||
                    (truth.Distance(value[0]) <= error[0] && error[0] <= (1.01e-13 * Math.Abs(value[0])) + 2e-305);
                faults.AddRange(all.All(truth.Accepts) && isBounded
                    ? []
                    : [$"{formula} at {string.Join(", ", at)} is {truth.Value}, not {string.Join(", ", all)} ± {error[0]}"]);
                compared += truth.IsReal ? 1 : 0;
                lostByPlain += truth.Accepts(new Interpreter([formula], Inputs).At(at)) ? 0 : 1;
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.True(compared > 350 && lostByPlain > 15, $"{compared} compared, {lostByPlain} of them wrong in plain doubles");
    }

    [Fact]
    public void Complex_delegates_evaluators_and_kernels_keep_their_digits()
    {
        var hard = new HardFormulas(33, isReal: false);
        List<string> faults = [];
        int compared = 0;
        for (int round = 0; round < 60 * HardFormulas.Rounds; round++)
        {
            Expr formula = hard.Next();
            (var compiled, var evaluator) = (formula.CompileComplex(X, Y, Z), new Evaluator([formula], Inputs));
            BatchKernel kernel = new([formula], [X, Y], [Z]);
            foreach (Complex[] at in Enumerable.Range(0, Points).Select(_ => hard.Point()))
            {
                if (Reference.Of(formula, Inputs, at) is not { } truth)
                {
                    continue;
                }

                Complex ByKernel<T>()
                    where T : unmanaged, ILanes<T>
                {
                    double[] real = [0], imaginary = [0];
                    kernel.BindComplex(at[2]).Evaluate<T>([at[0].Real, at[1].Real], [at[0].Imaginary, at[1].Imaginary], real, imaginary);
                    return new Complex(real[0], imaginary[0]);
                }

                (Complex[] value, double[] error) = ([0], [0]);
                evaluator.Evaluate(at, value, error);
                Complex[] all =
                    [compiled(at[0], at[1], at[2]), evaluator.At(at), ByKernel<NativeLanes>(), ByKernel<UnfusedLanes>(), value[0]];
                faults.AddRange(all.All(z => truth.Share(z) <= 1) && truth.Distance(value[0]) <= error[0]
                    ? []
                    : [$"{formula} at {string.Join(", ", at)} is {truth.Value}, not {string.Join(", ", all)} ± {error[0]}"]);
                compared++;
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.True(compared > 450, $"{compared} compared");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Generated_code_gives_the_values_that_were_interpreted(bool isReal)
    {
        var hard = new HardFormulas(35, isReal);
        for (int round = 0; round < 20 * HardFormulas.Rounds; round++)
        {
            var cascade = new Cascade([hard.Next()], isReal ? Signature.OfReal(Inputs, []) : Signature.OfComplex(Inputs, []));
            Complex[][] points = [.. Enumerable.Range(0, 30).Select(_ => hard.Point())];
            foreach (CheckedGraph graph in new[] { cascade.First, cascade.Check(cascade.Given, isWide: true) })
            {
                var attempt = new Attempt(graph, withErrors: false);
                Complex? At(Complex[] point) => new Complex[1] is var value && attempt.Try(point, value) ? value[0] : null;
                Complex?[][] passes = [.. Enumerable.Range(0, 12).Select(_ => points.Select(At).ToArray())];
                Assert.True(passes[0].Zip(passes[^1]).All(pair => pair.First == pair.Second || pair.First is null || pair.Second is null));
                Assert.InRange(passes[0].Count(value => value is null) - passes[^1].Count(value => value is null), -6, 6);
            }

            // A kernel fuses its loops after some thousands of points.
            var plan = new KernelPlan(cascade.First.WithoutErrors(), isChecked: true, new Unanswered());
            double[] x = [.. Enumerable.Range(0, 3).SelectMany(k => points.Select(point => point[k].Real))];
            double[] y = [.. Enumerable.Range(0, 3).SelectMany(k => points.Select(point => point[k].Imaginary))];
            double[] Run<T>()
                where T : unmanaged, ILanes<T>
            {
                double[] both = new double[2 * points.Length];
                if (isReal)
                {
                    new BoundRealKernel(plan, plan.Hoist(ReadOnlySpan<double>.Empty)).Evaluate<T>(x, both.AsSpan(points.Length));
                }
                else
                {
                    new BoundKernel(plan, plan.Hoist(ReadOnlySpan<double>.Empty))
                        .Evaluate<T>(x, y, both.AsSpan(..points.Length), both.AsSpan(points.Length));
                }

                return both;
            }

            double[][] runs = [.. Enumerable.Range(0, 150).Select(_ => Run<NativeLanes>())];
            Assert.Equal(runs[0], runs[^1]);
            Assert.True(!Hardware.HasFusedMultiplyAdd || round % 8 > 0 || runs[0].SequenceEqual(Run<WideLanes>()));
        }
    }

    [Fact]
    public void The_remainder_of_exp_is_within_its_count_of_roundings()
    {
        var random = new Random(37);
        double worst = 0, worstWide = 0;
        for (int round = 0; round < 1500; round++)
        {
            int order = random.Next(1, round % 2 == 0 ? 9 : ExpRemainder.MostOrder + 1);
            double x = (random.Next(3) == 0 ? 1 : -1) * order * Math.Pow(10, (round % 3 == 0 ? 1 : 0.1) * ((2 * random.NextDouble()) - 1));
            BigFloat rest = BigFloat.Exp(BigFloat.From(x, 1024));
            for (int k = 1; k <= order; k++)
            {
                rest = (rest - 1) * k / x;
            }

            DoubleDouble wide = DoubleDouble.Remainder(x, order);
            double Roundings(BigFloat value, int bits) => Math.Pow(2, ((value / rest) - 1).Log2 + bits) / ExpRemainder.Roundings(order);
            worst = Math.Max(worst, Roundings(ExpRemainder.Of(x, order), 53));
            worstWide = Math.Max(worstWide, Roundings(BigFloat.From(wide.High, 256) + wide.Low, 99) / (1 + Math.Max(x, 0)));
        }

        Assert.InRange(worst, 0.1, 0.8);
        Assert.InRange(worstWide, 0.001, 0.5);
    }

    private sealed class Unanswered : IPointwise
    {
        public void Evaluate(ReadOnlySpan<Complex> inputs, Span<Complex> outputs) => outputs.Fill(Complex.NaN);
    }
}
