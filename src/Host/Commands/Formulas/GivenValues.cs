using PsSymbolic.Symbolic;

namespace PsSymbolic.Host;

/// <summary>The values of <c>--set</c>. They go into every formula of the command first, but for those held back for its result.</summary>
internal sealed class GivenValues
{
    public static readonly Flag Set = Flag.Text(
        "--set", "a=1,b=2", "Values for symbols, put in first; one for the verb's own variable goes into the result.");

    private readonly Request _request;
    private readonly Dictionary<Symbol, Expr> _first = [], _last = [];

    // Commas inside brackets belong to a value, as in a=max(1,2).
    public GivenValues(Request request)
    {
        _request = request;
        string text = request.Text(Set) is { } given ? given + "," : "";
        for (int i = 0, start = 0, depth = 0; i < text.Length; i++)
        {
            depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
            if (text[i] == ',' && (depth == 0 || i == text.Length - 1))
            {
                if (text[start..i].Split('=') is not [var name, var value] || !_first.TryAdd(new(name.Trim()), PutIn(Expr.Parse(value))))
                {
                    throw new InvalidInputException("--set needs each symbol once, with its value, as in a=1,b=2.");
                }

                start = i + 1;
            }
        }
    }

    /// <summary>The values that go in first.</summary>
    public IReadOnlyDictionary<Symbol, Expr> First => _first;

    /// <summary>Keeps a symbol's value for the result, and says whether it has one.</summary>
    public bool HoldBack(Symbol symbol) => _first.Remove(symbol, out Expr? value) && _last.TryAdd(symbol, value);

    public Expr PutIn(Expr formula) => PutIn(formula, _first);

    public Expr? ReadFormula(Flag flag) => _request.ReadFormula(flag) is { } formula ? PutIn(formula) : null;

    /// <summary>What is left of the assumptions once the values, which must obey them, are in.</summary>
    public Assumptions ReadAssumptions()
    {
        Assumptions assumed = _request.ReadAssumptions();
        return _first.Count == 0 ? assumed : Assumptions.None.And(PutIn(((Expr)0).Assuming(assumed)).Domain.Conditions.Where(HasSymbols));
    }

    /// <summary>A result with the values that were held back.</summary>
    public Expr Finish(Expr result, Assumptions assumed)
    {
        if (_last.Count == 0)
        {
            return result;
        }

        Expr value = PutIn(result, _last);
        Assumptions others = Assumptions.None.And(assumed.Conditions.Where(condition => !SymbolsOf(condition).Any(_last.ContainsKey)));
        return result.FreeSymbols().Any(_last.ContainsKey) ? value.Simplify(others, _request.Cancellation) : value;
    }

    private static IEnumerable<Symbol> SymbolsOf(Comparison condition) =>
        condition.Left.FreeSymbols().Concat(condition.Right.FreeSymbols());

    private static bool HasSymbols(Comparison condition) => SymbolsOf(condition).Any();

    private Expr PutIn(Expr formula, Dictionary<Symbol, Expr> values)
    {
        if (values.Count == 0)
        {
            return formula;
        }

        formula.RequireDefinedAt(values, _request.Cancellation);
        return formula.Substitute(values);
    }
}
