using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using PsSymbolic.Benchmarks;
using Job = BenchmarkDotNet.Jobs.Job;

// With no argument, prints every ratio beside its target; with words, those of the groups that have one in their name.
// Options, such as --filter '*', go to BenchmarkDotNet.
CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is [SimulationRows.CostOnly])
{
    Console.Write(SimulationRows.Cost());
    return 0;
}

if (args is [['-', ..], ..])
{
    IConfig config = DefaultConfig.Instance
        .AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).AsDefault())
        .WithArtifactsPath(Path.Combine(Programs.Checkout, "artifacts", "benchmarks"));
    BenchmarkSwitcher.FromAssembly(typeof(IRows).Assembly).Run(args, config);
    return 0;
}

return Report.Print(args);
