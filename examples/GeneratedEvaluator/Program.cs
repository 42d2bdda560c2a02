// Uses derived formulas with no reference to PsSymbolic. Formulas.g.cs is the output of:
//   pssym derive sojourn --service "exp(rate=mu)" --arrival-rate lambda --size u --as csharp
Console.WriteLine("load mean deviation");
foreach (double load in new[] { 0.5, 0.8, 0.95 })
{
    double mean = Formulas.mean(lambda: load, mu: 1, u: 1);
    double variance = Formulas.variance(lambda: load, mu: 1, u: 1);
    Console.WriteLine(FormattableString.Invariant($"{load} {mean:G8} {Math.Sqrt(variance):G8}"));
}
