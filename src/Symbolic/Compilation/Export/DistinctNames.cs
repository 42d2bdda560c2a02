namespace PsSymbolic.Symbolic;

/// <summary>Renames the symbols that formulas bind, where a notation would write one as it does another symbol.</summary>
internal sealed class DistinctNames
{
    private readonly Notation _notation;
    private readonly Dictionary<string, Symbol> _written = [];
    private readonly Dictionary<Symbol, Symbol> _renamed = [];

    public DistinctNames(Notation notation, NamedFormula[] formulas)
    {
        _notation = notation;
        Symbol[] defined = [.. formulas.SelectMany(formula => formula.Where ?? []).Select(pair => pair.Key).Distinct()];
        IEnumerable<Expr> all = formulas.SelectMany(formula => (formula.Where ?? []).Select(pair => pair.Value).Append(formula.Formula));
        foreach (Symbol symbol in all.SelectMany(formula => formula.FreeSymbols()).Except(defined))
        {
            string name = symbol.Print(notation);
            if (!_written.TryAdd(name, symbol))
            {
                throw new InvalidInputException(
                    $"The symbols '{_written[name]}' and '{symbol}' would both be written '{name}'. Rename one.");
            }
        }

        // Those that can keep their names do so, before any new name is chosen.
        Array.ForEach([.. defined.Where(symbol => !_written.TryAdd(symbol.Print(notation), symbol))], symbol => Name(symbol));
    }

    public NamedFormula Apply(NamedFormula formula) => formula with
    {
        Formula = Apply(formula.Formula.Unrestricted(), []).Assuming(
            formula.Formula.Conditions.Select(need => new Comparison(Apply(need.Left, []), need.Relation, Apply(need.Right, [])))),
        Where = formula.Where?.Select(pair => KeyValuePair.Create(Name(pair.Key), Apply(pair.Value, []))).ToList(),
    };

    private Expr Apply(Expr formula, Dictionary<Expr, Expr> done) => done.GetValueOrDefault(formula) ?? (done[formula] = formula switch
    {
        Symbol symbol => Name(symbol),
        RootSum(var root, var polynomial, var term) => Expr.SumOverRoots(Name(root), Apply(polynomial, done), Apply(term, done)),
        _ => formula.Map(operand => Apply(operand, done)),
    });

    private Symbol Name(Symbol symbol)
    {
        if (!_renamed.TryGetValue(symbol, out Symbol? name))
        {
            bool IsTaken(Symbol other) =>
                _written.TryGetValue(other.Print(_notation), out Symbol? owner) && (owner != symbol || other != symbol);
            name = _renamed[symbol] = IsTaken(symbol) ? Symbol.Fresh(symbol.Name.TrimEnd("_0123456789".ToCharArray()), IsTaken) : symbol;
            _written[name.Print(_notation)] = symbol;
        }

        return name;
    }
}
