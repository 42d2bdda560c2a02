// The code of docs/csharp.md.
//   dotnet run --project examples/Tour
using System.Globalization;
using System.Numerics;
using PsSymbolic;
using PsSymbolic.Numeric;
using PsSymbolic.Symbolic;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

var queue = new ProcessorSharing(arrivalRate: 0.8, JobSizes.Exponential(mean: 1));
Estimate p99 = queue.Sojourn().Quantile(0.99);          // 36.94099
Estimate late = queue.Sojourn(size: 2).Tail(25);
Console.WriteLine($"p99 {p99}\nlate {late}");

JobSizes bytes = JobSizes.FromCdf(sizes: [0, 1e4, 1e6], shares: [0, 0.7, 1]);
QueueModel link = QueueModel.Create(Discipline.ForegroundBackground, arrivalRate: 5000, bytes, capacity: 1.25e9);
Estimate seconds = link.Sojourn(size: 1e5).Mean();
Console.WriteLine($"seconds {seconds}");

SizeBand small = SizeBand.OfEqualShare(bytes, count: 10)[0];
Estimate mice = link.SlowdownIn(small).Quantile(0.99);
Estimate elephants = link.SojournIn(new SizeBand(Above: 5e5)).Tail(0.002);
Console.WriteLine($"mice {mice}\nelephants {elephants}");

Estimate jobs = queue.QueueLengthAt(time: 10).Mean();
Estimate capacity = new PercentileTarget(probability: 0.99, within: 20).LeastCapacity(arrivalRate: 0.8, queue.Sizes);
var spike = new SurgeModel(RateFunction.Parse("if(t<25, 1.2, 0.2)"), serviceRate: RateFunction.Constant(1));
Estimate during = spike.Sojourn(size: 5, start: 20).Mean();
Estimate simulated = queue.Simulate(new SimulationOptions { Jobs = 100_000 }).Sojourn.Mean();
Console.WriteLine($"jobs {jobs}\ncapacity {capacity}\nduring {during}\nsimulated {simulated}");

using WorkLog log = WorkLog.Start();
Estimate perArrival = Sensitivity.Derivative(rate => new ProcessorSharing(rate, queue.Sizes).Sojourn().Quantile(0.99), at: 0.6);
IReadOnlyList<WorkEntry> routes = log.Entries;
Console.WriteLine($"perArrival {perArrival}\nroutes {routes.Count}");

Symbol lambda = new("lambda"), mu = new("mu"), u = new("u"), s = new("s");
Derivation sojourn = Derive.Sojourn(SizeLaw.Exponential(rate: mu), arrivalRate: lambda, size: u);
string latex = sojourn.Variance.ToLatex();
Func<double, double, double, double> variance = sojourn.Variance.Compile(lambda, mu, u);
Console.WriteLine($"latex {latex}\nvariance {variance(0.5, 1, 1)}");

Expr transform = Expr.Parse("1/(s^2+2*s+5)");
Expr inverse = transform.InverseLaplace(s, new Symbol("t"));
Estimate atOne = LaplaceInversion.Invert(transform, s, time: 1);
Console.WriteLine($"inverse {inverse}\natOne {atOne}");

double[] values = new double[4], errors = new double[4], variances = new double[3];
sojourn.Variance.CompileGradient(lambda, mu, u).Evaluate([0.5, 1, 1e-9], values, errors);
new RealBatchKernel([sojourn.Variance], varying: [u], parameters: [lambda, mu]).Bind(0.5, 1).Evaluate([1e-9, 1, 50], variances);
Console.WriteLine($"slope {values[3]}\nbound {errors[3]}\nbatch {variances[1]}");

BoundKernel kernel = new BatchKernel([sojourn.Transform], varying: [s], parameters: [lambda, mu, u]).Bind(0.5, 1, 1);
double[] real = new double[3], imaginary = new double[3];
kernel.Evaluate(inputReal: [0, 1, 1], inputImaginary: [0, 0, 2], real, imaginary);
Console.WriteLine($"kernel {real[0]} {new Complex(real[2], imaginary[2])}");

try
{
    new ProcessorSharing(arrivalRate: 2, queue.Sizes).Sojourn();
}
catch (PsSymbolicException refusal)
{
    Console.WriteLine($"refusal {refusal.Message}");
}
