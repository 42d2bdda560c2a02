using System.Numerics;

namespace PsSymbolic.Symbolic.Tests;

public class CompiledCodeTests
{
    private static readonly Symbol X = RandomFormulas.Symbols[0], Y = RandomFormulas.Symbols[1], Z = RandomFormulas.Symbols[2];

    [Fact]
    public void The_interpreter_and_the_certified_value_agree_with_many_digits()
    {
        var formulas = new RandomFormulas(11, realOnly: true);
        var random = new Random(12);
        int compared = 0;
        for (int i = 0; i < 600; i++)
        {
            Expr formula = formulas.Next();
            double[] point = [(4 * random.NextDouble()) - 1, 3 * random.NextDouble(), random.NextDouble()];
            Ball truth = Truth(formula, point[0], point[1], point[2]);
            double interpreted = new Interpreter([formula], [X, Y, Z]).At(point);
            if (truth.Axis == Axis.Real && truth.Radius.Log2 < -100 && Math.Abs(interpreted) < 1e6)
            {
                (double value, double error) = new CertifiedFormula(formula, [X, Y, Z]).Evaluate(point);
                Assert.True(Math.Abs((truth.Middle.Real - value).ToDouble()) <= error + truth.Radius.ToDouble(), $"{formula}");
                Assert.True(Math.Abs(interpreted - value) <= 1e-8 * (1 + Math.Abs(value)), $"{formula}");
                compared++;
            }
        }

        Assert.InRange(compared, 400, 600);
    }

    [Theory]
    [InlineData("exp(x)", 3)]
    [InlineData("sqrt(x)", 3)]
    [InlineData("ln(x)", 4)]
    [InlineData("1/x", 3)]
    [InlineData("-x", 0)]
    public void Vector_functions_are_right_to_round_off_at_every_scale(string text, int units)
    {
        var random = new Random(15);
        double Draw() => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(4) == 0 ? random.Next(-250, 250) : random.Next(-3, 13));

        double[] x = new double[1500], y = new double[1500], real = new double[1500], imaginary = new double[1500];
        for (int i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = (text == "exp(x)" ? Draw() % 700 : Draw(), i % 50 == 0 ? -0.0 : Draw());
        }

        BoundKernel kernel = new BatchKernel(new FormulaGraph([Expr.Parse(text)], [X], [])).Bind();
        double[] unfusedReal = new double[x.Length], unfusedImaginary = new double[x.Length];
        kernel.Evaluate(x, y, real, imaginary);
        kernel.Evaluate<UnfusedLanes>(x, y, unfusedReal, unfusedImaginary);
        for (int i = 0; i < x.Length; i++)
        {
            Complex expected = Truth(Expr.Parse(text), new Complex(x[i], y[i]), 0, 0).Middle.ToComplex();
            Assert.All(
                [new Complex(real[i], imaginary[i]), new Complex(unfusedReal[i], unfusedImaginary[i])],
                value => Assert.True((value - expected).Magnitude <= units * 2.3e-16 * expected.Magnitude, $"{x[i]} {y[i]}"));
        }
    }

    [Fact]
    public void A_point_has_the_same_bits_on_any_width_in_any_batch_and_on_any_thread()
    {
        Expr[] outputs = [Expr.Parse("exp(-z*x)/(x+sqrt(x^2+z)) + ln(x)"), Z * Z, X];
        BoundKernel kernel = new BatchKernel(outputs, [X], [Z]).Bind(0.7);
        double[] x = [.. Enumerable.Range(0, 301).Select(i => i == 77 ? 1e-200 : 0.1 + (10.0 * i))], y = [.. x.Select(v => v / 3)];
        double[] real = new double[903], imaginary = new double[903];
        kernel.Evaluate<WideLanes>(x, y, real, imaginary);
        Parallel.For(1, 302, count =>
        {
            double[] u = new double[3 * count], v = new double[3 * count];
            kernel.Evaluate<NativeLanes>(x.AsSpan(0, count), y.AsSpan(0, count), u, v);
            for (int k = 0; k < 3; k++)
            {
                Assert.True(u.AsSpan(k * count, count).SequenceEqual(real.AsSpan(k * 301, count)));
                Assert.True(v.AsSpan(k * count, count).SequenceEqual(imaginary.AsSpan(k * 301, count)));
            }
        });
    }

    [Fact]
    public void Warm_kernels_and_evaluators_allocate_nothing()
    {
        Expr formula = Expr.Parse("exp(-z*x)/(x+sqrt(x^2+z)) + rootsum(r, r^3+z*r+1, 1/(x-r))");
        BoundKernel kernel = new BatchKernel([formula], [X], [Z]).Bind(2);
        var evaluator = new Evaluator([formula], [X, Z]);
        double[] x = [.. Enumerable.Range(1, 203).Select(i => (double)i)], real = new double[203], imaginary = new double[203];
        long allocated = 0;
        for (int round = 0; round < 3; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            kernel.Evaluate(x, x, real, imaginary);
            evaluator.At(1.0, 2.0);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
    }

    [Fact]
    public void Shared_parts_are_computed_once_and_parameters_are_hoisted()
    {
        var graph = new FormulaGraph([Expr.Parse("(y+x+z)*y*z/sqrt(y) + exp(z+y+x)")], [X], [Y, Z]);
        Assert.Equal(4, graph.Stages.Skip(3).Count(stage => stage == Stage.Varying));
    }

    [Fact]
    public void A_root_sum_compiles()
    {
        // The power sums of r³ + y r + z are p₂ = −2y and p₃ = −3z.
        Expr sum = Expr.Parse("rootsum(r, r*(r^2+y)+z, x*r^2+r^3)");
        Assert.Equal(-29, sum.Compile(X, Y, Z)(2, 5, 3), 11);
        double[] real = new double[2], imaginary = new double[2];
        new BatchKernel([sum], [Z], [X, Y]).Bind(2, 5).Evaluate([3, 0], [0, 1], real, imaginary);
        Assert.Equal([-29, -20, 0, -3], real.Concat(imaginary).Select(value => Math.Round(value, 10)));
        Assert.True(double.IsNaN(Expr.Parse("rootsum(r, r^2-2, sqrt(x*r^2))").Compile(X)(-1)));
    }

    [Fact]
    public void Branches_are_principal()
    {
        Assert.Equal(2, Expr.Parse("sqrt(x^2)").Compile(X)(-2));
        Assert.Equal(-1, Expr.Parse("sqrt(x)*sqrt(y)").CompileComplex(X, Y)(-1, -1));
        Assert.Equal(Complex.ImaginaryOne, Expr.Parse("sqrt(-x)").CompileComplex(X)(1));
    }

    [Fact]
    public void A_symbol_with_no_value_is_named() =>
        Assert.Contains("'y'", Assert.Throws<InvalidInputException>(() => (X + Y).Compile(X)).Message);

    private static Ball Truth(Expr formula, params Complex[] point) =>
        new BallArithmetic(192, default).Evaluate(
            new FormulaGraph([formula], [X, Y, Z], []), [.. point.Select(value => Ball.Exactly(BigComplex.From(value, 192)))]);
}
