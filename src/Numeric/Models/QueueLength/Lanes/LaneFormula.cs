using System.Diagnostics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>A rational formula of the symbolic layer, compiled for lanes. On jets, that differentiates it.</summary>
internal sealed class LaneFormula(Expr formula, params Symbol[] inputs)
{
    private readonly FormulaGraph _graph = new([formula], inputs, []);

    public T At<T>(params ReadOnlySpan<T> values)
        where T : unmanaged, IMarks<T>
    {
        Span<T> steps = stackalloc T[_graph.Steps.Length];
        values.CopyTo(steps);
        _graph.Run(default(Arithmetic<T>), steps);
        return steps[_graph.Outputs[0]];
    }

    private readonly struct Arithmetic<T> : IArithmetic<T>
        where T : unmanaged, IMarks<T>
    {
        public T Constant(FormulaGraph graph, Step step) => T.From(graph.Rounded(step));

        public T Apply(Operation operation, T left, T right) => operation switch
        {
            Operation.Negate => left * -1,
            Operation.Add => left + right,
            Operation.Subtract => left - right,
            Operation.Multiply => left * right,
            Operation.Divide => left / right,
            _ => throw new UnreachableException(),
        };

        public T Select(T condition, T then, T otherwise) => throw new UnreachableException();

        public void Solve(ReadOnlySpan<T> coefficients, Span<T> roots) => throw new UnreachableException();
    }
}
