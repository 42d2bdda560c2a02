namespace PsSymbolic.Host;

/// <summary>The options that say how an answer is shown.</summary>
internal static class OutputOptions
{
    public static readonly Flag Format = Flag.Choice("--format", "How to print the rows. Default: table.", "table", "csv", "json");
    public static readonly Flag Plot = Flag.Text("--plot", "FILE.svg", "Draw the answer too.");
    public static readonly Flag Explain = Flag.Switch("--explain", "Add notes on the routes that the engines took and the work they did.");

    public static Flag[] All => [Format, Plot, Explain];
}
