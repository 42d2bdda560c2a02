namespace PsSymbolic.Symbolic;

/// <summary>A formula to generate a function for.</summary>
/// <param name="Name">The function's name.</param>
/// <param name="Formula">Its value.</param>
/// <param name="Where">Abbreviations, each of which may use those before it. They become local variables.</param>
public sealed record NamedFormula(string Name, Expr Formula, IReadOnlyList<KeyValuePair<Symbol, Expr>>? Where = null)
{
    // An abbreviation costs the reader a look elsewhere, so it must save this many characters.
    private const int LeastSaving = 40;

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
            (Expr shorter, Expr root) = (Formula.Replace(named), Expr.Sqrt(powers.Key));
            if (shorter.ToString().Length + root.ToString().Length is int length && length <= least)
            {
                (best, least) = (new(Name, shorter, [.. Where ?? [], new(name, root)]), length);
            }
        }

        return best;
    }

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
