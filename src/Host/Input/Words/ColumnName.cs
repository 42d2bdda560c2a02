using System.Text;

namespace PsSymbolic.Host;

/// <summary>What a column's name says about its numbers.</summary>
internal sealed class ColumnName
{
    private readonly string _key;
    private readonly string[] _words;

    /// <summary>Cuts a name such as <c>requestsPerSecond</c> or <c>Requests/5min</c> into words.</summary>
    public ColumnName(string name)
    {
        var spaced = new StringBuilder();
        for (int i = 0; i < name.Length; i++)
        {
            char letter = name[i], before = i > 0 ? name[i - 1] : ' ';
            bool starts = (char.IsUpper(letter) && char.IsLower(before)) || char.IsAsciiDigit(letter) != char.IsAsciiDigit(before);
            spaced.Append(letter == '/' ? " PER " : starts || !char.IsLetterOrDigit(letter) ? " " : "");
            spaced.Append(letter is 'µ' or 'μ' ? "U" : char.IsLetterOrDigit(letter) ? $"{char.ToUpperInvariant(letter)}" : "");
        }

        (_key, _words) = (Key(name), spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    public bool IsTime => _key is "T" or "TS" || (Starts("TIME", "DATE", "EPOCH", "START", "WHEN", "ARRIV") && !IsGap
        && !Starts("TIMETAKEN", "ARRIVALS", "ARRIVALRATE", "ARRIVALCOUNT"));

    /// <summary>Whether it is surely a moment, as <c>time</c> alone is not.</summary>
    public bool IsMoment => !IsGap && (IsEnd || Starts("TIMESTAMP", "DATE", "EPOCH", "START", "ARRIVAL", "ARRIVED", "SUBMIT"));

    public bool IsEnd => _words is [var first, .. var rest]
        && first is "END" or "ENDED" or "FINISH" or "FINISHED" or "STOP" or "DEPARTURE" or "ENDTIME"
        && Array.TrueForAll(rest, word => word is "TIME" or "TIMESTAMP" or "TS" or "AT" || TimeUnit.Named(word) is not null);

    public bool IsGap => Has("GAP", "GAPS", "IAT", "BETWEEN") || Holds("INTERARRIVAL", "SINCELAST", "SINCEPREV");

    /// <summary>A difference of times, from the row before or from the first.</summary>
    public bool IsDifference => Array.FindAll(_words, word => word is not ("TIME" or "T") && TimeUnit.Named(word) is null) is [var rest]
        && rest is "DELTA" or "DT" or "DIFF" or "INTERVAL" or "TIMEDELTA";

    public bool IsSize => Holds("SIZE", "BYTE", "LENGTH");

    public bool IsShare => Holds("CDF", "CUM", "SHARE", "PROB", "PERCENT", "QUANTILE", "FRACTION");

    public bool IsLatency => Holds("ELAPSED", "LATENCY", "DURATION", "RESPONSETIME", "REQUESTTIME", "TIMETAKEN", "SOJOURN", "RTT", "TTFB");

    /// <summary>Whether it says how many jobs a row stands for.</summary>
    public bool IsFrequency => _key is "COUNT" or "COUNTS" or "FREQUENCY" or "FREQ" or "WEIGHT" or "REQUESTCOUNT" or "SAMPLES"
        or "OCCURRENCES" or "PROBABILITY";

    public bool IsStatistic => Has("AVERAGE", "AVG", "MEAN", "MEDIAN") || _words is [.., "P", "50" or "75" or "90" or "95" or "99"];

    public bool IsBucket => _key is "LE" or "BUCKET" or "BUCKETS" or "BIN" or "BINS" or "UPPERBOUND" or "BINSTART" or "BINEND";

    /// <summary>Whether it says which quantity a row measures, in a table with one column of values for all.</summary>
    public bool IsMetric => _key is "METRIC" or "METRICNAME" or "MEASUREMENT" or "VARIABLE" or "FIELD";

    public bool IsValue => _words is [.., "VALUE"];

    public bool IsCumulative => Has("CUM", "CUMULATIVE", "CUMSUM", "COUNTER", "ACCUMULATED") || Holds("RUNNINGTOTAL", "SOFAR");

    /// <summary>A total may be of all the time so far, or of one interval.</summary>
    public bool IsTotal => Has("TOTAL") && !Has("INCREASE", "DELTA", "DIFF");

    /// <summary>The unit at the end of a name such as time_ms, Time (min) or hour, or that of minute_of_day.</summary>
    public TimeUnit? Unit => (_words is [.., var of, "OF", _] ? of : _words.LastOrDefault("")) is not ("D" or "M") and var word
        ? TimeUnit.Named(word)
        : null;

    /// <summary>The seconds that a rate is counted over: 60 for requests_per_minute. Null if the name is not a rate's.</summary>
    public double? RatePeriod => _words.AsSpan(Array.LastIndexOf(_words, "PER") is var per and >= 0 ? per : _words.Length) switch
    {
        [_, var word, ..] when TimeUnit.Named(word) is { } unit => unit.Seconds,
        [_, var count, var word, ..] when int.TryParse(count, out int many) && many > 0 && TimeUnit.Named(word) is { } unit =>
            many * unit.Seconds,
        _ => Has("RPM", "QPM", "TPM") ? 60
            : Has("RPS", "QPS", "TPS", "PPS", "EPS", "IOPS", "HZ", "RATE", "IRATE", "THROUGHPUT", "LAMBDA") ? 1
            : Holds("PERSEC", "ARRIVALRATE", "REQUESTRATE", "REQSEC", "REQSSEC", "REQUESTSSEC") ? 1
            : null,
    };

    /// <summary>A name without its case, spaces and punctuation.</summary>
    public static string Key(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant().Replace("ß", "SS", StringComparison.Ordinal);

    private bool Has(params ReadOnlySpan<string> wanted) => _words.AsSpan().IndexOfAny(wanted) >= 0;

    private bool Holds(params string[] parts) => Array.Exists(parts, part => _key.Contains(part, StringComparison.Ordinal));

    private bool Starts(params string[] parts) => Array.Exists(parts, part => _key.StartsWith(part, StringComparison.Ordinal));
}
