using System.Numerics;
using PsSymbolic.Symbolic.Tests;

namespace PsSymbolic.Benchmarks;

/// <summary>
/// The worst error of the delegate, the real kernel and exported C over each formula's domain, and the routes that are taken.
/// </summary>
internal sealed class DigitsRows : IRows
{
    private const int Points = 2000;

    public IEnumerable<Row> Measure() => EmbeddedFormula.All().Select(item =>
    {
        double[][] points = EmbeddedFormula.Points(item.Anywhere, Points);
        double[] columns = EmbeddedFormula.Columns(points), batch = new double[Points], exported = new double[Points];
        var compiled = item.Formula.Compile(item.Inputs[0], item.Inputs[1], item.Inputs[2]);
        var plain = new Interpreter([item.Formula], item.Inputs);
        new RealBatchKernel([item.Formula], item.Inputs, []).Bind().Evaluate(columns, batch);
        IEnumerable<string> arguments = item.Formula.FreeSymbols().Select(input => $"x[{Array.IndexOf(item.Inputs, input)} * n + i]");
        NativeCode.Load(
            FormulaExport.Source(SourceLanguage.C, new NamedFormula("f", item.Formula))
            + $"void loop(const double *x, double *y, int n) {{ for (int i = 0; i < n; i++) y[i] = f({string.Join(", ", arguments)}); }}",
            "-O2")(columns, exported, Points);

        (double worst, double worstShare, int plainWrong) = (0, 0, 0);
        foreach ((int i, double[] at) in points.Index())
        {
            Reference truth = Reference.Of(item.Formula, item.Inputs, EmbeddedFormula.AsComplex(at))!;
            foreach (Complex value in new[] { compiled(at[0], at[1], at[2]), batch[i], exported[i] })
            {
                (worst, worstShare) =
                    (Math.Max(worst, truth.Distance(value) / truth.Value.Magnitude), Math.Max(worstShare, truth.Share(value)));
            }

            plainWrong += truth.Accepts(plain.At(at)) ? 0 : 1;
        }

        Route[] routes = [.. points.Select(point => item.Cascade.RouteAt(EmbeddedFormula.AsComplex(point)))];
        return new Row(
            item.Name,
            $"worst {worst:0e0}, or {1e-13 * worstShare:0e0} of 1 + κ; as written, {100.0 * plainWrong / Points:0}% miss",
            "routes "
                + string.Join(" / ", Enum.GetValues<Route>().Select(route => $"{100.0 * routes.Count(r => r == route) / Points:0.#}%")));
    });
}
