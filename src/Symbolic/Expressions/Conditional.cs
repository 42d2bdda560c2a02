namespace PsSymbolic.Symbolic;

/// <summary>How two real values compare.</summary>
public enum Relation
{
    /// <summary><c>&lt;</c></summary>
    Less,

    /// <summary><c>&lt;=</c></summary>
    LessOrEqual,

    /// <summary><c>&gt;</c></summary>
    Greater,

    /// <summary><c>&gt;=</c></summary>
    GreaterOrEqual,

    /// <summary><c>==</c></summary>
    Equal,

    /// <summary><c>!=</c></summary>
    NotEqual,
}

/// <summary>A statement about two real values: the condition of an <c>if</c>, or an assumption.</summary>
/// <param name="Left">The left side.</param>
/// <param name="Relation">How it stands to the right side.</param>
/// <param name="Right">The right side.</param>
public sealed record Comparison(Expr Left, Relation Relation, Expr Right)
{
    /// <summary>The relation as it is written in a formula.</summary>
    internal string Sign => Relation switch
    {
        Relation.Less => "<",
        Relation.LessOrEqual => "<=",
        Relation.Greater => ">",
        Relation.GreaterOrEqual => ">=",
        Relation.Equal => "==",
        _ => "!=",
    };

    /// <summary>Whether it holds, if its sides are numbers or are the same.</summary>
    internal bool? Decided =>
        (Left, Right) is (Number(var left), Number(var right)) ? HoldsAt(left.CompareTo(right)) : Left == Right ? HoldsAt(0) : null;

    /// <summary>The comparison as text.</summary>
    public override string ToString() => $"{Left} {Sign} {Right}";

    internal bool Mentions(Symbol symbol) => Left.Contains(symbol) || Right.Contains(symbol);

    /// <summary>Whether it holds when left − right has the sign <paramref name="order"/>.</summary>
    internal bool HoldsAt(int order) => Relation switch
    {
        Relation.Less => order < 0,
        Relation.LessOrEqual => order <= 0,
        Relation.Greater => order > 0,
        Relation.GreaterOrEqual => order >= 0,
        Relation.Equal => order == 0,
        _ => order != 0,
    };
}

/// <summary><c>if(condition, then, otherwise)</c>. The branch not taken need have no value.</summary>
public sealed class Conditional : Expr
{
    private Conditional(Comparison condition, Expr then, Expr otherwise)
        : base(0x600 + (int)condition.Relation, [condition.Left, condition.Right, then, otherwise]) => Condition = condition;

    /// <summary>The condition.</summary>
    public Comparison Condition { get; }

    /// <summary>The value where it holds.</summary>
    public Expr Then => Operands[2];

    /// <summary>The value elsewhere.</summary>
    public Expr Otherwise => Operands[3];

    /// <summary>Takes the node apart in a pattern.</summary>
    public void Deconstruct(out Comparison condition, out Expr then, out Expr otherwise) =>
        (condition, then, otherwise) = (Condition, Then, Otherwise);

    internal static Expr Of(Comparison condition, Expr then, Expr otherwise)
    {
        List<Comparison>? lifted = null;
        condition = new Comparison(Lift(condition.Left, ref lifted), condition.Relation, Lift(condition.Right, ref lifted));
        if (condition.Decided is { } holds)
        {
            return Restore(holds ? then : otherwise, lifted);
        }

        // A branch's conditions bind only where it is taken: elsewhere they compare a number that satisfies them.
        static Expr Satisfying(Comparison need) => need.HoldsAt(0) ? Zero : need.HoldsAt(1) ? One : MinusOne;
        return Restore(new Conditional(condition, then.Unrestricted(), otherwise.Unrestricted()), lifted).Assuming(
        [
            .. then.Conditions.Select(need => need with { Left = Of(condition, need.Left - need.Right, Satisfying(need)), Right = Zero }),
            .. otherwise.Conditions.Select(
                need => need with { Left = Of(condition, Satisfying(need), need.Left - need.Right), Right = Zero }),
        ]);
    }

    /// <summary>This node over its operands' images. A branch that the new condition rules out is not visited.</summary>
    internal Expr MapTaken(Func<Expr, Expr> image)
    {
        var condition = new Comparison(image(Condition.Left), Condition.Relation, image(Condition.Right));
        return condition.Decided is { } holds ? image(holds ? Then : Otherwise) : Of(condition, image(Then), image(Otherwise));
    }

    private protected override Expr With(Expr[] operands) =>
        Of(new Comparison(operands[0], Condition.Relation, operands[1]), operands[2], operands[3]);

    private protected override bool SameHead(Expr other) => Condition.Relation == ((Conditional)other).Condition.Relation;
}
