using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>Doubles. A value that is not real, or does not exist, is NaN.</summary>
internal readonly struct RealArithmetic : IFloatingArithmetic<double>
{
    /// <summary>Inlined with a constant operation, this is just that operation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Compute(Operation operation, double left, double right) => operation switch
    {
        Operation.Add => left + right,
        Operation.Subtract => left - right,
        Operation.Multiply => left * right,
        Operation.Divide => left / right,
        Operation.Negate => -left,
        Operation.Sqrt => Math.Sqrt(left),
        Operation.Exp => Math.Exp(left),
        Operation.Ln => Math.Log(left),
        Operation.Abs or Operation.Size => Math.Abs(left),
        Operation.RealPart => left,
        Operation.ImaginaryPart => 0,
        Operation.Sin => Math.Sin(left),
        Operation.Cos => Math.Cos(left),
        Operation.Tan => Math.Tan(left),
        Operation.Atan => Math.Atan(left),
        Operation.Sinh => Math.Sinh(left),
        Operation.Cosh => Math.Cosh(left),
        Operation.Pow => Math.Pow(left, right),
        Operation.Min => Math.Min(left, right),
        Operation.Least => double.MinNative(left, right),
        Operation.Max => Math.Max(left, right),
        Operation.Mod => Mod(left, right),
        Operation.Remainder => ExpRemainder.Of(left, (int)right),
        Operation.And => left == 1 && right == 1 ? 1 : 0,
        Operation.Or => left == 1 || right == 1 ? 1 : 0,
        _ => Compare(operation, left, right),
    };

    public static double Choose(double condition, double then, double otherwise) =>
        condition == 1 ? then : condition == 0 ? otherwise : double.NaN;

    public static double From(Complex value) => value.Real;

    public static Complex Round(double value) => value;

    public double Constant(FormulaGraph graph, Step step) => graph.Rounded(step);

    public double Apply(Operation operation, double left, double right) => Compute(operation, left, right);

    public double Select(double condition, double then, double otherwise) => Choose(condition, then, otherwise);

    public void Solve(ReadOnlySpan<double> coefficients, Span<double> roots) => roots.Fill(double.NaN);

    private static double Mod(double value, double period)
    {
        double rest = value % period;
        return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
    }

    private static double Compare(Operation operation, double left, double right) =>
        double.IsNaN(left) || double.IsNaN(right) ? double.NaN
        : (left == right ? operation != Operation.Less : left < right && operation != Operation.Equal) ? 1
        : 0;
}
