namespace PsSymbolic.Symbolic;

/// <summary>
/// Whether a formula has a value at given values of some symbols. It is read as written, since cancelling, or a factor 0, would hide a
/// divisor that vanishes.
/// </summary>
internal sealed class Definedness(Workspace space, IReadOnlyDictionary<Symbol, Expr> values)
{
    private readonly HashSet<Expr> _seen = [];

    /// <summary>The conditions on the other symbols that were met on the way, and are still open.</summary>
    public List<Comparison> Open { get; } = [];

    /// <summary>Whether a power of 0 with the exponent 0 counts as having a value. It is 1, and so no zero.</summary>
    public bool AllowsZeroExponent { get; init; }

    /// <summary>Whether a condition is not ruled out. Both sides of an inequality must be real.</summary>
    public bool Allows(Comparison condition)
    {
        if (!values.Keys.Any(condition.Mentions))
        {
            return true;
        }

        if (Fault(condition.Left - condition.Right) is not null)
        {
            return false;
        }

        var given = new Comparison(condition.Left.Substitute(values), condition.Relation, condition.Right.Substitute(values));
        Fraction gap = space.Of(given.Left - given.Right).OrZero();
        bool? holds = space.Signs.OfImaginaryPart(gap).IsStrict() ? condition.Relation == Relation.NotEqual
            : condition.Relation != Relation.NotEqual && SignIfReal(gap).Decides(condition.Relation) == false ? false
            : space.Signs.Of(gap).Decides(condition.Relation);
        Open.AddRange(holds is null ? [given] : []);
        return holds != false;
    }

    /// <summary>The first part that has no value, from the inside out, or null.</summary>
    public Expr? Fault(Expr formula)
    {
        Budget.Charge(10);
        if (formula is RootSum || !_seen.Add(formula))
        {
            return null;
        }

        if (formula is Conditional(var test, var then, var otherwise))
        {
            return Fault(test.Left - test.Right) ??
                (space.Signs.Of(At(test.Left - test.Right)).Decides(test.Relation) is { } holds ? Fault(holds ? then : otherwise) : null);
        }

        return formula.Operands.Select(Fault).FirstOrDefault(part => part is not null) ?? formula switch
        {
            Power(_, Number { Value.Sign: > 0 }) => null,
            Power(var value, var exponent) when Vanishes(value) && !IsPositive(exponent) => formula,
            FunctionCall(FunctionKind.Ln, [var x]) when Vanishes(x) => formula,
            FunctionCall(FunctionKind.Tan, [var x]) when Vanishes(Expr.Cos(x)) => formula,
            FunctionCall(FunctionKind.Atan, [var x]) when Vanishes(1 + (x * x)) => formula,
            FunctionCall(FunctionKind.Mod, [_, var period]) when Vanishes(period) => formula,
            _ => null,
        };
    }

    // a + b·√r, with a and b real, is real only for r ≥ 0.
    private Sign SignIfReal(Fraction gap)
    {
        if (Array.FindAll(gap.Generators, g => space.Signs.Of(g.Value).MayBe(Sign.NotReal)) is not [{ Kind: GeneratorKind.Root } root] ||
            root.Degree != 2 || root.Symbols.IsOne || gap.Divisors.Uses[root.Index] > 0)
        {
            return Sign.Any;
        }

        var real = new Workspace(space.Assumptions.WithDefault(new(root.Argument.ToExpr(), Relation.GreaterOrEqual, Expr.Zero)));
        return real.Signs.Of(real.Of(gap.ToExpr()));
    }

    private Fraction At(Expr formula) => space.Of(formula.Substitute(values)).OrZero();

    private bool Vanishes(Expr part) => values.Keys.Any(part.Contains) && At(part).Vanishes();

    private bool IsPositive(Expr exponent)
    {
        Sign sign = space.Signs.Of(At(exponent));
        bool? holds = sign.Decides(AllowsZeroExponent ? Relation.GreaterOrEqual : Relation.Greater);
        Open.AddRange(holds is null ? [new(exponent.Substitute(values), Relation.Greater, Expr.Zero)] : []);
        return holds != false;
    }
}
