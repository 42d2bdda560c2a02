using System.Collections;

namespace PsSymbolic.Host;

/// <summary>Gathers the numbers of one column, in little more memory than their values take.</summary>
/// <param name="table">The table.</param>
/// <param name="column">The column, from 0.</param>
/// <param name="what">What a value is, for messages.</param>
internal sealed class NumberColumn(Table table, int column, string what)
{
    private const int ManyCells = 20;
    private const double LargestExact = 1e27;
    private readonly Values _values = new(table.File);
    private readonly Doubts _points = new();
    private readonly Doubts _commas = new();
    private char? _mark = table.File.DecimalMark;
    private int _markLine;
    private string? _unit;
    private bool _hasSmallWhole;
    private bool _hasLargeWhole;
    private decimal _origin;

    public bool AllowsPercent { get; init; }

    /// <summary>Whether 0:01:30 is 90.</summary>
    public bool AllowsDuration { get; init; }

    /// <summary>Whether these are times. They may be negative, and have more digits than a double, so they count from an origin.</summary>
    public bool IsClock { get; init; }

    /// <summary>What has been subtracted, exactly, from every time.</summary>
    public double Origin => (double)_origin;

    public int Count => _values.Count;

    /// <summary>Keeps the place of a row that has no number.</summary>
    public void Add(double standIn) => _values.Add(standIn);

    /// <summary>Takes the row's cell, which must be a number.</summary>
    public void Add(FileRow row)
    {
        string cell = row[column];
        Spelled spelled = NumberText.Read(cell, out double value);
        decimal? duration = spelled == Spelled.NoNumber && AllowsDuration ? TimeText.Duration(cell) : null;
        (spelled, value) = duration is { } seconds ? (Spelled.Plain, (double)seconds) : (spelled, value);
        if (spelled == Spelled.NoNumber || (cell[^1] == '%' && !AllowsPercent) || (value < 0 && !IsClock))
        {
            string fault = cell.Length == 0
                ? "is empty"
                : $"has {Spelling.Quote(cell)}, which is {(value < 0 ? "negative" : "no plain number")}";
            throw table.File.Refusal(row.Line, $"{table.Describe(column)} {fault}. Write a {what} there, or take the row out.");
        }

        CheckUnit(row);
        switch (spelled)
        {
            case Spelled.DecimalPoint or Spelled.DecimalComma:
                Fix(spelled == Spelled.DecimalPoint ? '.' : ',', row);
                break;
            case Spelled.PointOrThousands or Spelled.CommaOrThousands:
                (spelled == Spelled.PointOrThousands ? _points : _commas).Add(_values.Count, cell, row.Line);
                break;
            default:
                _hasSmallWhole |= value is > 0 and < 1000 && value == Math.Floor(value);
                _hasLargeWhole |= value >= 1000;
                break;
        }

        // A cell with a doubtful mark is below 1000, and so is never the origin.
        decimal Exact() => duration ?? NumberText.ReadExactly(cell, spelled);
        _origin = IsClock && Count == 0 && value is >= 1000 and < LargestExact ? Exact() : _origin;
        _values.Add(_origin != 0 && Math.Abs(value) < LargestExact ? (double)(Exact() - _origin) : value);
    }

    /// <summary>The numbers, now that the whole column has had its say on the decimal mark.</summary>
    public Memory<double> Finish()
    {
        Memory<double> numbers = _values.All;
        if ((_commas.Count > 0 ? _commas : _points) is { Count: > 0 } doubts)
        {
            // A program that writes 3.180 with decimals writes 110.000 too, and one that drops zeros does not write three digits each time.
            bool looksGrouped = _hasSmallWhole && !_hasLargeWhole && (doubts.EndsInZero || doubts.Count >= ManyCells);
            _mark ??= _hasLargeWhole && (_points.Count == 0 || _commas.Count == 0)
                ? doubts == _commas ? ',' : '.'
                : table.Marks.Settle(doubts.Example, doubts.Line, looksGrouped);
            (_mark == '.' ? _commas : _points).Multiply(numbers.Span, Origin);
        }

        return numbers;
    }

    /// <summary>In "900 ms" and "2 s", the units come out as a column of their own.</summary>
    private void CheckUnit(FileRow row)
    {
        string beside = row[column + 1];
        if (beside != _unit && beside is [> '9' and not '[', ..] and { Length: <= 5 } && Heading.IsUnit(beside))
        {
            _unit = _unit is null
                ? beside
                : throw table.File.Refusal(row.Line, $"the unit changes from {_unit} to {beside}. Use one throughout.");
        }
    }

    private void Fix(char found, FileRow row)
    {
        if (_mark is null)
        {
            (_mark, _markLine) = (found, row.Line);
        }
        else if (_mark != found)
        {
            string other = _markLine > 0 ? $"line {_markLine} has" : "--decimal gives";
            throw table.File.Refusal(
                row.Line,
                $"{Spelling.Quote(row[column])} needs a decimal {(found == '.' ? "point" : "comma")}, but {other} the other mark. "
                + "Use one of them throughout.");
        }
    }

    /// <summary>The cells that are a thousand times larger if their mark is no decimal one.</summary>
    private sealed class Doubts
    {
        private BitArray? _places;

        public int Count { get; private set; }

        public string Example { get; private set; } = "";

        public int Line { get; private set; }

        public bool EndsInZero { get; private set; }

        public void Add(int index, string cell, int line)
        {
            _places ??= new BitArray(0);
            _places.Length = index < _places.Length ? _places.Length : (2 * index) + 1;
            _places[index] = true;
            (Example, Line) = Count++ == 0 ? (cell, line) : (Example, Line);
            EndsInZero |= cell[^1] == '0';
        }

        public void Multiply(Span<double> numbers, double origin)
        {
            for (int i = 0; i < numbers.Length && i < _places?.Length; i++)
            {
                numbers[i] = _places[i] ? Math.Round((numbers[i] + origin) * 1000) - origin : numbers[i];
            }
        }
    }
}
