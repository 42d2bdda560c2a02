using System.Globalization;
using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>Where a row belongs, as in <c>("t", 2.5)</c> or <c>("discipline", "ps")</c>.</summary>
internal sealed record Coordinate(string Name, double Number, string? Word = null)
{
    public string Text => Word ?? Digits.Full(Number);

    /// <summary>The value for a label: a number in a few digits, a word in capitals.</summary>
    public string Brief => Word?.ToUpperInvariant() ?? Digits.Brief(Number);

    public static implicit operator Coordinate((string Name, double Number) pair) => new(pair.Name, pair.Number);

    public static implicit operator Coordinate((string Name, string Word) pair) => new(pair.Name, 0, pair.Word);
}

/// <summary>One line of an answer.</summary>
internal abstract record Row(string Quantity, Coordinate[] Coordinates)
{
    public Coordinate? this[string name] => Array.Find(Coordinates, coordinate => coordinate.Name == name);

    /// <summary>The quantity, with the coordinates that have no column in brackets.</summary>
    public string Label(List<string> columns)
    {
        var others = new List<string>();
        foreach (Coordinate coordinate in Coordinates)
        {
            if (!columns.Contains(coordinate.Name))
            {
                others.Add(string.Create(CultureInfo.InvariantCulture, $"{coordinate.Name}={coordinate.Text}"));
            }
        }

        return others.Count == 0 ? Quantity : $"{Quantity}({string.Join(", ", others)})";
    }

    /// <summary>The names of the rows' coordinates, in the order in which they first come.</summary>
    public static List<string> CoordinateNames(IReadOnlyList<Row> rows)
    {
        var names = new List<string>();
        foreach (Row row in rows)
        {
            foreach (Coordinate coordinate in row.Coordinates)
            {
                if (!names.Contains(coordinate.Name))
                {
                    names.Add(coordinate.Name);
                }
            }
        }

        return names;
    }
}

/// <summary>A number with its error. <paramref name="AllDigits"/> stands in for a value with more digits than a double holds.</summary>
internal sealed record NumberRow(string Quantity, Coordinate[] Coordinates, Estimate Estimate, string? AllDigits = null)
    : Row(Quantity, Coordinates)
{
    /// <summary>What the error rests on, as every format spells it.</summary>
    public string BasisWord => Estimate.Basis switch { Basis.Proved => "proved", Basis.Statistical => "statistical", _ => "estimated" };
}

/// <summary>A printed formula, and its abbreviations in the order in which they are defined.</summary>
internal sealed record FormulaRow(string Quantity, Coordinate[] Coordinates, string Formula, KeyValuePair<string, string>[] Where)
    : Row(Quantity, Coordinates);

/// <summary>A few words or, if <paramref name="Verbatim"/>, whole lines that a table leaves as they are.</summary>
internal sealed record TextRow(string Quantity, Coordinate[] Coordinates, string Text, bool Verbatim = false) : Row(Quantity, Coordinates);
