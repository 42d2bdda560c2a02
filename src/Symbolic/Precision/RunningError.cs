namespace PsSymbolic.Symbolic;

/// <summary>A double and a bound on its distance from the true value. Where either is not finite, nothing is known.</summary>
internal readonly record struct Bounded(double Value, double Error);

/// <summary>
/// Doubles with a running error bound (Higham, Accuracy and Stability of Numerical Algorithms, 3.3). It gives up, with an infinite
/// error, wherever the bound would be awkward: balls take over there.
/// </summary>
internal readonly struct RunningError : IArithmetic<Bounded>
{
    private const double Unit = 1.1102230246251565e-16;

    // The system's elementary functions are right to within two units in the last place.
    private const double FunctionUnit = 4 * Unit;

    public Bounded Constant(FormulaGraph graph, Step step)
    {
        double value = graph.Rounded(step);
        bool isExact = step.Operation == Operation.Number && graph.Numbers[step.Left].Value is { IsInteger: true, Bits: <= 53 };
        return new Bounded(value, isExact ? 0 : (Unit * Math.Abs(value)) + double.Epsilon);
    }

    public Bounded Apply(Operation operation, Bounded left, Bounded right)
    {
        (double a, double da, double b, double db) = (left.Value, left.Error, right.Value, right.Error);
        double value = RealArithmetic.Compute(operation, a, b), size = Math.Abs(value);
        double tiny = size < 1e-290 && (a != 0 || da != 0) ? 1e-305 : 0;
        double error = operation switch
        {
            Operation.Negate or Operation.Abs => da,
            Operation.Add or Operation.Subtract => da + db + (Unit * size),
            Operation.Multiply => ((Math.Abs(a) + da) * db) + (Math.Abs(b) * da) + (Unit * size) + tiny,
            Operation.Divide when db < Math.Abs(b) / 2 => ((da + (size * db)) / (Math.Abs(b) - db)) + (Unit * size) + tiny,
            Operation.Sqrt when da < a => (da / (value + Math.Sqrt(a - da))) + (Unit * size),
            Operation.Exp when da < 0.5 => (size * ((da * (1 + da)) + FunctionUnit)) + tiny,
            Operation.Ln when da < a / 2 => (da / (a - da)) + (FunctionUnit * size),
            Operation.Sin or Operation.Cos or Operation.Atan => da + (FunctionUnit * size) + tiny,
            Operation.Sinh or Operation.Cosh when da < 0.5 => (Math.Cosh(a) * da * (1 + da)) + (FunctionUnit * size) + tiny,
            Operation.Pow when da < a / 2 => PowerError(size, (Math.Abs(Math.Log(a)) * db) + ((Math.Abs(b) + db) * da / (a - da))) + tiny,
            Operation.Min or Operation.Max => da + db,
            Operation.Less or Operation.LessOrEqual or Operation.Equal when da + db == 0 || Math.Abs(a - b) > 2 * (da + db) => 0,
            _ => double.PositiveInfinity,
        };
        return new Bounded(value, double.IsFinite(value) ? error * (1 + (16 * Unit)) : double.PositiveInfinity);
    }

    public Bounded Select(Bounded condition, Bounded then, Bounded otherwise) =>
        condition.Error != 0 ? condition with { Error = double.PositiveInfinity } : condition.Value == 1 ? then : otherwise;

    public void Solve(ReadOnlySpan<Bounded> coefficients, Span<Bounded> roots) => roots.Fill(new Bounded(0, double.PositiveInfinity));

    private static double PowerError(double size, double logError) =>
        logError < 0.5 ? size * ((logError * (1 + logError)) + FunctionUnit) : double.PositiveInfinity;
}
