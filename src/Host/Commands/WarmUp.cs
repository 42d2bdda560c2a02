using PsSymbolic.Numeric;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Host;

/// <summary>
/// Compiling the vector kernels and loading the printer are a large part of a short run. This has another core do that
/// while the first parses the options and derives the transform.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] words)
    {
        if (words is ["sojourn" or "compare", _, _, ..] && Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static void Run()
    {
        BatchKernel.WarmUp();
        var report = new Report();
        report.Add("tail", new Estimate(0.5, 1e-9, ""), ("t", 1));
        new TableRowWriter(TextWriter.Null, [], null).Write(report.Rows);
    }
}
