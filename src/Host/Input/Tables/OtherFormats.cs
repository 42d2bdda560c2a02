namespace PsSymbolic.Host;

/// <summary>Knows files that would pass for tables, but whose numbers are not what a reader takes them for.</summary>
internal static class OtherFormats
{
    public const string AsCdf = "Write a table of two columns, each size and the share of jobs up to it, and give that to --service-cdf.";

    /// <summary>Refuses a file by the name of its format, if one of its first lines shows it.</summary>
    public static void Refuse(InputFile file, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            if (Recognise(line.Trim()) is { } format)
            {
                throw file.Refusal($"this format is not read: {format}");
            }
        }
    }

    private static string? Recognise(string line)
    {
        bool Has(string part) => line.Contains(part, StringComparison.Ordinal);
        bool Starts(string part) => line.StartsWith(part, StringComparison.Ordinal);
        if ((Starts("# TYPE ") && line.Split(' ') is [_, _, _, "histogram" or "summary" or "counter" or "gauge" or "untyped"])
            || (Has("_bucket{") && Has("le=\"") && Has("} ") && line[0] != '"'))
        {
            return $"it is a page of Prometheus metrics. The buckets of a histogram count jobs, and are no sizes. {AsCdf}";
        }

        if ((Has("Percentile") && Has("TotalCount")) || Starts("#[Histogram log format") || Has("(HdrHistogram"))
        {
            return $"it is an HdrHistogram, such as wrk2 prints. Its rows are percentiles, and no single jobs. {AsCdf}";
        }

        if (line is "Latency Distribution" or "Response time histogram:" || Starts("Percentage of the requests served"))
        {
            return $"it is a load test's report. Its rows are percentiles, and no single jobs. {AsCdf}";
        }

        if ((Starts("RUN\t") && Has(".") && line.AsSpan().Count('\t') >= 4) || (Has("REQUEST\t") && (Has("\tOK") || Has("\tKO"))))
        {
            return "it is a Gatling log. Its numbers are the start and end times of requests and users, in ms since 1970, and no sizes. "
                + "Write the REQUEST rows as a table of start and duration, which is the end less the start.";
        }

        return line.AsSpan().TrimStart("[ ") is ['{', .. var rest] && rest.TrimStart() is [] or ['"', ..]
            ? "it is JSON. Write the fields as CSV, as jq -r '[.time, .size] | @csv' does."
            : null;
    }
}
