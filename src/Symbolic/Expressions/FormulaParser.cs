namespace PsSymbolic.Symbolic;

/// <summary>
/// Reads formulas by recursive descent. From loosest to tightest: comparisons, + and −, * and /, a sign, ^ (to the right).
/// </summary>
internal sealed class FormulaParser(FormulaReader reader, bool allowPrimes = false)
{
    // Arithmetic on long numbers costs the square of their length, so a text gets a budget for it, in squared bits.
    private const double ArithmeticBudget = 60.0 * FormulaLimits.NumberBits * FormulaLimits.NumberBits;

    // Flattening, and a power over a product, copy nodes at each level; a text gets a budget for those too.
    private const long CopyBudget = 2L * FormulaLimits.Length;

    private double _arithmetic;
    private long _copies;

    public static Expr Parse(string text)
    {
        var reader = new FormulaReader(text, "formula");
        Expr formula = new FormulaParser(reader).ReadFormula();
        reader.End();
        return formula;
    }

    /// <summary>Reads <c>left = right</c>, where a missing right side is 0. With primes, <c>y'</c> is a symbol of that name.</summary>
    public static (Expr Left, Expr Right) ParseEquation(string text, bool allowPrimes = true)
    {
        var reader = new FormulaReader(text, "equation");
        var parser = new FormulaParser(reader, allowPrimes);
        Expr left = parser.ReadFormula();
        Expr right = reader.Take("==") || reader.Take('=') ? parser.ReadFormula() : Expr.Zero;
        reader.End();
        return (left, right);
    }

    /// <summary>Reads chains such as <c>0&lt;lambda&lt;mu, a&gt;0</c> or <c>a=1,b=2</c>, one comparison a link.</summary>
    public static List<Comparison> ParseComparisons(string text, string subject = "condition")
    {
        var reader = new FormulaReader(text, subject);
        var parser = new FormulaParser(reader);
        var comparisons = new List<Comparison>();
        do
        {
            comparisons.AddRange(parser.ReadChain());
        }
        while (reader.Take(',') || reader.Take(';'));
        reader.End();
        return comparisons;
    }

    public static bool IsReserved(string name) => name is "pi" or "e" or "inf" || IsFunction(name);

    public Expr ReadFormula()
    {
        Expr first = ReadTerm();
        if (reader.Next is not ('+' or '-'))
        {
            return first;
        }

        List<Expr> terms = [first];
        while (reader.TakeEither('+', '-') is { } adds)
        {
            terms.Add(adds ? ReadTerm() : -ReadTerm());
        }

        ChargeFolding(terms);
        return Expr.Add(terms);
    }

    private static bool IsFunction(string name) => name is "sqrt" or "if" or "rootsum" || FunctionCall.Named(name) is not null;

    private Expr ReadTerm()
    {
        List<Expr> factors = [ReadSigned()];
        while (reader.TakeEither('*', '/') is { } multiplies)
        {
            factors.Add(multiplies ? ReadSigned() : Raise(ReadSigned(), Expr.MinusOne));
        }

        if (char.IsLetterOrDigit(reader.Next) || reader.Next == '(')
        {
            throw reader.Fault("an operator is missing here; write every product with '*'", reader.Position);
        }

        ChargeFolding(factors);
        return factors.Count == 1 ? factors[0] : Expr.Multiply(factors);
    }

    private Expr ReadSigned()
    {
        reader.Descend();
        Expr value = reader.Take('-') ? -ReadSigned() : reader.Take('+') ? ReadSigned() : ReadPower();
        reader.Ascend();
        return value;
    }

    private Expr ReadPower()
    {
        Expr value = ReadAtom();
        return reader.Take('^') || reader.Take("**") ? Raise(value, ReadSigned()) : value;
    }

    private Expr Raise(Expr value, Expr exponent)
    {
        Charge(0, value is Product ? 4L * value.Operands.Length : 0);
        Expr power = Expr.Pow(value, exponent);
        Charge(Math.Pow(Math.Max(Bits(value), Bits(power)), 2) / 8, 0);
        return power;
    }

    private Expr ReadAtom()
    {
        int start = reader.Position;
        if (reader.TakeNumber() is { } number)
        {
            Charge(Math.Pow(number.Bits, 2) / 8, 0);
            return number;
        }

        if (reader.Take('('))
        {
            Expr inner = ReadFormula();
            reader.Close(')', start);
            return inner;
        }

        string name = reader.TakeName() ?? throw reader.Unexpected("a number, a symbol or '('");
        int primes = 0;
        while (allowPrimes && reader.Take('\''))
        {
            primes++;
        }

        name += new string('\'', primes);
        return name switch
        {
            _ when reader.Next == '(' => ReadCall(name, start),
            "pi" => Expr.Pi,
            "e" => Expr.E,
            "inf" => Expr.Infinity,
            _ when IsFunction(name) => throw reader.Fault($"'{name}' is a function, and needs its argument in round brackets", start),
            _ => Symbol.Unchecked(name),
        };
    }

    private Expr ReadCall(string name, int start)
    {
        if (!IsFunction(name))
        {
            string remedy = name == "log"
                ? "the natural logarithm is 'ln'"
                : "a product needs '*', and the functions are exp, ln, sqrt, abs, sin, cos, tan, atan, sinh, cosh, min, max, mod, if "
                    + "and rootsum";
            throw reader.Fault($"{FormulaReader.Quote(name)} is not a function; {remedy}", start);
        }

        int opened = reader.Position;
        reader.Take('(');
        List<Comparison> conditions = name == "if" ? ReadChain() : [];
        List<Expr> arguments = name == "if" ? [] : [ReadFormula()];
        while (reader.Take(','))
        {
            arguments.Add(ReadFormula());
        }

        reader.Close(')', opened);
        arguments.ForEach(argument => Charge(Math.Pow(Bits(argument), 2), 0));
        return (name, arguments) switch
        {
            ("if", [var then, var otherwise]) => Choose(conditions, then, otherwise),
            ("if", _) => throw reader.Fault("write if(condition, value, other value)", start),
            ("rootsum", [Symbol root, var polynomial, var term]) => Expr.SumOverRoots(root, polynomial, term),
            ("rootsum", _) => throw reader.Fault("write rootsum(symbol, polynomial, term)", start),
            ("min", [_, _, ..]) => arguments.Aggregate(Expr.Min),
            ("max", [_, _, ..]) => arguments.Aggregate(Expr.Max),
            ("mod", [var value, var period]) => Expr.Mod(value, period),
            ("min" or "max" or "mod", _) => throw reader.Fault($"'{name}' takes two arguments", start),
            ("sqrt", [var value]) => Expr.Sqrt(value),
            (_, [var value]) => FunctionCall.Of(FunctionCall.Named(name)!.Value, value),
            _ => throw reader.Fault($"'{name}' takes one argument", start),
        };
    }

    private static Expr Choose(List<Comparison> conditions, Expr then, Expr otherwise)
    {
        for (int i = conditions.Count - 1; i >= 0; i--)
        {
            then = Expr.If(conditions[i], then, otherwise);
        }

        return then;
    }

    private List<Comparison> ReadChain()
    {
        var links = new List<Comparison>();
        Expr left = ReadFormula();
        while (TakeRelation() is { } relation)
        {
            Expr right = ReadFormula();
            links.Add(new Comparison(left, relation, right));
            left = right;
        }

        return links.Count > 0 ? links : throw reader.Unexpected("a comparison (<, <=, >, >=, == or !=)");
    }

    private Relation? TakeRelation() =>
        reader.Take("<=") || reader.Take('≤') ? Relation.LessOrEqual
        : reader.Take(">=") || reader.Take('≥') ? Relation.GreaterOrEqual
        : reader.Take("!=") || reader.Take('≠') ? Relation.NotEqual
        : reader.Take("==") || reader.Take('=') ? Relation.Equal
        : reader.Take('<') ? Relation.Less
        : reader.Take('>') ? Relation.Greater
        : null;

    private static long Bits(Expr value) => value switch
    {
        Number(var number) => number.Bits,
        Product or Sum => value.Operands.OfType<Number>().FirstOrDefault()?.Value.Bits ?? 0,
        _ => 0,
    };

    private void ChargeFolding(List<Expr> parts)
    {
        double folded = 0;
        foreach (Expr part in parts)
        {
            long bits = Bits(part);
            Charge(Math.Min(folded, FormulaLimits.NumberBits) * bits / 8, part is Sum or Product ? part.Operands.Length / 8 : 0);
            folded += part is Number { Value.IsInteger: true } ? 0 : bits;
        }
    }

    private void Charge(double squaredBits, long nodes)
    {
        _arithmetic += squaredBits;
        _copies += nodes;
        if (_arithmetic > ArithmeticBudget || _copies > CopyBudget)
        {
            throw new LimitExceededException(
                $"Working out the formula's numbers passes the limit on work at column {reader.Position + 1}.");
        }
    }
}
