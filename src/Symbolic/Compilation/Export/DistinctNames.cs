namespace PsSymbolic.Symbolic;

/// <summary>Renames the symbols that formulas bind, where a notation would write one as it does another symbol.</summary>
internal sealed class DistinctNames
{
    private readonly Notation notation;
    private readonly Dictionary<string, Symbol> written = [];
    private readonly Dictionary<Symbol, Symbol> renamed = [];

    public DistinctNames(Notation notation, NamedFormula[] formulas)
    {
        this.notation = notation;
        Symbol[] defined = [.. formulas.SelectMany(formula => formula.Where ?? []).Select(pair => pair.Key).Distinct()];
        IEnumerable<Expr> all = formulas.SelectMany(formula => (formula.Where ?? []).Select(pair => pair.Value).Append(formula.Formula));
        foreach (Symbol symbol in all.SelectMany(formula => formula.FreeSymbols()).Except(defined))
        {
            string name = symbol.Print(notation);
            if (!written.TryAdd(name, symbol))
            {
                throw new InvalidInputException(
                    $"The symbols '{written[name]}' and '{symbol}' would both be written '{name}'. Rename one.");
            }
        }

        // Those that can keep their names do so, before any new name is chosen.
        Array.ForEach([.. defined.Where(symbol => !written.TryAdd(symbol.Print(notation), symbol))], symbol => Name(symbol));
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
        if (!renamed.TryGetValue(symbol, out Symbol? name))
        {
            bool IsTaken(Symbol other) =>
                written.TryGetValue(other.Print(notation), out Symbol? owner) && (owner != symbol || other != symbol);
            name = renamed[symbol] = IsTaken(symbol) ? Symbol.Fresh(symbol.Name.TrimEnd("_0123456789".ToCharArray()), IsTaken) : symbol;
            written[name.Print(notation)] = symbol;
        }

        return name;
    }
}
