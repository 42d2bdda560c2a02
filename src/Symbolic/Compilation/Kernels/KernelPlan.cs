using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>One operation on blocks. An operand from 0 up is a register; one below 0 is the complement of a uniform's number.</summary>
internal sealed record BlockStep(Operation Operation, int Target, int Left, int Right, int Condition)
{
    public bool IsComplex { get; init; }

    /// <summary>Whether it is a real operation of a few instructions, which can be fused with its neighbours into one loop.</summary>
    public bool IsCheap { get; init; }

    /// <summary>Whether its value is read after its run of cheap steps has ended.</summary>
    public bool IsKept { get; init; }

    /// <summary>Whether its value is real but is read as a complex one, so that its imaginary parts must be cleared.</summary>
    public bool Widens { get; init; }
}

/// <summary>
/// The varying steps of a graph, over registers that each hold a block of points and are used again once dead, so that the work
/// stays in the nearest cache. The other steps give the uniforms: one value for all points.
/// </summary>
internal sealed class KernelPlan
{
    // For each uniform, its step; the complement of the step for its reciprocal.
    private readonly List<int> _uniformSteps = [];
    private readonly Dictionary<int, int> _uniformOfStep = [];
    private readonly int[] _registerOfStep;

    /// <param name="graph">The graph.</param>
    /// <param name="isChecked">Whether its last output is the condition that accepts the others.</param>
    /// <param name="rescue">Does the points that the blocks cannot.</param>
    public KernelPlan(FormulaGraph graph, bool isChecked, IPointwise rescue)
    {
        (Graph, Rescue, RegisterCount, _registerOfStep) = (graph, rescue, graph.Signature.VaryingCount, new int[graph.Steps.Length]);
        var schedule = new Schedule(graph, Stage.Varying);
        List<BlockStep> steps = [];
        List<int> free = [];
        for (int i = 0; i < VaryingCount; i++)
        {
            _registerOfStep[i] = i;
        }

        foreach (int index in schedule.Order)
        {
            Step step = schedule.Steps[index];
            IsPointwise |= step.Operation == Operation.Root;
            _registerOfStep[index] = free.Count > 0 ? free[^1] : RegisterCount++;
            free.Remove(_registerOfStep[index]);
            steps.Add(Lower(step, _registerOfStep[index]) with
            {
                IsComplex = graph.Kinds[index] == ValueKind.Complex,
                IsCheap = schedule.IsCheap(index),
                IsKept = schedule.IsKept[index],
                Widens = schedule.Widens[index],
            });
            foreach (int operand in step.Operands)
            {
                if (schedule.LastReader[operand] == index && operand >= VaryingCount && graph.Stages[operand] == Stage.Varying &&
                    !free.Contains(_registerOfStep[operand]))
                {
                    free.Add(_registerOfStep[operand]);
                }
            }
        }

        Steps = [.. steps];
        Outputs = Array.ConvertAll(isChecked ? graph.Outputs[..^1] : graph.Outputs, Operand);
        Accepted = isChecked ? Operand(graph.Outputs[^1]) : null;
        Parts = graph.HasComplexSteps || graph.Signature.IsComplex ? 2 : 1;
    }

    public FormulaGraph Graph { get; }

    public IPointwise Rescue { get; }

    /// <summary>The count of varying inputs, which stay in the first registers throughout.</summary>
    public int VaryingCount => Graph.Signature.VaryingCount;

    public int RegisterCount { get; }

    public int UniformCount => _uniformSteps.Count;

    /// <summary>The doubles that a point takes in a register: 2 if any step is complex, else 1.</summary>
    public int Parts { get; }

    public int BlockPoints => (RegisterCount * Parts <= 32 ? 256 : 128) / Parts;

    public BlockStep[] Steps { get; }

    public int[] Outputs { get; }

    /// <summary>The operand that says which points are accepted, if the graph has one.</summary>
    public int? Accepted { get; }

    /// <summary>Whether every point needs a polynomial's roots, which have no vector form.</summary>
    public bool IsPointwise { get; }

    /// <summary>The loops that have been generated for the plan's runs of cheap steps.</summary>
    public FusedLoops Loops => field ??= new FusedLoops(this);

    /// <summary>The uniforms for these parameters, followed by the parameters.</summary>
    /// <exception cref="InvalidInputException">The count of values is not that of the parameters.</exception>
    public Complex[] Hoist(ReadOnlySpan<Complex> parameters)
    {
        if (parameters.Length != Graph.InputCount - VaryingCount)
        {
            throw new InvalidInputException(
                $"The kernel has {Graph.InputCount - VaryingCount} parameters, but was given {parameters.Length} values.");
        }

        int count = Graph.Steps.Length;
        Span<Complex> values = count <= 512 ? stackalloc Complex[count] : new Complex[count];
        parameters.CopyTo(values[VaryingCount..]);
        if (Graph.HasComplexSteps)
        {
            Graph.Run(default(ComplexArithmetic), values, Stage.Parameter);
        }
        else
        {
            RunReal(values);
        }

        var hoisted = new Complex[UniformCount + parameters.Length];
        for (int i = 0; i < UniformCount; i++)
        {
            int step = _uniformSteps[i];
            hoisted[i] = step < 0 ? 1 / values[~step]
                : Graph.Steps[step].IsCondition || step == Graph.Outputs[^1] && Accepted is not null ? Mask(values[step] == 1)
                : values[step];
        }

        parameters.CopyTo(hoisted.AsSpan(UniformCount));
        return hoisted;
    }

    public Complex[] Hoist(ReadOnlySpan<double> parameters)
    {
        Span<Complex> values = parameters.Length <= 64 ? stackalloc Complex[parameters.Length] : new Complex[parameters.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = parameters[i];
        }

        return Hoist(values);
    }

    private static double Mask(bool holds) => BitConverter.Int64BitsToDouble(holds ? -1 : 0);

    /// <summary>In a real graph, a root of a negative number must be NaN.</summary>
    private void RunReal(Span<Complex> values)
    {
        Span<double> reals = values.Length <= 512 ? stackalloc double[values.Length] : new double[values.Length];
        for (int i = 0; i < Graph.InputCount; i++)
        {
            reals[i] = values[i].Real;
        }

        Graph.Run(default(RealArithmetic), reals, Stage.Parameter);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = reals[i];
        }
    }

    private BlockStep Lower(Step step, int target) => step.Operation switch
    {
        Operation.Root => new(step.Operation, target, 0, 0, 0),
        Operation.Divide when Graph.Stages[step.Right] != Stage.Varying =>
            new(Operation.Multiply, target, Operand(step.Left), Uniform(~step.Right), 0),
        Operation.Size when Graph.Kinds[step.Left] != ValueKind.Complex => new(Operation.Abs, target, Operand(step.Left), 0, 0),
        _ => new(step.Operation, target, Operand(step.Left), Operand(step.Right), step.Arity == 3 ? Operand(step.Condition) : 0),
    };

    private int Operand(int step) => Graph.Stages[step] == Stage.Varying ? _registerOfStep[step] : Uniform(step);

    private int Uniform(int step)
    {
        if (_uniformOfStep.TryAdd(step, _uniformSteps.Count))
        {
            _uniformSteps.Add(step);
        }

        return ~_uniformOfStep[step];
    }
}
