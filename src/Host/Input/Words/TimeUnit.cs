namespace PsSymbolic.Host;

/// <summary>The unit of times that are bare numbers.</summary>
/// <param name="Name">The unit as a note names it.</param>
/// <param name="Seconds">Its length.</param>
internal sealed record TimeUnit(string Name, double Seconds)
{
    public static readonly TimeUnit Second = new("seconds", 1);

    /// <summary>The unit that a word such as <c>ms</c> or <c>Minutes</c> names.</summary>
    public static TimeUnit? Named(string word) => word.ToUpperInvariant() switch
    {
        "NS" or "NSEC" or "NANOS" or "NANO" or "NANOSECONDS" => new("nanoseconds", 1e-9),
        "US" or "USEC" or "MICROS" or "MICROSECONDS" => new("microseconds", 1e-6),
        "MS" or "MSEC" or "MILLIS" or "MILLISECOND" or "MILLISECONDS" => new("milliseconds", 1e-3),
        "S" or "SEC" or "SECS" or "SECOND" or "SECONDS" => Second,
        "M" or "MIN" or "MINS" or "MINUTE" or "MINUTES" => new("minutes", 60),
        "H" or "HR" or "HOUR" or "HOURS" => new("hours", 3600),
        "D" or "DAY" or "DAYS" => new("days", TimeSpan.SecondsPerDay),
        _ => null,
    };

    /// <summary>
    /// A time of the years 1985 to 2100 shows its unit and origin by its size. Nanoseconds would put .NET's ticks in 1990,
    /// when no clock had them.
    /// </summary>
    public static TimeUnit? OfEpoch(double time) => time switch
    {
        > 6.26e17 and < 6.63e17 => new(".NET ticks of 100 ns", 1e-7),
        > 1.21e17 and < 1.58e17 => new("Windows file times, in 100 ns", 1e-7),
        > 4.7e8 and < 4.1e9 => new("seconds since 1970", 1),
        > 4.7e11 and < 4.1e12 => new("milliseconds since 1970", 1e-3),
        > 4.7e14 and < 4.1e15 => new("microseconds since 1970", 1e-6),
        > 4.7e17 and < 4.1e18 => new("nanoseconds since 1970", 1e-9),
        _ => null,
    };
}
