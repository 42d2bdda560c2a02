namespace PsSymbolic.Host;

/// <summary>An answer to draw. More points of a curve come from asking its command again.</summary>
internal sealed record PlotSource(Subcommand Command, Request Request, Report Report)
{
    /// <summary>The numeric rows, without their derivatives.</summary>
    public IEnumerable<NumberRow> Numbers => Report.Rows.OfType<NumberRow>().Where(row => row["by"] is null || !Command.IsNumeric);

    public IEnumerable<NumberRow> Rows(string quantity) => Numbers.Where(row => row.Quantity == quantity);

    public bool Has(string quantity, string coordinate) => Rows(quantity).Any(row => row[coordinate] is not null);

    public double? Value(string quantity) => Rows(quantity).FirstOrDefault()?.Estimate.Value;

    /// <summary>A quantity against one of its coordinates.</summary>
    public CurvePoint[] Points(string quantity, string coordinate) =>
    [
        .. Rows(quantity).Where(row => row[coordinate] is not null)
            .Select(row => new CurvePoint(row[coordinate]!.Number, row.Estimate.Value)).OrderBy(point => point.X),
    ];

    /// <summary>Where this answer lies in some of the swept options, as in "load 0.5".</summary>
    public string Place(IEnumerable<string> columns) => string.Join(", ", columns.Select(Swept)
        .Select(at => at.Word is null ? $"{at.Name.Replace('_', ' ')} {at.Brief}" : at.Brief));

    public Coordinate Swept(string column) => Array.Find(Report.Coordinates, coordinate => coordinate.Name == column)!;

    /// <summary>The same source, asking only for the digits that a picture can show.</summary>
    public PlotSource Roughly() => this with { Request = Request.With(ModelOptions.Tolerance.Name, "1e-4") };

    /// <summary>The answer with other values for one option and without some others. If that is refused, it has no rows.</summary>
    public PlotSource Ask(string option, IEnumerable<double> values, params string[] without)
    {
        Request request = without.Aggregate(Request, (changed, name) => changed.With(name, null));
        var answer = new PlotSource(Command, request.With(option, string.Join(',', values.Select(Digits.Full))), new Report());
        try
        {
            Command.Answer(answer.Request, answer.Report);
            return answer;
        }
        catch (PsSymbolicException)
        {
            return answer with { Report = new Report() };
        }
    }
}
