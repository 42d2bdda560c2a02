using PsSymbolic.Numeric;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Host;

/// <summary>
/// Compiling the vector kernels and loading the printer are a large part of a short run. This has another core do that
/// while the first parses the options and derives the transform.
/// </summary>
internal static class WarmUp
{
    private const int Points = 64;

    public static void Start(string[] words)
    {
        if (words is ["sojourn" or "compare", _, _, ..] && Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static void Run()
    {
        RunKernel();
        var report = new Report();
        report.Add("tail", new Estimate(0.5, 1e-9, ""), ("t", 1));
        new TableRowWriter(TextWriter.Null, [], null).Write(report.Rows);
    }

    /// <summary>Runs each operation that a sojourn transform has.</summary>
    private static void RunKernel()
    {
        var s = new Symbol("s");
        double[] ones = new double[Points];
        for (int i = 0; i < Points; i++)
        {
            ones[i] = 1;
        }

        BoundKernel kernel = new BatchKernel([(Expr.Exp(s) * Expr.Sqrt(s) / (s + 1)) - s], [s], []).Bind();
        kernel.Evaluate(ones, ones, new double[Points], new double[Points]);
    }
}
