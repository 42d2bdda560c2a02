namespace PsSymbolic.Symbolic;

/// <summary>The named constants. The number e is <c>exp(1)</c>.</summary>
public enum ConstantKind
{
    /// <summary>π.</summary>
    Pi,

    /// <summary>Positive infinity.</summary>
    Infinity,
}

/// <summary>An exact number.</summary>
/// <param name="value">Its value.</param>
public sealed class Number(Rational value) : Expr(value.GetHashCode(), [])
{
    /// <summary>The value.</summary>
    public Rational Value { get; } = value;

    /// <summary>Takes the node apart in a pattern.</summary>
    public void Deconstruct(out Rational value) => value = Value;

    private protected override bool SameHead(Expr other) => Value == ((Number)other).Value;
}

/// <summary>A variable or parameter. Two symbols with one name are the same.</summary>
public sealed class Symbol : Expr
{
    /// <summary>The symbol called <paramref name="name"/>: a letter, then letters, digits and underscores.</summary>
    /// <exception cref="InvalidInputException">The name is malformed, or is that of a constant or function.</exception>
    public Symbol(string name)
        : this(name, check: true)
    {
    }

    private Symbol(string name, bool check)
        : base(name.GetHashCode(StringComparison.Ordinal), [])
    {
        Name = name;
        if (check && (name.Length == 0 || FormulaReader.NameLength(name) != name.Length))
        {
            throw new InvalidInputException(
                $"{FormulaReader.Quote(name)} cannot name a symbol. Start with a letter, and go on with letters, digits and underscores.");
        }

        if (check && FormulaParser.IsReserved(name))
        {
            throw new InvalidInputException($"'{name}' is a constant or function, and cannot name a symbol. Choose another name.");
        }
    }

    /// <summary>The name.</summary>
    public string Name { get; }

    /// <summary>Takes the node apart in a pattern.</summary>
    public void Deconstruct(out string name) => name = Name;

    /// <summary>A symbol with any name. One that no user can write, such as <c>#q</c> or <c>y'</c>, clashes with none of theirs.</summary>
    internal static Symbol Unchecked(string name) => new(name, check: false);

    /// <summary>The symbol <paramref name="stem"/>, or that with the least number after it, that is not taken.</summary>
    internal static Symbol Fresh(string stem, Func<Symbol, bool> isTaken)
    {
        Symbol symbol = Unchecked(stem);
        for (int i = 1; isTaken(symbol); i++)
        {
            symbol = Unchecked($"{stem}{i}");
        }

        return symbol;
    }

    internal static int Alphabetically(Symbol left, Symbol right)
    {
        int order = string.Compare(left.Name, right.Name, StringComparison.OrdinalIgnoreCase);
        return order != 0 ? order : string.CompareOrdinal(left.Name, right.Name);
    }

    private protected override bool SameHead(Expr other) => Name == ((Symbol)other).Name;
}

/// <summary>A named constant.</summary>
public sealed class Constant : Expr
{
    private static readonly Constant[] All = [new(ConstantKind.Pi), new(ConstantKind.Infinity)];

    private Constant(ConstantKind kind)
        : base(0x100 + (int)kind, []) => Kind = kind;

    /// <summary>Which constant it is.</summary>
    public ConstantKind Kind { get; }

    /// <summary>Takes the node apart in a pattern.</summary>
    public void Deconstruct(out ConstantKind kind) => kind = Kind;

    internal static Constant Of(ConstantKind kind) => All[(int)kind];

    private protected override bool SameHead(Expr other) => Kind == ((Constant)other).Kind;
}
