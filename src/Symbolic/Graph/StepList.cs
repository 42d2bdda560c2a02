namespace PsSymbolic.Symbolic;

/// <summary>
/// The steps of a graph while it is made. It starts with the inputs, and a step that is there already is not added again.
/// </summary>
internal sealed class StepList
{
    public const int Limit = 1_000_000;

    private readonly Dictionary<Step, int> _places = [];
    private readonly Dictionary<Expr, int> _numberPlaces = [];
    private readonly List<int> _stages = [], _kinds = [];
    private Dictionary<long, int>? _literalPlaces;

    public StepList(Signature signature)
    {
        Signature = signature;
        for (int i = 0; i < signature.Inputs.Length; i++)
        {
            bool isComplex = Array.IndexOf(signature.ComplexInputs, signature.Inputs[i]) >= 0;
            Stage stage = i < signature.VaryingCount ? Stage.Varying : Stage.Parameter;
            Append(new Step(Operation.Input, i), (int)stage, (int)(isComplex ? ValueKind.Complex : ValueKind.Real));
        }
    }

    public Signature Signature { get; }

    public List<Step> Steps { get; } = [];

    public List<Number> Numbers { get; } = [];

    public List<double> Literals { get; } = [];

    public List<int[]> Polynomials { get; } = [];

    public Dictionary<int, Symbol> Names { get; } = [];

    public static LimitExceededException TooLarge() => new($"The formula is past the limit of {Limit} operations.");

    public Stage StageOf(int step) => (Stage)_stages[step];

    public ValueKind KindOf(int step) => (ValueKind)_kinds[step];

    public FormulaGraph ToGraph(int[] outputs) => new FormulaGraph(this, outputs).Keep(outputs);

    public int Number(Number number)
    {
        if (_numberPlaces.TryAdd(number, Numbers.Count))
        {
            Numbers.Add(number);
        }

        return Emit(new Step(Operation.Number, _numberPlaces[number]));
    }

    public int Literal(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        if ((_literalPlaces ??= []).TryAdd(bits, Literals.Count))
        {
            Literals.Add(value);
        }

        return Emit(new Step(Operation.Literal, _literalPlaces[bits]));
    }

    /// <summary>One root of a polynomial. All its roots must be added together, in order.</summary>
    public int Root(int[] polynomial, int number)
    {
        int index = Polynomials.FindIndex(known => known.AsSpan().SequenceEqual(polynomial));
        if (index < 0)
        {
            index = Polynomials.Count;
            Polynomials.Add(polynomial);
        }

        // A root that no term reads is still found with the others.
        for (int k = 0; k < polynomial.Length - 1; k++)
        {
            Emit(new Step(Operation.Root, index, k));
        }

        return _places[new Step(Operation.Root, index, number)];
    }

    /// <summary>Adds a step of another graph, whose operands are found here by <paramref name="placeOf"/>.</summary>
    public int Copy(FormulaGraph graph, int index, Converter<int, int> placeOf)
    {
        Step step = graph.Steps[index];
        int place = step.Operation switch
        {
            Operation.Number => Number(graph.Numbers[step.Left]),
            Operation.Literal => Literal(graph.Literals[step.Left]),
            Operation.Root => Root(Array.ConvertAll(graph.Polynomials[step.Left], placeOf), step.Right),
            _ when step.Arity == 0 => Emit(step),
            _ => Emit(new Step(step.Operation, placeOf(step.Left), placeOf(step.Right), step.Arity == 3 ? placeOf(step.Condition) : 0)),
        };
        if (graph.Names.TryGetValue(index, out Symbol? name))
        {
            Names.TryAdd(place, name);
        }

        return place;
    }

    public int Emit(Operation operation, int operand) => Emit(operation, operand, operand);

    public int Emit(Operation operation, int left, int right) =>
        Emit(operation is Operation.Add or Operation.Multiply && left > right ? new(operation, right, left) : new(operation, left, right));

    public int Select(int condition, int then, int otherwise) =>
        then == otherwise ? then : Emit(new Step(Operation.Select, then, otherwise, condition));

    public int Emit(Step step)
    {
        if (_places.TryGetValue(step, out int place))
        {
            return place;
        }

        int stage = (int)Stage.Constant, kind = (int)ValueKind.Plain;
        foreach (int operand in step.Operation == Operation.Root ? Polynomials[step.Left] : step.Operands)
        {
            (stage, kind) = (Math.Max(stage, _stages[operand]), Math.Max(kind, _kinds[operand]));
        }

        return Append(step, stage, step.Operation switch
        {
            Operation.Root => (int)ValueKind.Complex,
            Operation.Sqrt or Operation.Ln or Operation.Pow when kind != (int)ValueKind.Plain && Signature.PassesThroughComplex =>
                (int)ValueKind.Complex,
            Operation.Number or Operation.Pi or Operation.Infinity => (int)ValueKind.Real,
            Operation.Abs or Operation.RealPart or Operation.ImaginaryPart => Math.Min(kind, (int)ValueKind.Real),
            _ => step.IsCondition || step.Operation == Operation.Size ? (int)ValueKind.Plain : kind,
        });
    }

    private int Append(Step step, int stage, int kind)
    {
        if (Steps.Count == Limit)
        {
            throw TooLarge();
        }

        Steps.Add(step);
        _stages.Add(stage);
        _kinds.Add(kind);
        return _places[step] = Steps.Count - 1;
    }
}
