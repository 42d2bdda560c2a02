using System.Numerics;
using BenchmarkDotNet.Attributes;

namespace PsSymbolic.Benchmarks;

/// <summary>The M/M/1-PS sojourn transform at the complex points of an inversion contour, by hand and compiled.</summary>
[MemoryDiagnoser]
public class TransformBenchmarks
{
    public const int Points = 1024;

    private readonly double lambda = 0.8, mu = 1.25, size = 1.5;
    private readonly double[] sReal = new double[Points], sImaginary = new double[Points];
    private readonly double[] real = new double[Points], imaginary = new double[Points];
    private readonly Func<Complex, Complex> compiled;
    private readonly BoundKernel kernel;

    public TransformBenchmarks()
    {
        Symbol s = new("s"), l = new("lambda"), m = new("mu"), u = new("u");
        Expr transform = Expr.Parse("(1-rho)*(1-rho*r^2)*exp(-u*(s+lambda-lambda*r))/((1-rho*r)^2-rho*(1-r)^2*exp(-mu*u*(1-rho*r^2)/r))")
            .Substitute(new Symbol("r"), Expr.Parse("(lambda+mu+s-sqrt((lambda+mu+s)^2-4*lambda*mu))/(2*lambda)"))
            .Substitute(new Symbol("rho"), l / m);
        compiled = transform.Substitute(new Dictionary<Symbol, Expr> { [l] = lambda, [m] = mu, [u] = size }).CompileComplex(s);
        kernel = new BatchKernel([transform], [s], [l, m, u]).Bind(lambda, mu, size);
        for (int i = 0; i < Points; i++)
        {
            (sReal[i], sImaginary[i]) = (0.5, 0.05 * i);
        }
    }

    /// <summary>The closed form of Coffman, Muntz and Trotter (1970), as one would write it with System.Numerics.Complex.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Points)]
    public void Plain()
    {
        double rho = lambda / mu;
        for (int i = 0; i < Points; i++)
        {
            Complex s = new(sReal[i], sImaginary[i]), sum = lambda + mu + s;
            Complex r = (sum - Complex.Sqrt((sum * sum) - (4 * lambda * mu))) / (2 * lambda);
            Complex a = 1 - (rho * r * r), b = 1 - (rho * r), c = 1 - r;
            Complex value = (1 - rho) * a * Complex.Exp(-size * (s + lambda - (lambda * r)))
                / ((b * b) - (rho * c * c * Complex.Exp(-mu * size * a / r)));
            (real[i], imaginary[i]) = (value.Real, value.Imaginary);
        }
    }

    [Benchmark(OperationsPerInvoke = Points)]
    public void Compiled()
    {
        for (int i = 0; i < Points; i++)
        {
            Complex value = compiled(new Complex(sReal[i], sImaginary[i]));
            (real[i], imaginary[i]) = (value.Real, value.Imaginary);
        }
    }

    [Benchmark(OperationsPerInvoke = Points)]
    public void Kernel() => kernel.Evaluate(sReal, sImaginary, real, imaginary);

    /// <summary>The kernel as it runs on a processor with no 512-bit vectors.</summary>
    [Benchmark(OperationsPerInvoke = Points)]
    public void NarrowKernel() => kernel.Evaluate<NativeLanes>(sReal, sImaginary, real, imaginary);

    /// <summary>The values of the last run.</summary>
    internal Complex[] Values() => [.. real.Zip(imaginary, (x, y) => new Complex(x, y))];
}
