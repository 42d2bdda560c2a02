// Derives the third moment of the M/M/1 processor-sharing sojourn time of a job of size u, and prints it as LaTeX.
//   dotnet run --project examples/MomentFormula
using PsSymbolic.Symbolic;

Symbol lambda = new("lambda"), mu = new("mu"), u = new("u");
Derivation sojourn = Derive.Sojourn(SizeLaw.Exponential(rate: mu), arrivalRate: lambda, size: u, new DeriveOptions { Moments = 3 });

DerivedFormula moment = sojourn.Formulas.Single(formula => formula is { Quantity: "moment", Order: 3 });
Console.WriteLine($@"\[ \mathrm{{E}}\,V^3 = {moment.Formula.ToLatex()} \]");
foreach ((Symbol name, Expr meaning) in moment.Where)
{
    Console.WriteLine($@"where \( {name.ToLatex()} = {meaning.ToLatex()} \)");
}

Func<double, double, double, double> evaluate = sojourn.Moment(3).Compile(lambda, mu, u);
Console.WriteLine(FormattableString.Invariant($"% At lambda = 0.5, mu = 1 and u = 1 it is {evaluate(0.5, 1, 1):G10}"));
