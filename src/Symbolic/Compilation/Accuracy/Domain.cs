using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>The part of some formulas' domain that can be told from the inputs of an evaluator.</summary>
internal sealed class Domain
{
    private readonly Dictionary<Symbol, Sign> _signs = [];

    public Domain(IEnumerable<Expr> formulas, Symbol[] inputs)
    {
        List<Comparison> all = [.. formulas.SelectMany(formula => formula.Conditions).Distinct()];

        // A symbol that an equation replaced is no input, but what was assumed of it holds of its value.
        bool Replaces(Comparison condition) => condition is (Symbol symbol, Relation.Equal, _) && !inputs.Contains(symbol);
        while (all.Find(Replaces) is (Symbol replaced, _, var value) equation)
        {
            all.Remove(equation);
            all = [.. Expr.One.Assuming(all).Substitute(replaced, value).Conditions];
        }

        List<Comparison> kept = all.FindAll(condition => SymbolsOf(condition).All(inputs.Contains));
        kept.AddRange(kept.Count < all.Count ? ImpliedSigns(all, inputs).Except(kept) : []);
        Conditions = [.. kept];
        foreach (Comparison condition in kept.Where(condition => condition.Relation is not (Relation.Equal or Relation.NotEqual)))
        {
            foreach (Symbol symbol in SymbolsOf(condition))
            {
                _signs[symbol] = _signs.GetValueOrDefault(symbol, Sign.Real) & SignIn(condition, symbol);
            }
        }
    }

    public ImmutableArray<Comparison> Conditions { get; }

    /// <summary>
    /// The conditions to test, in which a divisor that is never negative has gone to the other side: λ/μ &lt; 1 is λ &lt; μ.
    /// </summary>
    public Comparison[] Tests => field ??= [.. Conditions.Select(Cleared)];

    /// <summary>The sign that a condition gives an input outright. One in any inequality is real.</summary>
    public Sign SignOf(Symbol input) => _signs.GetValueOrDefault(input, Sign.Any);

    public bool IsNeverNegative(Symbol input) => SignOf(input).IsWithin(Sign.NotNegative);

    /// <summary>Whether the condition says no more than <see cref="SignOf"/> does.</summary>
    public static bool GivesSign(Comparison condition) =>
        condition is (Symbol, < Relation.Equal, Number { Value.IsZero: true }) or (Number { Value.IsZero: true }, < Relation.Equal, Symbol);

    /// <summary>
    /// Whether plain doubles settle the test, to within a rounding: each side is a product of at most two inputs and a number.
    /// </summary>
    public static bool IsPlain(Comparison test) => Array.TrueForAll([test.Left, test.Right], side =>
        side is Symbol or Number || (side is Product && side.Operands.All(f => f is Symbol or Number) && side.FreeSymbols().Length <= 2));

    /// <summary>A formula that is 1 where the tests hold and 0 elsewhere, so that an evaluator can settle those that cancel.</summary>
    public static Expr Indicator(IEnumerable<Comparison> tests, bool isComplex) => tests
        .Select(test => isComplex && test.Relation >= Relation.Equal ? new(Expr.Abs(test.Left - test.Right), test.Relation, 0) : test)
        .Reverse()
        .Aggregate(Expr.One, (rest, test) => Expr.If(test, rest, 0));

    /// <summary>The conditions as text, or "all values" if there are none.</summary>
    public override string ToString() => Conditions.IsEmpty ? "all values" : string.Join(", ", Conditions);

    private static IEnumerable<Symbol> SymbolsOf(Comparison condition) =>
        condition.Left.FreeSymbols().Concat(condition.Right.FreeSymbols());

    private Comparison Cleared(Comparison condition)
    {
        Expr[] divisors =
            [.. condition.Left.Operands.Where(factor => factor is Power(Symbol x, _) { IsDivisor: true } && IsNeverNegative(x))];
        return condition is (Product, Relation.Less or Relation.LessOrEqual, Number { Value.Sign: > 0 }) && divisors.Length > 0
            ? new(Expr.Multiply(condition.Left.Operands.Except(divisors)), condition.Relation, condition.Right / Expr.Multiply(divisors))
            : condition;
    }

    private static Sign SignIn(Comparison condition, Symbol symbol)
    {
        if (!GivesSign(condition))
        {
            return Sign.Real;
        }

        Sign Allowed(int order) => condition.HoldsAt(condition.Left == symbol ? order : -order) ? SignArithmetic.Of(order) : 0;
        return Allowed(-1) | Allowed(0) | Allowed(1);
    }

    /// <summary>
    /// The signs of the inputs that follow from conditions with other symbols too, as mu > 0 does from 0 &lt; lambda &lt; mu.
    /// </summary>
    private static List<Comparison> ImpliedSigns(List<Comparison> conditions, Symbol[] inputs)
    {
        try
        {
            using var budget = Budget.Begin(CancellationToken.None);
            var space = new Workspace(Assumptions.Unchecked([.. conditions]));
            Relation[] relations = [Relation.Greater, Relation.Less, Relation.GreaterOrEqual, Relation.LessOrEqual];
            return
            [
                .. inputs.SelectMany(input => relations.Where(relation => space.Signs.Of(space.Of(input)).Decides(relation) == true)
                    .Take(1).Select(relation => new Comparison(input, relation, 0))),
            ];
        }
        catch (PsSymbolicException)
        {
            // Conditions that contradict each other, or are too hard to reason about, imply nothing.
            return [];
        }
    }
}
