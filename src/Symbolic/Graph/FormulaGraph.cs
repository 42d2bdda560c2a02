using System.Numerics;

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

/// <summary>Numbers of a fixed precision, which convert to and from doubles.</summary>
internal interface IFloatingArithmetic<T> : IArithmetic<T>
{
    static abstract T From(Complex value);

    static abstract Complex Round(T value);
}

/// <summary>
/// Formulas as a list of steps in which nothing is computed twice, and the parts free of the varying inputs are steps of their own.
/// Every back end reads this: interpreters, delegates, batch kernels and source text.
/// </summary>
internal sealed class FormulaGraph
{
    /// <summary>The formulas as they are written, of inputs that may all be complex.</summary>
    /// <param name="outputs">The formulas.</param>
    /// <param name="varying">The inputs that change from point to point.</param>
    /// <param name="parameters">The inputs that change seldom, numbered after the varying ones.</param>
    public FormulaGraph(IReadOnlyList<Expr> outputs, IReadOnlyList<Symbol> varying, IReadOnlyList<Symbol> parameters)
        : this(Build(outputs, Signature.OfComplex(varying, parameters), out int[] places), places)
    {
    }

    /// <summary>All steps of a list. <see cref="StepList.ToGraph"/> leaves out those that no output needs.</summary>
    public FormulaGraph(StepList list, int[] outputs)
    {
        (Signature, Outputs, Names) = (list.Signature, outputs, list.Names);
        (Steps, Numbers, Literals, Polynomials) = ([.. list.Steps], [.. list.Numbers], [.. list.Literals], [.. list.Polynomials]);
        (Stages, Kinds, RoundedNumbers) = (new Stage[Steps.Length], new ValueKind[Steps.Length], new double[Numbers.Length]);
        for (int i = 0; i < Steps.Length; i++)
        {
            (Stages[i], Kinds[i]) = (list.StageOf(i), list.KindOf(i));
            HasComplexSteps |= Kinds[i] == ValueKind.Complex;
        }

        for (int i = 0; i < Numbers.Length; i++)
        {
            RoundedNumbers[i] = Numbers[i].Value.ToDouble();
        }
    }

    public Signature Signature { get; }

    /// <summary>The steps, each after its operands. The first are the inputs, in order.</summary>
    public Step[] Steps { get; }

    public Stage[] Stages { get; }

    public ValueKind[] Kinds { get; }

    public bool HasComplexSteps { get; }

    /// <summary>The abbreviations that some steps stand for.</summary>
    public IReadOnlyDictionary<int, Symbol> Names { get; }

    public int InputCount => Signature.Inputs.Length;

    /// <summary>The step that holds each formula's value.</summary>
    public int[] Outputs { get; }

    public Number[] Numbers { get; }

    public double[] RoundedNumbers { get; }

    public double[] Literals { get; }

    /// <summary>For each root sum, the steps that hold its polynomial's coefficients, ascending.</summary>
    public int[][] Polynomials { get; }

    /// <summary>Whether real inputs lead through complex values even where the result is real.</summary>
    public bool HasRoots => Polynomials.Length > 0;

    public double Rounded(Step constant) => constant.Operation switch
    {
        Operation.Number => RoundedNumbers[constant.Left],
        Operation.Pi => Math.PI,
        Operation.Literal => Literals[constant.Left],
        _ => double.PositiveInfinity,
    };

    /// <summary>The steps that a step reads: for a root, its polynomial's coefficients.</summary>
    public int[] Sources(Step step) => step.Operation == Operation.Root ? Polynomials[step.Left] : step.Operands;

    /// <summary>For each step, how many others use it on the way to <paramref name="outputs"/>, which count as a use each.</summary>
    public int[] Uses(ReadOnlySpan<int> outputs)
    {
        int[] uses = new int[Steps.Length];
        foreach (int output in outputs)
        {
            uses[output]++;
        }

        for (int i = uses.Length - 1; i >= 0; i--)
        {
            foreach (int source in uses[i] > 0 ? Sources(Steps[i]) : [])
            {
                uses[source]++;
            }
        }

        return uses;
    }

    /// <summary>For each step, whether <paramref name="outputs"/> need it whichever way the conditions go.</summary>
    public bool[] Certain(ReadOnlySpan<int> outputs)
    {
        bool[] isCertain = new bool[Steps.Length];
        foreach (int output in outputs)
        {
            isCertain[output] = true;
        }

        for (int i = Steps.Length - 1; i >= 0; i--)
        {
            foreach (int source in !isCertain[i] ? [] : Steps[i].Operation == Operation.Select ? [Steps[i].Condition] : Sources(Steps[i]))
            {
                isCertain[source] = true;
            }
        }

        return isCertain;
    }

    /// <summary>A graph of these outputs, with only the steps that they need.</summary>
    public FormulaGraph Keep(int[] outputs)
    {
        var list = new StepList(Signature);
        int[] uses = Uses(outputs), places = new int[Steps.Length];
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = uses[i] > 0 || Steps[i].Operation == Operation.Input ? list.Copy(this, i, source => places[source]) : -1;
        }

        return new FormulaGraph(list, Array.ConvertAll(outputs, output => places[output]));
    }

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

    private static StepList Build(IReadOnlyList<Expr> outputs, Signature signature, out int[] places)
    {
        var builder = new GraphBuilder(signature);
        places = new int[outputs.Count];
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = builder.Add(outputs[i]);
        }

        return builder.List;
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
