using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>Collects the answer at one point of a sweep. It is for one thread.</summary>
internal sealed class Report
{
    public const string Warning = "warning: ", OutOfReach = "The tolerance is out of reach";

    public Report(params Coordinate[] coordinates)
        : this(coordinates, [], [], [])
    {
    }

    private Report(Coordinate[] coordinates, List<Row> rows, List<string> remarks, List<object> subjects) =>
        (Coordinates, Rows, Remarks, Subjects) = (coordinates, rows, remarks, subjects);

    /// <summary>The coordinates that every row gets.</summary>
    public Coordinate[] Coordinates { get; }

    public List<Row> Rows { get; }

    /// <summary>The notes and warnings, each with its prefix.</summary>
    public List<string> Remarks { get; }

    public List<object> Subjects { get; }

    /// <summary>The one row that is wanted, so that a command may spare itself the others; or null for all.</summary>
    public RowPattern? Only { get; init; }

    /// <summary>A view that adds to this report, and gives each row these coordinates too.</summary>
    public Report With(params ReadOnlySpan<Coordinate> coordinates) => new(Join(coordinates), Rows, Remarks, Subjects) { Only = Only };

    /// <summary>Whether any row of these quantities is wanted.</summary>
    public bool Wants(params ReadOnlySpan<string> quantities) => Only is null || quantities.Contains(Only.Quantity);

    /// <summary>Computes and adds a costly number, if it is wanted.</summary>
    public void Add(string quantity, Func<Estimate> compute, params ReadOnlySpan<Coordinate> coordinates)
    {
        if (Only?.Matches(quantity, Join(coordinates)) != false)
        {
            Add(quantity, compute(), coordinates);
        }
    }

    /// <summary>Adds a number. One that misses its tolerance brings a warning.</summary>
    public void Add(string quantity, Estimate estimate, params ReadOnlySpan<Coordinate> coordinates)
    {
        if (double.IsNaN(estimate.Value) || double.IsNaN(estimate.Error))
        {
            throw new InvalidOperationException($"The {quantity} came out as no number.");
        }

        Rows.Add(new NumberRow(quantity, Join(coordinates), estimate));
        if (estimate.MissesTolerance)
        {
            Warn($"{OutOfReach} for {quantity}: the error shown is the one that holds.");
        }
    }

    /// <summary>Adds a number whose decimal digits are proved, and may be more than a double holds.</summary>
    public void AddDigits(string quantity, string digits, Estimate nearest, params ReadOnlySpan<Coordinate> coordinates) =>
        Rows.Add(new NumberRow(quantity, Join(coordinates), nearest with { Basis = Basis.Proved }, digits));

    /// <summary>Adds a printed formula, with the abbreviations that it uses.</summary>
    public void AddFormula(
        string quantity, string formula, IEnumerable<KeyValuePair<string, string>>? where, params ReadOnlySpan<Coordinate> coordinates) =>
        Rows.Add(new FormulaRow(quantity, Join(coordinates), formula, where is null ? [] : [.. where]));

    /// <summary>Adds a few words, such as a regime or a class.</summary>
    public void AddText(string quantity, string text, params ReadOnlySpan<Coordinate> coordinates) =>
        Rows.Add(new TextRow(quantity, Join(coordinates), text));

    /// <summary>Adds lines that the table format prints bare, such as a source file or the steps of a derivation.</summary>
    public void AddVerbatim(string quantity, string text) => Rows.Add(new TextRow(quantity, Coordinates, text, Verbatim: true));

    /// <summary>Adds a note. A run shows each one once.</summary>
    public void Note(string text) => Remark("note: " + text);

    /// <summary>Adds a warning. A run shows each one once.</summary>
    public void Warn(string text) => Remark(Warning + text);

    /// <summary>Keeps the library object behind some rows, from which a plot can draw a whole curve.</summary>
    public void Keep(object source) => Subjects.Add(source);

    private void Remark(string text)
    {
        if (!Remarks.Contains(text))
        {
            Remarks.Add(text);
        }
    }

    private Coordinate[] Join(ReadOnlySpan<Coordinate> coordinates)
    {
        var joined = new List<Coordinate>(Coordinates);
        foreach (Coordinate coordinate in coordinates)
        {
            int known = joined.FindIndex(other => other.Name == coordinate.Name);
            if (known < 0)
            {
                joined.Add(coordinate);
            }
            else
            {
                joined[known] = coordinate;
            }
        }

        return [.. joined];
    }
}
