namespace PsSymbolic.Symbolic;

/// <summary>The numbers that a graph can be evaluated over. A value that does not exist is one of them, and throws nothing.</summary>
internal interface IArithmetic<T>
{
    /// <summary>The value of a step with no operand.</summary>
    T Constant(FormulaGraph graph, Step step);

    T Apply(Operation operation, T left, T right);

    T Select(T condition, T then, T otherwise);

    /// <summary>Finds all roots of the polynomial with these ascending coefficients.</summary>
    void Solve(ReadOnlySpan<T> coefficients, Span<T> roots);
}

/// <summary>
/// Formulas as a list of steps in which nothing is computed twice, and the parts free of the varying inputs are steps of their own.
/// Every back end reads this: interpreters, delegates, batch kernels and source text.
/// </summary>
internal sealed class FormulaGraph
{
    /// <param name="outputs">The formulas.</param>
    /// <param name="varying">The inputs that change from point to point.</param>
    /// <param name="parameters">The inputs that change seldom, numbered after the varying ones.</param>
    public FormulaGraph(IReadOnlyList<Expr> outputs, IReadOnlyList<Symbol> varying, IReadOnlyList<Symbol> parameters)
    {
        var builder = new GraphBuilder(varying, parameters);
        Outputs = new int[outputs.Count];
        for (int i = 0; i < Outputs.Length; i++)
        {
            Outputs[i] = builder.Add(outputs[i]);
        }

        Steps = [.. builder.Steps];
        Stages = builder.Stages();
        Numbers = [.. builder.Numbers];
        Polynomials = [.. builder.Polynomials];
        InputCount = varying.Count + parameters.Count;
        RoundedNumbers = new double[Numbers.Length];
        for (int i = 0; i < Numbers.Length; i++)
        {
            RoundedNumbers[i] = Numbers[i].Value.ToDouble();
        }
    }

    /// <summary>The steps, each after its operands. The first are the inputs, in order.</summary>
    public Step[] Steps { get; }

    public Stage[] Stages { get; }

    public int InputCount { get; }

    /// <summary>The step that holds each formula's value.</summary>
    public int[] Outputs { get; }

    public Number[] Numbers { get; }

    public double[] RoundedNumbers { get; }

    /// <summary>For each root sum, the steps that hold its polynomial's coefficients, ascending.</summary>
    public int[][] Polynomials { get; }

    /// <summary>Whether real inputs lead through complex values even where the result is real.</summary>
    public bool HasRoots => Polynomials.Length > 0;

    public double Rounded(Step constant) => constant.Operation switch
    {
        Operation.Number => RoundedNumbers[constant.Left],
        Operation.Pi => Math.PI,
        _ => double.PositiveInfinity,
    };

    /// <summary>Fills in <paramref name="values"/>, which starts with the inputs, for the steps up to the stage given.</summary>
    public void Run<T, TArithmetic>(TArithmetic arithmetic, Span<T> values, Stage last = Stage.Varying)
        where TArithmetic : IArithmetic<T>
    {
        Step[] steps = Steps;
        for (int i = InputCount; i < steps.Length; i++)
        {
            Step step = steps[i];
            if (Stages[i] > last)
            {
                continue;
            }

            if (step.Operation == Operation.Select)
            {
                values[i] = arithmetic.Select(values[step.Condition], values[step.Left], values[step.Right]);
            }
            else if (step.Operation > Operation.Root)
            {
                values[i] = arithmetic.Apply(step.Operation, values[step.Left], values[step.Right]);
            }
            else if (step.Operation != Operation.Root)
            {
                values[i] = arithmetic.Constant(this, step);
            }
            else if (step.Right == 0)
            {
                Solve(arithmetic, Polynomials[step.Left], values, i);
            }
        }
    }

    private static void Solve<T, TArithmetic>(TArithmetic arithmetic, int[] polynomial, Span<T> values, int firstRoot)
        where TArithmetic : IArithmetic<T>
    {
        T[] coefficients = System.Buffers.ArrayPool<T>.Shared.Rent(polynomial.Length);
        for (int k = 0; k < polynomial.Length; k++)
        {
            coefficients[k] = values[polynomial[k]];
        }

        arithmetic.Solve(coefficients.AsSpan(0, polynomial.Length), values.Slice(firstRoot, polynomial.Length - 1));
        System.Buffers.ArrayPool<T>.Shared.Return(coefficients, clearArray: true);
    }
}
