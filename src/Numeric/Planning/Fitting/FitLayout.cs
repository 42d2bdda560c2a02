using System.Globalization;

namespace PsSymbolic.Numeric;

/// <summary>A stretch of a fit's table: a fork, or a piece with the cell that it comes from. A piece that gives NaN has no cell.</summary>
internal sealed record TableEntry(double[] Numbers, FitBox? Box = null, FitCell? Cell = null);

/// <summary>Lays the cells of a fit out as a <see cref="PieceTable"/>, and says what they fall short of.</summary>
internal sealed class FitLayout
{
    private const int MostListed = 4;

    private readonly FitOptions _options;
    private int _length;

    public FitLayout(FitCell root, FitOptions options)
    {
        _options = options;
        Add([Standing(root)], 0);
        Cells = [.. Entries.Select(entry => entry.Cell).OfType<FitCell>()];
    }

    public List<TableEntry> Entries { get; } = [];

    /// <summary>The cells that answer.</summary>
    public FitCell[] Cells { get; }

    /// <summary>An error to two digits, rounded up.</summary>
    public static string Show(double error) => error == 0 ? "0" : (1.05 * error).ToString("0.#e0", CultureInfo.InvariantCulture);

    /// <summary>A sentence for the pieces that miss the tolerance, and one for those that give NaN.</summary>
    public IEnumerable<string> Caveats(ParameterSpan[] spans, string? limit)
    {
        string unfinished = limit is null ? "it jumps or bends too sharply there" : $"the fit reached its {limit} limit";
        FitCell[] loose = Array.FindAll(Cells, cell => cell.Error > _options.Tolerance);
        if (loose.MaxBy(cell => cell.Error) is { } worst)
        {
            yield return $"Its error is up to {Show(worst.Error)} {Where(spans, loose.Select(cell => cell.Box))}: "
                + (worst.Miss <= 2 * worst.Noise && limit is null ? "the model's own error is about as wide." : unfinished + ".");
        }

        if (Entries.FindAll(entry => entry is { Box: not null, Cell: null }) is [_, ..] gaps)
        {
            yield return $"It is NaN {Where(spans, gaps.Select(gap => gap.Box!))}: "
                + $"the model has no answer with enough digits, or {unfinished}.";
        }
    }

    private static string Where(ParameterSpan[] spans, IEnumerable<FitBox> boxes)
    {
        var stretches = new List<ParameterSpan>();
        foreach (FitBox box in spans.Length == 1 ? boxes : [])
        {
            bool joins = stretches is [.., var last] && Math.BitIncrement(last.To) == box.Low[0];
            stretches.Add(spans[0] with { From = joins ? stretches[^1].From : box.Low[0], To = box.High[0] });
            stretches.RemoveRange(stretches.Count - (joins ? 2 : 1), joins ? 1 : 0);
        }

        double percent = 100 * boxes.Sum(box => box.Volume);
        return stretches.Count is > 0 and <= MostListed
            ? "for " + string.Join(" and ", stretches)
            : string.Create(CultureInfo.InvariantCulture, $"on {(percent < 0.1 ? "under 0.1" : $"{percent:0.#}")}% of the domain");
    }

    private static FitCell Standing(FitCell cell) => cell.Parts is [var only] ? Standing(only) : cell;

    /// <summary>The cells that cuts along one axis have made of this one.</summary>
    private static IEnumerable<FitCell> Row(FitCell cell, int axis) =>
        cell.Parts.Length > 0 && cell.Axis == axis ? cell.Parts.SelectMany(part => Row(Standing(part), axis)) : [cell];

    private bool Answers(FitCell cell) => cell.Parts.Length > 0 ? cell.Parts.Any(Answers) : cell.Error <= _options.WidestError;

    /// <summary>Adds a row of cells under a balanced tree of forks.</summary>
    private void Add(FitCell[] row, int axis)
    {
        if (!row.Any(Answers))
        {
            FitBox gap = row[0].Box with { High = row[^1].Box.High };
            Append(new TableEntry(PieceTable.Constant(gap, double.NaN), gap));
        }
        else if (row is [{ Parts: [] } cell])
        {
            Append(new TableEntry(cell.Piece, cell.Box, cell));
        }
        else if (row is [var whole])
        {
            Add([.. Row(whole, whole.Axis)], whole.Axis);
        }
        else
        {
            int[] cuts = [.. Enumerable.Range(1, row.Length - 1).Where(i => Answers(row[i - 1]) || Answers(row[i]))];
            int middle = cuts[cuts.Length / 2];
            double[] fork = [axis, row[middle].Box.Low[axis], 0];
            Append(new TableEntry(fork));
            Add(row[..middle], axis);
            fork[2] = _length;
            Add(row[middle..], axis);
        }
    }

    private void Append(TableEntry entry)
    {
        Entries.Add(entry);
        _length += entry.Numbers.Length;
    }
}
