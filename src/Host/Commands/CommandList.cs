namespace PsSymbolic.Host;

/// <summary>The commands, in the order in which help lists them.</summary>
internal static class CommandList
{
    public static Subcommand[] All { get; } =
    [
        new SojournCommand(),
        new QueueCommand(),
        new BusyPeriodCommand(),
        new CompareCommand(),
        new SurgeCommand(),
        new ThroughputCommand(),
        new CapacityCommand(),
        new SimulateCommand(),
        new DeriveCommand(),
        new CalcCommand(),
    ];
}
