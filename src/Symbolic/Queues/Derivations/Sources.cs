namespace PsSymbolic.Symbolic;

/// <summary>Where the statements come from that derivations take as given.</summary>
internal static class Sources
{
    public const string SharingSojourn = "Yashkov, Two special cases of the M/G/1-EPS queue (2006)";
    public const string SharingLength = "Yashkov, Time-dependent analysis of processor-sharing queue";
    public const string Foreground = "Yashkov and Yashkova, The time-dependent solution of the M/G/1-FBPS queue (2004)";
    public const string Shortest = "Schrage and Miller (1966)";
    public const string Surge = "Hampshire, Harchol-Balter and Massey";
    public const string Rates = "Chen and Jordan, Average rate in a M/M/1 processor-sharing queue";
    public const string BusyPeriod = "Takács's equation for the busy period";
    public const string Work = "Takács's equation for the work in the server";
}
