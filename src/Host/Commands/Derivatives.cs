using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>What <c>--by</c> does to a numeric command: asks it again beside one value of an option, for the slope of each row.</summary>
internal sealed class Derivatives
{
    public static readonly Flag By =
        Flag.Text("--by", "NAME,...", "Add each row's derivative by each of these numeric options, such as load or arrival-rate.");

    /// <summary>Most rows need the same first neighbours, so those are answered whole. A later one gives only its own row.</summary>
    private const int SharedPoints = 10;

    private readonly Dictionary<double, Report> _answers = [];
    private readonly Subcommand _command;
    private readonly Request _request;
    private readonly Coordinate[] _swept;
    private readonly Flag _flag;
    private readonly double _at;

    private Derivatives(Subcommand command, Request request, Coordinate[] swept, Flag flag, double at) =>
        (_command, _request, _swept, _flag, _at) = (command, request, swept, flag, at);

    /// <summary>The coordinate in which rows show the option.</summary>
    private string Shown => _flag.Name switch { "--at" or "--within" => "t", "--quantiles" => "p", _ => _flag.Column };

    /// <summary>The options to differentiate by. Each must have a number.</summary>
    public static Flag[] Variables(CommandLine line)
    {
        if (!line.Command.IsNumeric || line.Read(By.Name) is not { } names)
        {
            return [];
        }

        // Help shows an option that takes a count as N or K.
        Flag[] given = Array.FindAll(line.Flags, flag => flag.Kind is FlagKind.Number or FlagKind.List or FlagKind.Formula
            && flag.Placeholder is not ("N" or "K" or "N|SIZES") && flag.Name != ModelOptions.Tolerance.Name
            && (line.Peek(flag.Name) is { } text ? NumberList.Matches(text) : flag.Default is not null));
        string[] known = Array.ConvertAll(given, flag => flag.Name[2..]);
        Flag Find(string name) => Array.Find(given, flag => flag.Column == name.TrimStart('-').Replace('-', '_'))
            ?? throw new InvalidInputException(
                $"--by {Spelling.Quote(name)} names no option that has a real number here.{Spelling.Suggestion(name, known)} "
                + (known.Length > 0 ? $"Those that do: {string.Join(", ", known)}." : "Give that option too."));
        return [.. names.Split(',', StringSplitOptions.TrimEntries).Select(Find).Distinct()];
    }

    /// <summary>Adds the derivatives of the report's rows. By a list such as --at, each row moves with its own value.</summary>
    public static void Add(Subcommand command, Request request, Report report, Flag[] variables)
    {
        NumberRow[] rows = [.. report.Rows.OfType<NumberRow>()];
        foreach (Flag flag in variables)
        {
            foreach (double at in request.Has(flag) ? request.List(flag).Distinct() : [flag.Default!.Value])
            {
                var beside = new Derivatives(command, request, report.Coordinates, flag, at);
                Array.ForEach(Array.FindAll(rows, row => flag.Kind != FlagKind.List || beside.Moves(row)), row => beside.Add(row, report));
            }
        }
    }

    private bool Moves(Row row) => row[Shown]?.Number == _at;

    private void Add(NumberRow row, Report report)
    {
        string by = _flag.Name[2..];
        bool isLost = false;
        try
        {
            Estimate Value(double point) => point == _at ? row.Estimate : (isLost ? null : At(row, point)) ?? Lose();
            Estimate Lose()
            {
                isLost = true;
                throw new NotComputableException("The row moves or vanishes with that option.");
            }

            Estimate slope = Sensitivity.Derivative(Value, _at, _request.Cancellation);
            report.Add(row.Quantity, slope with { MissesTolerance = false }, [.. row.Coordinates, ("by", by)]);
            if (slope.MissesTolerance)
            {
                report.Warn($"The derivative of {row.Quantity} by {by} has a wide error: it lies on a kink, or needs a finer --tolerance.");
            }
        }
        catch (NotComputableException refusal)
        {
            string reason = isLost ? $"The row moves or vanishes with {_flag.Name}." : refusal.Message;
            report.Warn($"A row of {row.Quantity} is left out of --by {by}. {reason}");
        }
    }

    private Estimate? At(NumberRow row, double point)
    {
        Coordinate[] Moved(Coordinate[] coordinates) =>
            Array.ConvertAll(coordinates, one => one.Name == Shown && one.Number == _at ? one with { Number = point } : one);
        var pattern = new RowPattern(row.Quantity, Moved(row.Coordinates));
        if (!_answers.TryGetValue(point, out Report? answer) || (answer.Only is not null && pattern.Find(answer) is null))
        {
            answer = new Report(Moved(_swept)) { Only = _answers.Count < SharedPoints ? null : pattern };
            _command.Answer(_request.With(_flag.Name, Digits.Full(point)), answer);
            answer.Subjects.Clear();
            _answers[point] = answer;
        }

        return pattern.Find(answer)?.Estimate;
    }
}
