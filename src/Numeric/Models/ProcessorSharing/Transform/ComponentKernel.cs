using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>The derived formulas of one <see cref="SojournComponent"/>, each compiled when it is first needed.</summary>
internal sealed class ComponentKernel(Func<SojournComponent> derive)
{
    public static ComponentKernel Stationary { get; } = new(SojournComponent.Stationary);

    public static ComponentKernel Alone { get; } = new(SojournComponent.Alone);

    public static ComponentKernel Others { get; } = new(SojournComponent.Others);

    /// <summary>From q, the remainder D and its denominator: a and b of the transform (ψa + sb)/(ψ − s).</summary>
    public BatchKernel Numerator => field ??= new(new FormulaGraph(
        [Formulas.Constant, Formulas.Linear],
        [SojournComponent.Q, SojournComponent.Remainder, SojournComponent.Denominator],
        [.. SojournComponent.Parameters]));

    /// <summary>From s: the complex parts of a <see cref="PoleExpansion"/> for exponential sizes.</summary>
    public BatchKernel Exponential => field ??= Compile(Formulas.ForExponentialSizes());

    /// <summary>From s: the same for a job that no other is smaller than.</summary>
    public BatchKernel Smallest => field ??= Compile(Formulas.ForSmallestJob());

    private SojournComponent Formulas => field ??= derive();

    private static BatchKernel Compile(Expr[] expansion) => new(new FormulaGraph(
        [.. expansion, Expr.Exp(-expansion[0] * SojournComponent.U) / expansion[1], Expr.Exp(-SojournComponent.S * SojournComponent.U)],
        [SojournComponent.S],
        [.. SojournComponent.Parameters, SojournComponent.U]));
}
