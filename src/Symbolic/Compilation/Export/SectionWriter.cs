namespace PsSymbolic.Symbolic;

/// <summary>
/// Writes a graph whose last output is a test. A step that is shared, has a name, or would make a line long becomes a local variable:
/// t for a value, and e for a part of an error bound.
/// </summary>
internal sealed class SectionWriter(Dialect dialect, FormulaGraph graph, Parameter[] parameters, HashSet<string> taken)
{
    private const int LongestInline = 60, LongestTest = 90;

    private readonly Code[] _codes = new Code[graph.Steps.Length];
    private readonly List<string> _statements = [];
    private readonly System.Numerics.Complex[] _constants = new System.Numerics.Complex[graph.Steps.Length];
    private int _values, _errors;

    private enum Binding
    {
        Or,
        And,
        Sum,
        Product,
        Atom,
    }

    /// <summary>The section, or null if its test can never pass.</summary>
    public Section? Write(string comment)
    {
        graph.Run<System.Numerics.Complex, ComplexArithmetic>(default, _constants, Stage.Constant);
        List<int> tests = [.. Conjuncts(graph.Outputs[^1])];
        if (tests.Exists(test => graph.Stages[test] == Stage.Constant && _constants[test] != 1))
        {
            return null;
        }

        tests.RemoveAll(test => graph.Stages[test] == Stage.Constant);
        int[] results = graph.Outputs[..^1], roots = [.. results, .. tests], uses = Uses(roots);
        bool[] isCertain = graph.Certain(roots), isOfValue = Array.ConvertAll(Uses(results), count => count > 0);

        // The formula comes first, and then its error.
        foreach (int i in Enumerable.Range(0, _codes.Length).Where(i => uses[i] > 0).OrderBy(i => !isOfValue[i]))
        {
            Step step = graph.Steps[i];
            _codes[i] = Compose(i, step);
            dialect.HasComplex |= _codes[i].IsComplex;
            bool isBound = !isOfValue[i] && results.Length > 0, mayFail = !isCertain[i] && MayFail(step.Operation);
            bool isWorthAName = uses[i] > 1 || _codes[i].Text.Length > LongestInline || graph.Names.ContainsKey(i) || results.Contains(i);
            string? quiet = mayFail && !IsFolded(i) ? dialect.Quiet(_codes[i].Text) : null;
            if (step.Arity > 0 && !step.IsCondition && !IsFolded(i) && (isWorthAName || quiet is not null))
            {
                string name = dialect.Claim(
                    graph.Names.TryGetValue(i, out Symbol? symbol) ? symbol.Name.TrimStart('#')
                    : results.Contains(i) ? "value"
                    : isBound ? $"e{++_errors}"
                    : $"t{++_values}",
                    taken);
                _statements.Add(dialect.Declare(name, quiet ?? _codes[i].Text, _codes[i].IsComplex ? SourceType.Complex : SourceType.Real));
                _codes[i] = new Code(name, IsComplex: _codes[i].IsComplex);
            }
        }

        string value = results is not [int result] ? "" : graph.Signature.IsComplex ? AsComplex(_codes[result]) : _codes[result].Text;
        return new Section(comment, _statements, tests.Count == 0 ? null : Test(tests), value);
    }

    private static bool MayFail(Operation operation) =>
        operation is Operation.Divide or Operation.Pow or Operation.Mod or Operation.Remainder or (>= Operation.Sqrt and <= Operation.Cosh);

    private static Code Infix(Code left, string sign, Code right, Binding binding) =>
        new($"{left.Within(binding)} {sign} {right.Within(binding + 1)}", binding, left.IsComplex || right.IsComplex);

    private IEnumerable<int> Conjuncts(int test) =>
        graph.Steps[test] is { Operation: Operation.And } both ? Conjuncts(both.Left).Concat(Conjuncts(both.Right)) : [test];

    /// <summary>Whether a step is a constant of the error bound, which is written as its value.</summary>
    private bool IsFolded(int step) => graph.Stages[step] == Stage.Constant && graph.Kinds[step] == ValueKind.Plain;

    private int[] Uses(int[] roots)
    {
        int[] uses = new int[_codes.Length];
        Array.ForEach(roots, root => uses[root]++);
        for (int i = uses.Length - 1; i >= 0; i--)
        {
            // All roots of a polynomial are declared with the first.
            Step step = graph.Steps[i];
            int[] sources = uses[i] == 0 || IsFolded(i) ? []
                : step is { Operation: Operation.Root, Right: > 0 } ? [i - step.Right]
                : graph.Sources(step);
            Array.ForEach(sources, source => uses[source]++);
        }

        return uses;
    }

    private string Test(List<int> tests)
    {
        List<string> lines = [];
        foreach (string test in tests.Select(test => _codes[test].Within(Binding.And)))
        {
            if (lines.Count > 0 && lines[^1].Length + test.Length <= LongestTest)
            {
                lines[^1] += $" {dialect.And} {test}";
            }
            else
            {
                lines.Add(lines.Count == 0 ? test : $"        {dialect.And} {test}");
            }
        }

        return string.Join('\n', lines);
    }

    private Code Literal(double number) => new(dialect.Literal(number), number < 0 ? Binding.Sum : Binding.Atom);

    private Code Literal(Rational value) => value.Bits > 20 || Rational.FromDouble(value.ToDouble()) == value
        ? Literal(value.ToDouble())
        : new Code($"{Literal((double)value.Numerator).Text} / {Literal((double)value.Denominator).Text}", Binding.Sum);

    private string AsComplex(Code code) => code.IsComplex ? code.Text : dialect.ToComplex(code.Text);

    private Code Compose(int index, Step step)
    {
        switch (step.Operation)
        {
            case var _ when IsFolded(index):
                return step.IsCondition ? new Code(_constants[index] == 1 ? "0.0 < 1.0" : "1.0 < 0.0") : Literal(_constants[index].Real);
            case Operation.Input:
                return new Code(parameters[index].Name, IsComplex: parameters[index].IsComplex);
            case Operation.Number:
                return Literal(graph.Numbers[step.Left].Value);
            case Operation.Pi or Operation.Infinity:
                return new Code(step.Operation == Operation.Pi ? dialect.Pi : dialect.Infinity);
            case Operation.Root when step.Right > 0:
                return new Code($"{_codes[index - step.Right].Text[..^2]}{step.Right}]", IsComplex: true);
            case Operation.Root:
                string name = dialect.Claim($"t{++_values}", taken);
                _statements.AddRange(dialect.DeclareRoots(name, [.. graph.Sources(step).Select(place => AsComplex(_codes[place]))]));
                return new Code($"{name}[0]", IsComplex: true);
            default:
                return Compose(step, _codes[step.Left], _codes[step.Right], graph.Kinds[index] == ValueKind.Complex);
        }
    }

    private Code Compose(Step step, Code left, Code right, bool isComplex)
    {
        (string first, string second) = isComplex ? (AsComplex(left), AsComplex(right)) : (left.Text, right.Text);
        Code Call(Operation operation, params string[] arguments) =>
            new($"{dialect.Name(operation, isComplex || left.IsComplex)}({string.Join(", ", arguments)})", IsComplex: isComplex);
        return step.Operation switch
        {
            Operation.Add => Infix(left, "+", right, Binding.Sum),
            Operation.Subtract => Infix(left, "-", right, Binding.Sum),
            Operation.Multiply => Infix(left, "*", right, Binding.Product),
            Operation.Divide => Infix(left, "/", right, Binding.Product),
            Operation.Negate => new Code("-" + left.Within(Binding.Atom), Binding.Sum, isComplex),
            Operation.Select => new Code($"({dialect.Choose(_codes[step.Condition].Text, first, second)})", IsComplex: isComplex),
            Operation.Less => new Code($"{first} < {second}", Binding.And),
            Operation.LessOrEqual => new Code($"{first} <= {second}", Binding.And),
            Operation.Equal => new Code($"{first} {dialect.EqualSign} {second}", Binding.And),
            Operation.And => new Code($"{left.Within(Binding.And)} {dialect.And} {right.Within(Binding.And)}", Binding.And),
            Operation.Or => new Code($"{first} {dialect.Or} {second}", Binding.Or),
            Operation.RealPart or Operation.ImaginaryPart =>
                new Code(dialect.Part(left.Within(Binding.Atom), step.Operation == Operation.ImaginaryPart)),
            Operation.Least => Call(Operation.Min, first, second),

            // A modulus serves as a size.
            Operation.Size => Call(Operation.Abs, first),
            Operation.Sqrt or Operation.Ln when left.IsComplex => Call(step.Operation, $"{first} + {dialect.ComplexZero}"),
            _ => step.Arity == 1 ? Call(step.Operation, first) : Call(step.Operation, first, second),
        };
    }

    private sealed record Code(string Text, Binding Binding = Binding.Atom, bool IsComplex = false)
    {
        public string Within(Binding outer) => Binding < outer ? $"({Text})" : Text;
    }
}
