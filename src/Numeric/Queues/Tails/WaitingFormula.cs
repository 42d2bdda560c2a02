using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>Compiles a result of <see cref="WaitingSeries{T}"/>.</summary>
internal static class WaitingFormula
{
    /// <summary>
    /// The formulas as functions of λ, 1 − ρ, the size moments of order 2 to <paramref name="order"/> + 1, and a service time.
    /// <paramref name="derive"/> gets the series, the symbol of each size moment, and that of the service time.
    /// </summary>
    public static Interpreter Compile(int order, Func<WaitingSeries<Expr>, Func<int, Expr>, Expr, Expr[]> derive)
    {
        var inputs = new Symbol[order + 3];
        for (int i = 0; i < inputs.Length; i++)
        {
            inputs[i] = Symbol.Unchecked($"#{i}");
        }

        Expr SizeMoment(int j) => inputs[j];
        return new(derive(new(FormulaField.Instance, inputs[0], inputs[1], SizeMoment), SizeMoment, inputs[^1]), inputs);
    }

    /// <summary>A moment that is known to be finite, with a relative error. One too large for doubles is no number.</summary>
    public static Estimate Finite(double value, double relativeError, string method) =>
        double.IsNormal(value) ? new(value, value * relativeError, method) : new(double.NaN, 0, method);
}
