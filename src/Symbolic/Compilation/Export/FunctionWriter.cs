using System.Globalization;

namespace PsSymbolic.Symbolic;

/// <summary>Writes one function from its graph. A step that is shared, or would make a line long, becomes a local variable.</summary>
internal sealed class FunctionWriter
{
    private const int LongestInline = 60;

    private readonly Dialect dialect;
    private readonly HashSet<string> taken;
    private readonly Dictionary<Symbol, string> names = [];
    private readonly List<string> statements = [];
    private int locals;

    public FunctionWriter(Dialect dialect, string name, NamedFormula source)
    {
        (this.dialect, taken) = (dialect, [name]);
        HashSet<Symbol> needed = [.. source.Formula.FreeSymbols()], defined = [];
        List<KeyValuePair<Symbol, Expr>> abbreviations = [];
        foreach (KeyValuePair<Symbol, Expr> abbreviation in (source.Where ?? []).Reverse())
        {
            if (needed.Remove(abbreviation.Key))
            {
                abbreviations.Insert(0, abbreviation);
                needed.UnionWith(abbreviation.Value.FreeSymbols());
            }

            if (!defined.Add(abbreviation.Key) || needed.Overlaps(defined))
            {
                throw new InvalidInputException(
                    $"The abbreviations must each be defined once, before their use; see '{abbreviation.Key}'.");
            }
        }

        // The order is that of the names as the file spells them: λ goes where lambda does.
        List<Symbol> parameters = [.. needed];
        parameters.Sort(Symbol.Alphabetically);
        parameters = [.. parameters.OrderBy(symbol => GreekLetters.ToAscii(symbol.Name), StringComparer.OrdinalIgnoreCase)];
        foreach (Symbol symbol in parameters.Concat(abbreviations.Select(abbreviation => abbreviation.Key)))
        {
            names[symbol] = dialect.Claim(symbol.Name, taken);
        }

        foreach ((Symbol symbol, Expr value) in abbreviations)
        {
            statements.Add(dialect.Declare(names[symbol], Write(value), isComplex: false));
        }

        string result = Write(source.Formula);
        Text = dialect.Function(name, [.. parameters.Select(parameter => names[parameter])], statements, result);
    }

    private enum Binding
    {
        Sum,
        Product,
        Atom,
    }

    public string Text { get; }

    public bool HasRoots { get; private set; }

    /// <summary>For each step, how often it is used, and whether it is needed whichever way the conditions go.</summary>
    private static (int[] Uses, bool[] IsCertain) Survey(FormulaGraph graph)
    {
        int[] uses = new int[graph.Steps.Length];
        bool[] isCertain = new bool[uses.Length];
        isCertain[graph.Outputs[0]] = true;
        for (int i = uses.Length - 1; i >= 0; i--)
        {
            Step step = graph.Steps[i];
            bool isRoot = step.Operation == Operation.Root;
            foreach (int operand in isRoot ? step.Right == 0 ? graph.Polynomials[step.Left] : [] : step.Operands)
            {
                uses[operand]++;
                isCertain[operand] |= isRoot || (isCertain[i] && (step.Operation != Operation.Select || operand == step.Condition));
            }
        }

        return (uses, isCertain);
    }

    private static Code Literal(Rational value)
    {
        static string Digits(double number)
        {
            string text = number.ToString(CultureInfo.InvariantCulture).Replace('E', 'e');
            return text.AsSpan().ContainsAny('.', 'e') ? text : text + ".0";
        }

        double rounded = value.ToDouble();
        if (!double.IsNormal(rounded) && !value.IsZero)
        {
            throw new LimitExceededException("A number in the formula is past the limit of doubles, 1e-308 to 1e308. Use other units.");
        }

        return value.Bits > 20 || Rational.FromDouble(rounded) == value
            ? new Code(Digits(rounded), rounded < 0 ? Binding.Sum : Binding.Atom)
            : new Code($"{Digits((double)value.Numerator)} / {Digits((double)value.Denominator)}", Binding.Sum);
    }

    private static Code Infix(Code left, string sign, Code right, Binding binding) =>
        new($"{left.Within(binding)} {sign} {right.Within(binding + 1)}", binding, left.IsComplex || right.IsComplex);

    /// <summary>Adds the statements that the formula needs, and returns the expression for its value.</summary>
    private string Write(Expr formula)
    {
        Symbol[] inputs = [.. formula.FreeSymbols()];
        var graph = new FormulaGraph([formula], inputs, []);
        (int[] uses, bool[] isCertain) = Survey(graph);
        var codes = new Code[graph.Steps.Length];
        string roots = "";
        for (int i = 0; i < codes.Length; i++)
        {
            Step step = graph.Steps[i];
            if (step is { Operation: Operation.Root, Right: 0 })
            {
                (roots, HasRoots) = (NewLocal(), true);
                string[] coefficients = [.. graph.Polynomials[step.Left].Select(place => AsComplex(codes[place]))];
                statements.AddRange(dialect.DeclareRoots(roots, coefficients));
            }

            codes[i] = step.Operation switch
            {
                Operation.Input => new Code(names[inputs[step.Left]]),
                Operation.Number => Literal(graph.Numbers[step.Left].Value),
                Operation.Pi => new Code(dialect.Pi),
                Operation.Infinity => new Code(dialect.Infinity),
                Operation.Root => new Code($"{roots}[{step.Right}]", IsComplex: true),
                _ => Compose(step, codes[step.Left], codes[step.Right], codes[step.Condition]),
            };
            bool isCondition = step.Operation is >= Operation.Less and <= Operation.Equal;
            if (step.Arity > 0 && !isCondition && i != graph.Outputs[0] && (uses[i] > 1 || codes[i].Text.Length > LongestInline))
            {
                codes[i] = Store(codes[i], isCertain[i]);
            }
        }

        Code result = codes[graph.Outputs[0]];
        return result.IsComplex ? dialect.RealPart(result.Within(Binding.Atom)) : result.Text;
    }

    private Code Store(Code code, bool isCertain)
    {
        string name = NewLocal();
        string? deferred = isCertain ? null : dialect.Defer(code.Text);
        statements.Add(dialect.Declare(name, deferred ?? code.Text, code.IsComplex));
        return new Code(deferred is null ? name : name + "()", IsComplex: code.IsComplex);
    }

    private string NewLocal() => dialect.Claim($"t{++locals}", taken);

    private string AsComplex(Code code) => code.IsComplex ? code.Text : dialect.ToComplex(code.Text);

    private Code Compose(Step step, Code left, Code right, Code condition)
    {
        bool isComplex = left.IsComplex || right.IsComplex;
        (string first, string second) = isComplex ? (AsComplex(left), AsComplex(right)) : (left.Text, right.Text);
        return step.Operation switch
        {
            Operation.Add => Infix(left, "+", right, Binding.Sum),
            Operation.Subtract => Infix(left, "-", right, Binding.Sum),
            Operation.Multiply => Infix(left, "*", right, Binding.Product),
            Operation.Divide => Infix(left, "/", right, Binding.Product),
            Operation.Negate => new Code("-" + left.Within(Binding.Atom), Binding.Sum, isComplex),
            Operation.Select => new Code($"({dialect.Choose(condition.Text, first, second)})", IsComplex: isComplex),
            >= Operation.Min when isComplex => throw new NotComputableException("The roots of a rootsum are complex, and have no order."),
            Operation.Mod => new Code($"({dialect.Mod(left.Within(Binding.Atom), right.Within(Binding.Atom))})"),
            Operation.Less => new Code($"{first} < {second}"),
            Operation.LessOrEqual => new Code($"{first} <= {second}"),
            Operation.Equal => new Code($"{first} {dialect.EqualSign} {second}"),
            _ => new Code(
                $"{dialect.Name(step.Operation, isComplex)}({(step.Arity == 1 ? first : $"{first}, {second}")})",
                IsComplex: isComplex && step.Operation != Operation.Abs),
        };
    }

    private sealed record Code(string Text, Binding Binding = Binding.Atom, bool IsComplex = false)
    {
        public string Within(Binding outer) => Binding < outer ? $"({Text})" : Text;
    }
}
