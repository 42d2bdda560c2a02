namespace PsSymbolic.Symbolic;

/// <summary>A formula to generate a function for.</summary>
/// <param name="Name">The function's name.</param>
/// <param name="Formula">Its value.</param>
/// <param name="Where">Abbreviations, each of which may use those before it. They become local variables.</param>
public sealed record NamedFormula(string Name, Expr Formula, IReadOnlyList<KeyValuePair<Symbol, Expr>>? Where = null)
{
    // An abbreviation costs the reader a look elsewhere, so it must save this many characters.
    private const int LeastSaving = 40;

    /// <summary>
    /// The parameters that may be complex, such as a transform's s. With any, a source file has a second function for complex arguments,
    /// whose name ends in <c>_complex</c>. In Python the first takes them too.
    /// </summary>
    public IReadOnlyList<Symbol> ComplexParameters { get; init; } = [];

    /// <summary>For a derivative, the formula that it is of, whose parameters its function keeps.</summary>
    internal NamedFormula? Original { get; init; }

    /// <summary>
    /// The derivative by a symbol, through the abbreviations and in terms of them. Its name is as in <c>variance_by_lambda</c>.
    /// </summary>
    /// <exception cref="LimitExceededException">The work is past the limit.</exception>
    public NamedFormula Differentiate(Symbol variable, CancellationToken cancellation = default)
    {
        List<(Symbol Name, Expr Slope)> slopes = [(variable, Expr.One)];
        Expr Slope(Expr formula) => Expr.Add(slopes.Where(known => known.Slope != Expr.Zero && formula.Contains(known.Name))
            .Select(known => formula.Differentiate(known.Name, cancellation: cancellation) * known.Slope))
            .Simplify(cancellation: cancellation);
        foreach ((Symbol name, Expr value) in Where ?? [])
        {
            slopes.AddRange(name == variable ? [] : [(name, Slope(value))]);
        }

        Expr slope = Slope(Formula).Assuming(Formula.Conditions);
        HashSet<Symbol> used = [.. slope.FreeSymbols()];
        foreach ((Symbol name, Expr value) in (Where ?? []).Reverse())
        {
            used.UnionWith(used.Contains(name) ? value.FreeSymbols() : []);
        }

        return this with
        {
            Name = $"{Name}_by_{variable.Name}",
            Formula = slope,
            Where = Where?.Where(pair => used.Contains(pair.Key)).ToList(),
            Original = Original ?? this,
        };
    }

    /// <summary>The same formula with a long square root that recurs in it named w, and defined last in <see cref="Where"/>.</summary>
    public NamedFormula Abbreviated()
    {
        List<Power> roots = [];
        CollectRoots(Formula, [], roots);
        if (roots.Count == 0)
        {
            return this;
        }

        HashSet<Symbol> taken = [.. Formula.FreeSymbols(), .. (Where ?? []).SelectMany(pair => pair.Value.FreeSymbols().Add(pair.Key))];
        Symbol name = Enumerable.Range(0, int.MaxValue).Select(i => new Symbol(i == 0 ? "w" : $"w{i}")).First(w => !taken.Contains(w));
        (NamedFormula best, int least) = (this, Formula.ToString().Length - LeastSaving);
        foreach (IGrouping<Expr, Power> powers in roots.GroupBy(root => root.Base).Take(8))
        {
            // On the principal branch, b^(k/2) is sqrt(b)^k for every b.
            Dictionary<Expr, Expr> named = powers.ToDictionary(Expr (p) => p, p => Expr.Pow(name, 2 * ((Number)p.Exponent).Value));
            named[powers.Key] = Expr.Pow(name, 2);
            (Expr shorter, Expr root) = (Formula.Unrestricted().Replace(named), Expr.Sqrt(powers.Key));
            if (shorter.ToString().Length + root.ToString().Length is int length && length <= least)
            {
                (best, least) =
                    (this with { Formula = shorter.Assuming(Formula.Conditions), Where = [.. Where ?? [], new(name, root)] }, length);
            }
        }

        return best;
    }

    /// <summary>
    /// The same formula with a new name for each abbreviation or root that <paramref name="notation"/> would write as it does another
    /// symbol, as LaTeX does q1 and q_1.
    /// </summary>
    /// <param name="notation">How the formula is to be written.</param>
    /// <param name="beside">The formulas that are shown with it. Given the same ones, all of them are renamed alike.</param>
    /// <exception cref="InvalidInputException">Two of the formulas' own symbols would get one name.</exception>
    public NamedFormula WithDistinctNames(Notation notation, params IEnumerable<NamedFormula> beside) =>
        notation == Notation.Text ? this : new DistinctNames(notation, [.. beside, this]).Apply(this);

    /// <summary>A formula with the abbreviations put in.</summary>
    internal Expr Expand(Expr formula) =>
        (Where ?? []).Reverse().Aggregate(formula, (whole, pair) => whole.Substitute(pair.Key, pair.Value));

    // A root in a root sum may hold that sum's own symbol, and one in a branch may exist only where the branch is taken.
    private static void CollectRoots(Expr formula, HashSet<Expr> seen, List<Power> roots)
    {
        if (!seen.Add(formula) || formula is RootSum or Conditional)
        {
            return;
        }

        if (formula is Power(Sum, Number(var exponent)) root && exponent.Denominator == 2)
        {
            roots.Add(root);
        }

        foreach (Expr operand in formula.Operands)
        {
            CollectRoots(operand, seen, roots);
        }
    }
}
