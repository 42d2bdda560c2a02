using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>
/// What is taken to be true of the symbols, such as <c>0 &lt; lambda &lt; mu</c>. A symbol in an inequality is real, and any other may
/// be complex. Immutable and safe across threads.
/// </summary>
public sealed class Assumptions
{
    private const int MostConditions = 200;

    private Assumptions(ImmutableArray<Comparison> conditions, bool areAllReal) => (Conditions, AreAllReal) = (conditions, areAllReal);

    /// <summary>No assumptions.</summary>
    public static Assumptions None { get; } = new([], areAllReal: false);

    /// <summary>The conditions, in the order given.</summary>
    public ImmutableArray<Comparison> Conditions { get; }

    internal bool AreAllReal { get; }

    /// <summary>Reads conditions such as <c>0&lt;lambda&lt;mu, u&gt;0</c>.</summary>
    /// <exception cref="InvalidInputException">The text is malformed, or its conditions plainly contradict each other.</exception>
    public static Assumptions Parse(string text) =>
        None.And(FormulaParser.ParseComparisons(text.Replace(" and ", ",    ", StringComparison.Ordinal), "assumption"));

    /// <summary>These assumptions and some more. An equation must have a symbol alone on one side, which it then replaces.</summary>
    /// <exception cref="InvalidInputException">The conditions plainly contradict each other.</exception>
    public Assumptions And(params IEnumerable<Comparison> conditions)
    {
        using var budget = Budget.Begin(CancellationToken.None);
        Assumptions all = this;
        foreach (Comparison condition in conditions)
        {
            all = all.With(condition.Relation == Relation.Equal ? all.AsDefinition(condition) : condition);
        }

        _ = new Workspace(all).Signs.Facts;
        return all;
    }

    /// <summary>Whether a condition follows from these (true), is ruled out by them (false), or is not found to be either (null).</summary>
    public bool? Decide(Comparison condition)
    {
        using var budget = Budget.Begin(CancellationToken.None);
        var space = new Workspace(this);
        return space.Signs.Of(space.Of(condition.Left - condition.Right)).Decides(condition.Relation);
    }

    /// <summary>The conditions as text, which <see cref="Parse"/> reads back.</summary>
    public override string ToString() => string.Join(", ", Conditions);

    /// <summary>The conditions as they stand, even if they contradict each other.</summary>
    internal static Assumptions Unchecked(ImmutableArray<Comparison> conditions) =>
        conditions.IsEmpty ? None : new(conditions, areAllReal: false);

    /// <summary>Adds a condition without a check.</summary>
    internal Assumptions With(Comparison condition) =>
        Conditions.Length < MostConditions
            ? new(Conditions.Add(condition), AreAllReal)
            : throw new LimitExceededException($"The assumptions are past the limit of {MostConditions} conditions.");

    /// <summary>Adds left &lt; right without a check.</summary>
    internal Assumptions WithLess(Expr left, Expr right) => With(new(left, Relation.Less, right));

    /// <summary>Adds a condition unless it is already settled, one way or the other.</summary>
    internal Assumptions WithDefault(Comparison condition) => Decide(condition) is null ? With(condition) : this;

    /// <summary>Drops what is said of a symbol, which is about to be bound or to range more widely.</summary>
    internal Assumptions Without(Symbol symbol) =>
        new(Conditions.RemoveAll(condition => condition.Mentions(symbol)), AreAllReal);

    /// <summary>The same for work along the real line, where every symbol of the caller's is real.</summary>
    internal Assumptions OnRealLine() => new(Conditions, areAllReal: true);

    internal Expr? ValueOf(Symbol symbol)
    {
        foreach (Comparison condition in Conditions)
        {
            if (condition.Relation == Relation.Equal && condition.Left == symbol)
            {
                return condition.Right;
            }
        }

        return null;
    }

    private Comparison AsDefinition(Comparison equation)
    {
        Expr Resolved(Expr side) => Conditions.Where(c => c.Relation == Relation.Equal)
            .Aggregate(side, (formula, known) => formula.Substitute((Symbol)known.Left, known.Right));

        (Expr left, Expr right) = (Resolved(equation.Left), Resolved(equation.Right));
        (left, right) = left is Symbol ? (left, right) : (right, left);
        return left is Symbol symbol && !right.Contains(symbol)
            ? new(symbol, Relation.Equal, right)
            : throw new InvalidInputException($"The assumption {equation} must give a new symbol's value, as in lambda == mu.");
    }
}
