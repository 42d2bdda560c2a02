namespace PsSymbolic.Benchmarks;

/// <summary>The real kernel, which checks its digits, beside gcc's vectorised loop over the formula as it is written.</summary>
internal sealed class RealKernelRows : IRows
{
    private const int Points = 1024;

    public IEnumerable<Row> Measure()
    {
        if (!Programs.Exists("gcc"))
        {
            return [Row.Skipped("Real kernel", "gcc")];
        }

        string[] chosen = ["M/M/1-PS variance", "M/M/1-PS moment 4", "M/M/1-FB variance"];
        return EmbeddedFormula.All().Where(item => chosen.Contains(item.Name))
            .SelectMany(item => new[] { Compare(item, varying: 1), Compare(item, varying: 3) });
    }

    /// <summary>The last inputs vary, and the others keep their values at the first point.</summary>
    private static Row Compare(EmbeddedFormula item, int varying)
    {
        int steady = 3 - varying;
        double[][] points = EmbeddedFormula.Points(item.Calm, Points);
        double[] columns = EmbeddedFormula.Columns(points), ours = new double[Points], theirs = new double[Points];
        Parameter[] names = [.. item.Inputs.Select(input => new Parameter(input.Name, SourceType.Real))];
        Section plain = new SectionWriter(new CDialect(), item.Unchecked(), names, []).Write("")!;
        string Read(int k) => $"const double {names[k].Name} = x[{k} * n{(k < steady ? "" : " + i")}];";
        NativeCode.Loop loop = NativeCode.Load(
            $$"""
            #include <math.h>
            void loop(const double *restrict x, double *restrict y, int n) {
                {{string.Concat(Enumerable.Range(0, steady).Select(Read))}}
                for (int i = 0; i < n; i++) {
                    {{string.Concat(Enumerable.Range(steady, varying).Select(Read).Concat(plain.Statements))}}
                    y[i] = {{plain.Value}};
                }
            }
            """,
            "-O3", "-march=native", "-ffast-math");
        BoundRealKernel kernel =
            new RealBatchKernel([item.Formula], item.Inputs[steady..], item.Inputs[..steady]).Bind(points[0].AsSpan(0, steady));
        double[] seconds =
            Timing.Seconds(() => kernel.Evaluate(columns.AsSpan(steady * Points), ours), () => loop(columns, theirs, Points));
        return ours.Zip(theirs).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-12 * pair.Second)
            ? Row.Within($"{item.Name}, {varying} of 3 inputs varying", seconds[0] / Points, "gcc", seconds[1] / Points, 1.3)
            : throw new InvalidOperationException($"The kernel and gcc differ on the {item.Name}.");
    }
}
