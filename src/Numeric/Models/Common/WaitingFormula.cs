using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>Compiles a result of <see cref="WaitingSeries{T}"/>.</summary>
internal static class WaitingFormula
{
    /// <summary>
    /// The formulas as functions of λ, 1 − ρ, the size moments of order 2 to <paramref name="order"/> + 1, and the first
    /// <paramref name="own"/> moments of one job's service time. <paramref name="derive"/> gets the series and the symbols of both.
    /// </summary>
    public static Interpreter Compile(int order, Func<WaitingSeries<Expr>, Func<int, Expr>, Func<int, Expr>, Expr[]> derive, int own = 1)
    {
        Symbol[] inputs = [.. Enumerable.Range(0, order + 2 + own).Select(i => Symbol.Unchecked($"#{i}"))];
        Expr SizeMoment(int j) => inputs[j];
        return new(derive(new(FormulaField.Instance, inputs[0], inputs[1], SizeMoment), SizeMoment, j => inputs[order + 1 + j]), inputs);
    }

    /// <summary>
    /// A moment that is known to be finite, with a relative error, which is a bound if the law's own moments are elementary. One too
    /// large for doubles is no number.
    /// </summary>
    public static Estimate Finite(JobSizes law, double value, double relativeError, string method) => double.IsNormal(value)
        ? Estimate.Rounded(value, relativeError, method) with { Basis = law.Kind == LawKind.Exact ? Basis.Proved : Basis.Estimated }
        : new(double.NaN, 0, method);
}
