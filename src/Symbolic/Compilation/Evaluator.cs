using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Evaluates several formulas of any number of inputs at one point, computing their shared parts once, and can bound the error of each.
/// It keeps the digits and the domain that <see cref="FormulaCompiler"/> describes. It is immutable and safe across threads.
/// </summary>
public sealed class Evaluator
{
    private const int StackValues = 128;

    private readonly Expr[] _outputs;
    private readonly Symbol[] _inputs;

    // Each is prepared at its first use: real or complex, and without errors or with them.
    private readonly Cascade?[] _cascades = new Cascade?[4];

    /// <summary>Prepares <paramref name="outputs"/> as functions of <paramref name="inputs"/>.</summary>
    /// <exception cref="InvalidInputException">A formula has a symbol that is no input, or an input is listed twice.</exception>
    public Evaluator(IReadOnlyList<Expr> outputs, IReadOnlyList<Symbol> inputs)
    {
        _ = new FormulaGraph(outputs, inputs, []);
        (_outputs, _inputs) = ([.. outputs], [.. inputs]);
    }

    /// <summary>Writes each formula's value at the real point <paramref name="inputs"/>.</summary>
    /// <exception cref="InvalidInputException">A span's length is not the count of inputs or outputs.</exception>
    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs) =>
        Evaluate<double, RealArithmetic>(inputs, outputs, [], withErrors: false);

    /// <summary>Writes each formula's value at the complex point <paramref name="inputs"/>.</summary>
    /// <exception cref="InvalidInputException">A span's length is not the count of inputs or outputs.</exception>
    public void Evaluate(ReadOnlySpan<Complex> inputs, Span<Complex> outputs) =>
        Evaluate<Complex, ComplexArithmetic>(inputs, outputs, [], withErrors: false);

    /// <summary>
    /// Writes each formula's value at a real point, and a bound on its error. The inputs are taken as exact, so a bound is at most 10⁻¹³
    /// of its value however sensitive the formula is. It is NaN where the value is.
    /// </summary>
    /// <exception cref="InvalidInputException">A span's length is not the count of inputs or outputs.</exception>
    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs, Span<double> errors) =>
        Evaluate<double, RealArithmetic>(inputs, outputs, errors, withErrors: true);

    /// <summary>The same at a complex point. A bound is on the modulus of the error.</summary>
    /// <exception cref="InvalidInputException">A span's length is not the count of inputs or outputs.</exception>
    public void Evaluate(ReadOnlySpan<Complex> inputs, Span<Complex> outputs, Span<double> errors) =>
        Evaluate<Complex, ComplexArithmetic>(inputs, outputs, errors, withErrors: true);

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

    private void Evaluate<T, TArithmetic>(ReadOnlySpan<T> point, Span<T> values, Span<double> errors, bool withErrors)
        where TArithmetic : IFloatingArithmetic<T>
    {
        if (point.Length != _inputs.Length || values.Length != _outputs.Length || (withErrors && errors.Length != _outputs.Length))
        {
            throw new InvalidInputException(
                $"The evaluator has {_inputs.Length} inputs and {_outputs.Length} outputs, but was given {point.Length} and {values.Length}"
                + (withErrors ? $", with {errors.Length} errors." : "."));
        }

        bool isComplex = typeof(T) == typeof(Complex);
        Cascade cascade = _cascades[(isComplex ? 2 : 0) + (withErrors ? 1 : 0)] ??=
            new Cascade(_outputs, isComplex ? Signature.OfComplex(_inputs, []) : Signature.OfReal(_inputs, []), withErrors);
        int count = point.Length + values.Length + errors.Length;
        Span<Complex> space = count <= StackValues ? stackalloc Complex[count] : new Complex[count];
        for (int i = 0; i < point.Length; i++)
        {
            space[i] = TArithmetic.Round(point[i]);
        }

        Span<Complex> results = space[point.Length..];
        cascade.Evaluate(space[..point.Length], results);
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = TArithmetic.From(results[k]);
        }

        for (int k = 0; k < errors.Length; k++)
        {
            errors[k] = results[values.Length + k].Real;
        }
    }
}
