using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>The functions of a formula. A square root is a <see cref="Power"/>.</summary>
public enum FunctionKind
{
    /// <summary>The exponential.</summary>
    Exp,

    /// <summary>The principal natural logarithm.</summary>
    Ln,

    /// <summary>The absolute value.</summary>
    Abs,

    /// <summary>The sine.</summary>
    Sin,

    /// <summary>The cosine.</summary>
    Cos,

    /// <summary>The tangent.</summary>
    Tan,

    /// <summary>The principal inverse tangent.</summary>
    Atan,

    /// <summary>The hyperbolic sine.</summary>
    Sinh,

    /// <summary>The hyperbolic cosine.</summary>
    Cosh,

    /// <summary>The lesser of two.</summary>
    Min,

    /// <summary>The greater of two.</summary>
    Max,

    /// <summary>The remainder of two, with the sign of the second.</summary>
    Mod,
}

/// <summary>A function of one argument, or of two for min, max and mod.</summary>
public sealed class FunctionCall : Expr
{
    private static readonly string[] Names = ["exp", "ln", "abs", "sin", "cos", "tan", "atan", "sinh", "cosh", "min", "max", "mod"];

    private FunctionCall(FunctionKind kind, ImmutableArray<Expr> arguments)
        : base(0x500 + (int)kind, arguments) => Kind = kind;

    /// <summary>Which function it is.</summary>
    public FunctionKind Kind { get; }

    /// <summary>The arguments.</summary>
    public ImmutableArray<Expr> Arguments => Operands;

    /// <summary>The function's name in a formula's text.</summary>
    internal string Name => Names[(int)Kind];

    /// <summary>Takes the node apart in a pattern.</summary>
    public void Deconstruct(out FunctionKind kind, out ImmutableArray<Expr> arguments) => (kind, arguments) = (Kind, Arguments);

    internal static FunctionKind? Named(string name) => Array.IndexOf(Names, name) is >= 0 and int index ? (FunctionKind)index : null;

    internal static Expr Of(FunctionKind kind, params ImmutableArray<Expr> arguments)
    {
        List<Comparison>? lifted = null;
        Expr first = Lift(arguments[0], ref lifted);
        return Restore(Folded(kind, arguments.Length == 1 ? [first] : [first, Lift(arguments[1], ref lifted)]), lifted);
    }

    private protected override Expr With(Expr[] operands) => Of(Kind, [.. operands]);

    private protected override bool SameHead(Expr other) => Kind == ((FunctionCall)other).Kind;

    private static Expr Folded(FunctionKind kind, ImmutableArray<Expr> arguments) => (kind, arguments) switch
    {
        (FunctionKind.Ln, [Number { Value.IsOne: true }]) => Zero,
        (FunctionKind.Ln, _) => new FunctionCall(kind, arguments),
        (FunctionKind.Abs, [Number(var value)]) => value.Abs(),
        (FunctionKind.Exp or FunctionKind.Cos or FunctionKind.Cosh, [Number { Value.IsZero: true }]) => One,
        (_, [Number { Value.IsZero: true }]) => Zero,
        (FunctionKind.Min, [Number left, Number right]) => left.Value < right.Value ? left : right,
        (FunctionKind.Max, [Number left, Number right]) => left.Value > right.Value ? left : right,
        (FunctionKind.Mod, [_, Number { Value.IsZero: true }]) => throw Rational.DivisionByZero(),
        (FunctionKind.Mod, [Number(var value), Number(var period)]) => value - (period * (value / period).Floor()),
        _ => new FunctionCall(kind, arguments),
    };
}
