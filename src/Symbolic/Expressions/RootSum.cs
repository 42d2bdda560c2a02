namespace PsSymbolic.Symbolic;

/// <summary><c>rootsum(r, polynomial, term)</c>: the sum of the term over the polynomial's complex roots r, with multiplicity.</summary>
public sealed class RootSum : Expr
{
    internal RootSum(Symbol root, Expr polynomial, Expr term)
        : base(0x700, [root, polynomial, term])
    {
    }

    /// <summary>The symbol that stands for a root. It is bound here, and is not a free symbol.</summary>
    public Symbol Root => (Symbol)Operands[0];

    /// <summary>The polynomial in <see cref="Root"/>.</summary>
    public Expr Polynomial => Operands[1];

    /// <summary>What is summed.</summary>
    public Expr Term => Operands[2];

    /// <summary>Takes the node apart in a pattern.</summary>
    public void Deconstruct(out Symbol root, out Expr polynomial, out Expr term) => (root, polynomial, term) = (Root, Polynomial, Term);

    internal static Expr Of(Symbol root, Expr polynomial, Expr term)
    {
        List<Comparison>? lifted = null;
        var sum = new RootSum(root, Lift(polynomial, ref lifted), Lift(term, ref lifted));
        return Restore(sum, lifted?.FindAll(condition => !condition.Mentions(root)));
    }

    /// <summary>Replaces what does not depend on the root, and renames the root if a new value would be captured by it.</summary>
    internal Expr ReplaceFree(Dictionary<Expr, Expr> replacements)
    {
        var inner = replacements.Where(pair => !pair.Key.Contains(Root)).ToDictionary();
        Symbol root = Root;
        if (inner.Values.Any(value => value.Contains(Root)))
        {
            root = Symbol.Fresh(Root.Name, name => Contains(name) || inner.Values.Any(value => value.Contains(name)));
            inner[Root] = root;
        }

        return Of(root, Polynomial.Replace(inner), Term.Replace(inner));
    }

    private protected override Expr With(Expr[] operands) => Of(Root, operands[1], operands[2]);
}
