namespace PsSymbolic.Benchmarks;

/// <summary>What keeping the digits costs a delegate, beside one that computes the formula as it is written and checks nothing.</summary>
internal sealed class EvaluatorRows : IRows
{
    public IEnumerable<Row> Measure()
    {
        foreach (EmbeddedFormula item in EmbeddedFormula.All())
        {
            var compiled = item.Formula.Compile(item.Inputs[0], item.Inputs[1], item.Inputs[2]);
            var plain = DelegateEmitter.Emit<Func<double, double, double, double>>(
                item.Unchecked(), item.Cascade, ((Delegate)item.Cascade.RealAt).Method)!;
            double[][] calm = EmbeddedFormula.Points(item.Calm, 256), all = EmbeddedFormula.Points(item.Anywhere, 1024);

            // The worst case is the slowest route that any of the points takes.
            IGrouping<Route, double[]> worst =
                all.GroupBy(point => item.Cascade.RouteAt(EmbeddedFormula.AsComplex(point))).MaxBy(g => g.Key)!;
            double[][][] sets = [calm, all, [.. worst]];
            double[] seconds = Timing.Seconds(0.4, [.. sets.SelectMany(points => new[] { Loop(compiled, points), Loop(plain, points) })]);
            double Each(int set, int way) => seconds[(2 * set) + way] / sets[set].Length;
            Row Compare(int set, string where, double target) =>
                Row.Within($"{item.Name}, {where}", Each(set, 0), "plain", Each(set, 1), target);
            yield return Compare(0, "no cancelling", 1.5);
            yield return Compare(1, "whole domain", 20);
            yield return Compare(2, $"worst {100.0 * worst.Count() / all.Length:0.#}%", 20);
        }
    }

    private static Action Loop(Func<double, double, double, double> function, double[][] points) => () =>
    {
        foreach (double[] point in points)
        {
            _ = function(point[0], point[1], point[2]);
        }
    };
}
