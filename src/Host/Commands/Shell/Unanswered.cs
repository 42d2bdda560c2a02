namespace PsSymbolic.Host;

/// <summary>The points of a sweep that have no answer, such as those at a load of 1 or more. Each is marked with a row.</summary>
internal sealed class Unanswered
{
    private readonly List<Row> _held = [];
    private PsSymbolicException? _first;
    private bool _hasAnswer;

    public int Count { get; private set; }

    /// <summary>Marks a point. Marks are held until some point has an answer, since a sweep with none is refused as a whole.</summary>
    public Report? Mark(Coordinate[] coordinates, PsSymbolicException refusal)
    {
        (_first, Count) = (_first ?? refusal, Count + 1);
        var mark = new Report(coordinates);
        mark.AddText("no_answer", refusal.InnerException!.Message.Split(". ")[0].TrimEnd('.'));
        _held.AddRange(_hasAnswer ? [] : mark.Rows);
        return _hasAnswer ? mark : null;
    }

    /// <summary>The answer at a point, after the marks that were held.</summary>
    public Report Before(Report answer)
    {
        var joined = new Report();
        joined.Rows.AddRange([.. _held, .. answer.Rows]);
        joined.Remarks.AddRange(answer.Remarks);
        _held.Clear();
        _hasAnswer = true;
        return joined;
    }

    /// <summary>Warns of the marks, or refuses a sweep that has nothing else.</summary>
    public void Close(Report closing, int points)
    {
        if (_first is not null)
        {
            closing.Warn(_hasAnswer ? $"There is no answer at {Count} of the {points} points. {_first.Message}" : throw _first);
        }
    }
}
