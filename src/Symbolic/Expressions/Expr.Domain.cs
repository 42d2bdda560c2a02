using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

// Only the top node of a formula holds conditions: every builder lifts those of its operands to its result.
public abstract partial class Expr
{
    private Restriction? _restriction;

    /// <summary>
    /// Where the formula holds: the assumptions that it was derived under, with those of the formulas that it was built from.
    /// Evaluators give NaN outside it. It is no part of the formula's text, and two formulas that differ only in it are equal.
    /// </summary>
    public Assumptions Domain => Assumptions.Unchecked(Conditions);

    /// <summary>The conditions of <see cref="Domain"/>.</summary>
    internal ImmutableArray<Comparison> Conditions => _restriction?.Conditions ?? [];

    /// <summary>This formula with no conditions, for use past the domain that it was derived for.</summary>
    public Expr Unrestricted() => _restriction?.Formula ?? this;

    /// <summary>This formula with <paramref name="assumptions"/> added to its <see cref="Domain"/>.</summary>
    public Expr Assuming(Assumptions? assumptions) => assumptions is null ? this : Assuming(assumptions.Conditions);

    internal Expr Assuming(IEnumerable<Comparison> conditions)
    {
        List<Comparison> all = [.. Conditions];
        foreach ((Expr left, Relation relation, Expr right) in conditions)
        {
            var condition = new Comparison(left.Unrestricted(), relation, right.Unrestricted());
            if (condition.Decided != true && !all.Contains(condition))
            {
                all.Add(condition);
            }
        }

        if (all.Count == Conditions.Length)
        {
            return this;
        }

        var copy = (Expr)MemberwiseClone();
        copy._restriction = new Restriction(Unrestricted(), [.. all]);
        return copy;
    }

    /// <summary>The operand without its conditions, which are added to <paramref name="lifted"/>.</summary>
    private protected static Expr Lift(Expr operand, ref List<Comparison>? lifted)
    {
        if (operand._restriction is null)
        {
            return operand;
        }

        (lifted ??= []).AddRange(operand._restriction.Conditions);
        return operand._restriction.Formula;
    }

    private protected static Expr Restore(Expr result, List<Comparison>? lifted) => lifted is null ? result : result.Assuming(lifted);

    private Expr ReplaceWithDomain(Dictionary<Expr, Expr> replacements)
    {
        Comparison Replaced(Comparison condition)
        {
            try
            {
                return new(condition.Left.Replace(replacements, []), condition.Relation, condition.Right.Replace(replacements, []));
            }
            catch (InvalidInputException)
            {
                // A condition that divides by zero does not hold.
                return new(Zero, Relation.NotEqual, Zero);
            }
        }

        Expr replaced = Unrestricted().Replace(replacements, []);
        return _restriction is null ? replaced : replaced.Assuming(Conditions.Select(Replaced));
    }

    private sealed record Restriction(Expr Formula, ImmutableArray<Comparison> Conditions);
}
