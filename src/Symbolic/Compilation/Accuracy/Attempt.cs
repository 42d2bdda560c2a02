using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PsSymbolic.Symbolic;

/// <summary>A graph whose outputs are some values, then a bound on the error of each, then the condition that accepts them.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="IsWide">Whether its bounds are for double-doubles.</param>
internal sealed record CheckedGraph(FormulaGraph Graph, bool IsWide)
{
    /// <summary>The graph without the bounds as outputs.</summary>
    public FormulaGraph WithoutErrors() => Graph.Keep([.. Graph.Outputs[..(Graph.Outputs.Length / 2)], Graph.Outputs[^1]]);
}

/// <summary>
/// Runs a <see cref="CheckedGraph"/> at one point. It interprets at first, and generates code once it has been called often, with the
/// same results. It is safe across threads.
/// </summary>
internal sealed class Attempt(CheckedGraph source, bool withErrors, bool tiers = true)
{
    private const int CallsInterpreted = 300;

    private readonly FormulaGraph _graph = withErrors ? source.Graph : source.WithoutErrors();
    private GeneratedAttempt? _generated;
    private int _calls;

    public int StepCount => _graph.Steps.Length;

    private Interpreter Interpreter => field ??= new Interpreter(_graph);

    /// <summary>Writes the values, then the errors if they were asked for, and says whether they are accepted.</summary>
    public bool Try(ReadOnlySpan<Complex> inputs, Span<Complex> results)
    {
        if (_generated is { } run)
        {
            return run(ref MemoryMarshal.GetReference(inputs), ref MemoryMarshal.GetReference(results));
        }

        if (RuntimeFeature.IsDynamicCodeSupported && tiers && _calls < CallsInterpreted && ++_calls == CallsInterpreted)
        {
            _generated = DelegateEmitter.EmitAttempt(_graph, source.IsWide);
        }

        return source.IsWide ? Interpret<WideComplex, WideArithmetic>(inputs, results)
            : _graph.HasComplexSteps ? Interpret<Complex, ComplexArithmetic>(inputs, results)
            : Interpret<double, RealArithmetic>(inputs, results);
    }

    private bool Interpret<T, TArithmetic>(ReadOnlySpan<Complex> inputs, Span<Complex> results)
        where T : unmanaged
        where TArithmetic : struct, IFloatingArithmetic<T>
    {
        int count = inputs.Length + _graph.Outputs.Length;
        Span<T> values = count <= 256 ? stackalloc T[count] : new T[count];
        for (int i = 0; i < inputs.Length; i++)
        {
            values[i] = TArithmetic.From(inputs[i]);
        }

        Interpreter.Evaluate<T, TArithmetic>(values[..inputs.Length], values[inputs.Length..]);
        for (int k = 0; k < _graph.Outputs.Length - 1; k++)
        {
            results[k] = TArithmetic.Round(values[inputs.Length + k]);
        }

        return TArithmetic.Round(values[^1]) == 1;
    }
}
