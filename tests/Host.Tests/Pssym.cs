using System.Globalization;
using System.Text;
using System.Text.Json;

namespace PsSymbolic.Host.Tests;

/// <summary>Runs <c>pssym</c> in this process. A line is split as a shell would: at spaces outside quotes.</summary>
internal static class Pssym
{
    public static Outcome Run(string line, byte[]? input = null, CancellationToken cancellation = default) =>
        Run(Split(line), input, cancellation);

    public static Outcome Run(string[] words, byte[]? input = null, CancellationToken cancellation = default)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        using var error = new StringWriter(CultureInfo.InvariantCulture);
        int status = Application.Run(words, new Terminal(output, error, () => new MemoryStream(input ?? []), false), cancellation);
        return new Outcome(status, output.ToString(), error.ToString());
    }

    /// <summary>Runs a line that must succeed, with JSON output. <paramref name="input"/> is the file named <c>-</c>.</summary>
    public static Outcome Json(string line, string input = "")
    {
        string[] words = Split(line);
        Outcome outcome = Run([words[0], "--format", "json", .. words[1..]], Encoding.UTF8.GetBytes(input));
        Assert.True(outcome.Status == 0, $"Exit {outcome.Status}: {outcome.Error}");
        return outcome;
    }

    /// <summary>Runs a line that must be refused with one message, and returns that message.</summary>
    public static string Refusal(string line, string input = "")
    {
        Outcome outcome = Run(line, Encoding.UTF8.GetBytes(input));
        Assert.True(outcome.Status == 2, $"Exit {outcome.Status}: {outcome.Error}{outcome.Output}");
        Assert.StartsWith("error: ", outcome.Error, StringComparison.Ordinal);
        return outcome.Error;
    }

    public static string[] Split(string line)
    {
        var words = new List<string>();
        StringBuilder? word = null;
        char quote = ' ';
        foreach (char letter in line + " ")
        {
            if (letter == ' ' && quote == ' ')
            {
                words.AddRange(word is null ? [] : [word.ToString()]);
                word = null;
                continue;
            }

            word ??= new StringBuilder();
            if (letter == quote || (quote == ' ' && letter is '"' or '\''))
            {
                quote = letter == quote ? ' ' : letter;
            }
            else
            {
                word.Append(letter);
            }
        }

        return [.. words];
    }
}

/// <summary>How a run ended, and what it printed.</summary>
internal sealed record Outcome(int Status, string Output, string Error)
{
    public JsonElement[] Rows => [.. JsonSerializer.Deserialize<JsonElement>(Output).GetProperty("results").EnumerateArray()];

    /// <summary>The JSON row of a quantity at these coordinates that has the fewest others.</summary>
    public JsonElement Row(string quantity, params Coordinate[] coordinates)
    {
        JsonElement[] rows =
            [.. Rows.Where(row => row.GetProperty("quantity").GetString() == quantity && coordinates.All(at => Has(row, at)))];
        Assert.True(rows.Length > 0, $"No row {quantity} in {Output}");
        return rows.MinBy(row => row.EnumerateObject().Count());
    }

    public double Value(string quantity, params Coordinate[] coordinates) =>
        double.Parse(Row(quantity, coordinates).GetProperty("value").ToString(), CultureInfo.InvariantCulture);

    public string Formula(string quantity, params Coordinate[] coordinates) =>
        Row(quantity, coordinates).GetProperty("formula").GetString()!;

    private static bool Has(JsonElement row, Coordinate coordinate) =>
        row.TryGetProperty(coordinate.Name, out JsonElement cell) && cell.ToString() == coordinate.Text;
}
