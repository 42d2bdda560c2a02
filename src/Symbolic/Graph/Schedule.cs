namespace PsSymbolic.Symbolic;

/// <summary>
/// The order in which generated code does a graph's steps. Cheap real steps come as late as they can, so that they fall into few
/// and long runs, and a real product that only a sum reads is joined to it.
/// </summary>
internal sealed class Schedule
{
    private readonly FormulaGraph _graph;

    /// <param name="graph">The graph.</param>
    /// <param name="first">The steps of earlier stages are left out.</param>
    /// <param name="mayJoin">Whether a sum may be rounded together with its product.</param>
    /// <param name="isInOrder">Whether cheap steps keep their places instead, to fill the waits of a long chain of costly ones.</param>
    public Schedule(FormulaGraph graph, Stage first, Predicate<int>? mayJoin = null, bool isInOrder = false)
    {
        int count = graph.Steps.Length;
        (_graph, Steps, LastReader, IsKept, Widens) = (graph, [.. graph.Steps], new int[count], new bool[count], new bool[count]);
        bool[] isJoined = JoinProducts(mayJoin);

        // A cheap step waits for the first costly step that needs it, or else for the end.
        int[] due = new int[count];
        Array.Fill(due, count);
        var waiting = new List<int>?[count + 1];
        for (int i = count - 1; i >= graph.InputCount; i--)
        {
            if (graph.Stages[i] >= first && !isJoined[i])
            {
                due[i] = IsCheap(i) && !isInOrder ? due[i] : i;
                (waiting[due[i]] ??= []).Add(i);
                foreach (int operand in Steps[i].Operands)
                {
                    due[operand] = Math.Min(due[operand], due[i]);
                }
            }
        }

        foreach (List<int>? run in waiting)
        {
            for (int k = (run?.Count ?? 0) - 1; k >= 0; k--)
            {
                Order.Add(run![k]);
                foreach (int operand in Steps[run[k]].Operands)
                {
                    LastReader[operand] = run[k];
                    IsKept[operand] |= !IsCheap(run[k]) || due[operand] != due[run[k]];
                    Widens[operand] |= graph.Kinds[run[k]] == ValueKind.Complex && graph.Kinds[operand] == ValueKind.Real;
                }
            }
        }

        foreach (int output in graph.Outputs)
        {
            (LastReader[output], IsKept[output]) = (-1, true);
            Widens[output] |= graph.Signature.IsComplex && graph.Kinds[output] == ValueKind.Real;
        }
    }

    /// <summary>The graph's steps, with the joined products in their sums.</summary>
    public Step[] Steps { get; }

    public List<int> Order { get; } = [];

    /// <summary>For each step, the last that reads it; −1 for an output.</summary>
    public int[] LastReader { get; }

    public bool[] IsKept { get; }

    public bool[] Widens { get; }

    public bool IsCheap(int step) => _graph.Kinds[step] != ValueKind.Complex && Steps[step].Operation switch
    {
        Operation.Abs => _graph.Kinds[Steps[step].Left] != ValueKind.Complex,
        Operation.Negate or Operation.Sqrt or (>= Operation.Size and <= Operation.Divide) or Operation.Least
            or >= Operation.Less => true,
        _ => false,
    };

    private bool[] JoinProducts(Predicate<int>? mayJoin)
    {
        int[] uses = _graph.Uses(_graph.Outputs);
        bool[] isJoined = new bool[uses.Length];
        bool IsLoneProduct(int step) =>
            Steps[step].Operation == Operation.Multiply && uses[step] == 1 && _graph.Stages[step] == Stage.Varying;
        for (int i = 0; i < uses.Length; i++)
        {
            (Operation operation, int left, int right, _) = Steps[i];
            if (operation is Operation.Add or Operation.Subtract && IsCheap(i) && (IsLoneProduct(left) || IsLoneProduct(right)) &&
                mayJoin?.Invoke(i) != false)
            {
                (int product, int other) = IsLoneProduct(right) ? (right, left) : (left, right);
                Operation joined = operation == Operation.Add ? Operation.MultiplyAdd
                    : product == left ? Operation.MultiplySubtract
                    : Operation.SubtractProduct;
                (Steps[i], isJoined[product]) = (Steps[product] with { Operation = joined, Condition = other }, true);
            }
        }

        return isJoined;
    }
}
