using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>One operation on blocks. An operand from 0 up is a register; one below 0 is the complement of a uniform's number.</summary>
internal sealed record BlockStep(Operation Operation, int Target, int Left, int Right, int Condition);

/// <summary>
/// The varying steps of a graph, over registers that each hold a block of points and are used again once dead, so that the work
/// stays in the nearest cache. The other steps give the uniforms: one value for all points.
/// </summary>
internal sealed class KernelPlan
{
    // For each uniform, its step; the complement of the step for its reciprocal.
    private readonly List<int> uniformSteps = [];
    private readonly Dictionary<int, int> uniformOfStep = [];
    private readonly int[] registerOfStep;

    public KernelPlan(FormulaGraph graph, int varyingCount)
    {
        (Graph, VaryingCount, RegisterCount) = (graph, varyingCount, varyingCount);
        Evaluator = new Evaluator(graph);
        registerOfStep = new int[graph.Steps.Length];
        int[] lastUse = LastUses();
        List<BlockStep> steps = [];
        List<int> free = [];
        for (int i = 0; i < graph.Steps.Length; i++)
        {
            Step step = graph.Steps[i];
            if (i < varyingCount)
            {
                registerOfStep[i] = i;
            }
            else if (graph.Stages[i] == Stage.Varying)
            {
                IsPointwise |= step.Operation == Operation.Root;
                registerOfStep[i] = free.Count > 0 ? free[^1] : RegisterCount++;
                free.Remove(registerOfStep[i]);
                steps.Add(Lower(step, registerOfStep[i]));
                foreach (int operand in step.Operands)
                {
                    if (lastUse[operand] == i && operand >= varyingCount && graph.Stages[operand] == Stage.Varying)
                    {
                        free.Add(registerOfStep[operand]);
                        lastUse[operand] = -1;
                    }
                }
            }
        }

        Steps = [.. steps];
        Outputs = Array.ConvertAll(graph.Outputs, Operand);
    }

    public FormulaGraph Graph { get; }

    /// <summary>Does the points that the blocks cannot.</summary>
    public Evaluator Evaluator { get; }

    /// <summary>The count of varying inputs, which stay in the first registers throughout.</summary>
    public int VaryingCount { get; }

    public int RegisterCount { get; }

    public int UniformCount => uniformSteps.Count;

    public BlockStep[] Steps { get; }

    public int[] Outputs { get; }

    /// <summary>Whether every point needs a polynomial's roots, which have no vector form.</summary>
    public bool IsPointwise { get; }

    /// <summary>The uniforms for these parameters, followed by the parameters.</summary>
    public Complex[] Hoist(ReadOnlySpan<Complex> parameters)
    {
        int count = Graph.Steps.Length;
        Span<Complex> values = count <= 512 ? stackalloc Complex[count] : new Complex[count];
        parameters.CopyTo(values[VaryingCount..]);
        Graph.Run(default(ComplexArithmetic), values, Stage.Parameter);
        var hoisted = new Complex[UniformCount + parameters.Length];
        for (int i = 0; i < UniformCount; i++)
        {
            hoisted[i] = uniformSteps[i] >= 0 ? values[uniformSteps[i]] : 1 / values[~uniformSteps[i]];
        }

        parameters.CopyTo(hoisted.AsSpan(UniformCount));
        return hoisted;
    }

    private int[] LastUses()
    {
        int[] lastUse = new int[Graph.Steps.Length];
        for (int i = 0; i < lastUse.Length; i++)
        {
            foreach (int operand in Graph.Steps[i].Operands)
            {
                lastUse[operand] = i;
            }
        }

        foreach (int output in Graph.Outputs)
        {
            lastUse[output] = -1;
        }

        return lastUse;
    }

    private BlockStep Lower(Step step, int target) => step.Operation switch
    {
        Operation.Root => new(step.Operation, target, 0, 0, 0),
        Operation.Divide when Graph.Stages[step.Right] != Stage.Varying =>
            new(Operation.Multiply, target, Operand(step.Left), Uniform(~step.Right), 0),
        _ => new(step.Operation, target, Operand(step.Left), Operand(step.Right), step.Arity == 3 ? Operand(step.Condition) : 0),
    };

    private int Operand(int step) => Graph.Stages[step] == Stage.Varying ? registerOfStep[step] : Uniform(step);

    private int Uniform(int step)
    {
        if (uniformOfStep.TryAdd(step, uniformSteps.Count))
        {
            uniformSteps.Add(step);
        }

        return ~uniformOfStep[step];
    }
}
