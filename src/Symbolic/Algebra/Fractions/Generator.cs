namespace PsSymbolic.Symbolic;

internal enum GeneratorKind
{
    Symbol,
    Exp,
    Log,

    /// <summary>A principal root, whose power <see cref="Generator.Degree"/> is its argument.</summary>
    Root,
    Sin,

    /// <summary>The cosine, which follows its sine in the numbering and whose square is 1 − sin².</summary>
    Cos,

    /// <summary>Any other formula, about which the algebra knows nothing.</summary>
    Opaque,
}

/// <summary>One of the variables in which a <see cref="Workspace"/> writes formulas as rational functions.</summary>
internal sealed class Generator(int index, GeneratorKind kind, Fraction argument, Expr? formula, Fraction value)
{
    public int Index { get; } = index;

    public GeneratorKind Kind { get; } = kind;

    public Fraction Argument { get; } = argument;

    /// <summary>The symbol or opaque formula.</summary>
    public Expr? Formula { get; } = formula;

    /// <summary>The generator as a fraction.</summary>
    public Fraction Value { get; } = value;

    /// <summary>The symbols that it depends on, as the variables of a monomial.</summary>
    public Monomial Symbols { get; init; }

    /// <summary>The power that is replaced by <see cref="Reduction"/>; 0 for a generator that obeys no relation.</summary>
    public int Degree { get; private set; }

    public Fraction Reduction { get; private set; } = Fraction.Zero;

    /// <summary>Whether a finer generator has taken its place, as exp(x/2) takes that of exp(x).</summary>
    public bool IsRetired { get; private set; }

    /// <summary>Whether it is too far a multiple of its kin to be written in them, as exp(1.2345·x) is of exp(x).</summary>
    public bool StandsApart { get; set; }

    public bool DependsOn(Generator symbol) => Symbols[symbol.Index] != 0;

    public void Relate(int degree, Fraction reduction) => (Degree, Reduction) = (degree, reduction);

    public void Retire(Fraction replacement) => (IsRetired, Reduction) = (true, replacement);
}
