using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Evaluates several formulas of any number of inputs at one point, computing their shared parts once. It generates no code, so it
/// is ready at once. It is immutable, safe across threads, and allocates nothing per call.
/// </summary>
/// <remarks>Arithmetic is that of <see cref="double"/>: where a formula has no value, or no real one, the result is NaN.</remarks>
public sealed class Evaluator
{
    private const int StackSteps = 512;

    private readonly FormulaGraph graph;

    /// <summary>Prepares <paramref name="outputs"/> as functions of <paramref name="inputs"/>.</summary>
    /// <exception cref="InvalidInputException">A formula has a symbol that is no input, or an input is listed twice.</exception>
    public Evaluator(IReadOnlyList<Expr> outputs, IReadOnlyList<Symbol> inputs)
        : this(new FormulaGraph(outputs, inputs, []))
    {
    }

    internal Evaluator(FormulaGraph graph) => this.graph = graph;

    /// <summary>Writes each formula's value at the real point <paramref name="inputs"/>.</summary>
    /// <exception cref="InvalidInputException">A span's length is not the count of inputs or outputs.</exception>
    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        if (graph.HasRoots)
        {
            EvaluateThroughComplex(inputs, outputs);
        }
        else
        {
            Evaluate<double, RealArithmetic>(inputs, outputs);
        }
    }

    /// <summary>Writes each formula's value at the complex point <paramref name="inputs"/>.</summary>
    /// <exception cref="InvalidInputException">A span's length is not the count of inputs or outputs.</exception>
    public void Evaluate(ReadOnlySpan<Complex> inputs, Span<Complex> outputs) => Evaluate<Complex, ComplexArithmetic>(inputs, outputs);

    /// <summary>The value of the only formula.</summary>
    internal double At(params ReadOnlySpan<double> inputs)
    {
        double value = 0;
        Evaluate(inputs, new Span<double>(ref value));
        return value;
    }

    /// <summary>The value of the only formula.</summary>
    internal Complex At(params ReadOnlySpan<Complex> inputs)
    {
        Complex value = 0;
        Evaluate(inputs, new Span<Complex>(ref value));
        return value;
    }

    [SkipLocalsInit]
    private void Evaluate<T, TArithmetic>(ReadOnlySpan<T> inputs, Span<T> outputs)
        where T : unmanaged
        where TArithmetic : struct, IArithmetic<T>
    {
        Check(inputs.Length, outputs.Length);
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

    private void EvaluateThroughComplex(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        Check(inputs.Length, outputs.Length);
        Complex[] values = ArrayPool<Complex>.Shared.Rent(graph.Steps.Length);
        for (int i = 0; i < inputs.Length; i++)
        {
            values[i] = inputs[i];
        }

        graph.Run<Complex, ComplexArithmetic>(default, values);
        double largest = 0;
        foreach (Complex value in values.AsSpan(0, graph.Steps.Length))
        {
            largest = Complex.IsFinite(value) ? Math.Max(largest, Math.Abs(value.Imaginary)) : largest;
        }

        // Conjugate terms leave an imaginary part of the order of their round-off; a larger one is no accident.
        for (int i = 0; i < outputs.Length; i++)
        {
            Complex value = values[graph.Outputs[i]];
            outputs[i] = Math.Abs(value.Imaginary) <= 1e-7 * Math.Max(largest, Math.Abs(value.Real)) ? value.Real : double.NaN;
        }

        ArrayPool<Complex>.Shared.Return(values);
    }

    private void Check(int inputs, int outputs)
    {
        if (inputs != graph.InputCount || outputs != graph.Outputs.Length)
        {
            throw new InvalidInputException(
                $"The evaluator has {graph.InputCount} inputs and {graph.Outputs.Length} outputs, but was given {inputs} and {outputs}.");
        }
    }
}
