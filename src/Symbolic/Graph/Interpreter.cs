using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>Gives the values of some formulas at one point.</summary>
internal interface IPointwise
{
    void Evaluate(ReadOnlySpan<Complex> inputs, Span<Complex> outputs);
}

/// <summary>
/// Runs a graph step by step in plain doubles, with no regard to cancellation or domains. It is for formulas that are arranged to be
/// stable, in engines that account for round-off themselves. It is safe across threads, and allocates nothing per call.
/// </summary>
internal sealed class Interpreter(FormulaGraph graph) : IPointwise
{
    private const int StackSteps = 512;

    public Interpreter(IReadOnlyList<Expr> outputs, IReadOnlyList<Symbol> inputs)
        : this(new FormulaGraph(outputs, inputs, []))
    {
    }

    /// <summary>Where a formula has no value, or no real one on the way, the result is NaN.</summary>
    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs) => Evaluate<double, RealArithmetic>(inputs, outputs);

    public void Evaluate(ReadOnlySpan<Complex> inputs, Span<Complex> outputs) => Evaluate<Complex, ComplexArithmetic>(inputs, outputs);

    /// <summary>The value of the only formula.</summary>
    public double At(params ReadOnlySpan<double> inputs)
    {
        double value = 0;
        Evaluate(inputs, new Span<double>(ref value));
        return value;
    }

    /// <summary>The value of the only formula.</summary>
    public Complex At(params ReadOnlySpan<Complex> inputs)
    {
        Complex value = 0;
        Evaluate(inputs, new Span<Complex>(ref value));
        return value;
    }

    [SkipLocalsInit]
    public void Evaluate<T, TArithmetic>(ReadOnlySpan<T> inputs, Span<T> outputs)
        where T : unmanaged
        where TArithmetic : struct, IArithmetic<T>
    {
        int count = graph.Steps.Length;
        T[]? rented = count > StackSteps ? ArrayPool<T>.Shared.Rent(count) : null;
        Span<T> values = rented is null ? stackalloc T[count] : rented;
        inputs.CopyTo(values);
        graph.Run(default(TArithmetic), values);
        for (int i = 0; i < outputs.Length; i++)
        {
            outputs[i] = values[graph.Outputs[i]];
        }

        if (rented is not null)
        {
            ArrayPool<T>.Shared.Return(rented);
        }
    }
}
