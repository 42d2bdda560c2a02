using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>One argument of a law. Just one of its formula, vector and matrix is set.</summary>
/// <param name="Name">What stands before '=', or null for a bare value, as in <c>det(2)</c> and <c>lst(1/(1+s))</c>.</param>
/// <param name="Value">A formula.</param>
/// <param name="Vector">A list in square brackets.</param>
/// <param name="Matrix">A list of lists, by rows, which may differ in length.</param>
internal sealed record LawArgument(string? Name, Expr? Value, Expr[]? Vector, Expr[][]? Matrix);

/// <summary>One <c>weight: law</c> of a mixture.</summary>
internal sealed record LawPart(Expr Weight, LawSyntax Law);

/// <summary>The text of a job-size law, taken apart but not yet understood: any name and any arguments pass.</summary>
/// <param name="Name">The name, in lower case.</param>
/// <param name="Arguments">The arguments, as written; no name comes twice. None for <c>general</c> and <c>mix</c>.</param>
/// <param name="Parts">The parts of <c>mix</c>.</param>
internal sealed record LawSyntax(string Name, ImmutableArray<LawArgument> Arguments, ImmutableArray<LawPart> Parts)
{
    /// <summary>The argument called <paramref name="name"/>, or the first bare one for null.</summary>
    public LawArgument? this[string? name] => Arguments.FirstOrDefault(argument => argument.Name == name);

    public static LawSyntax Parse(string text)
    {
        var reader = new FormulaReader(text, "law");
        LawSyntax law = ReadLaw(reader, new FormulaParser(reader));
        reader.End();
        return law;
    }

    /// <summary>Whether the arguments are just these, in any order. Null stands for a bare value.</summary>
    public bool Has(params string?[] names) => names.Length == Arguments.Length && Array.TrueForAll(names, name => this[name] is not null);

    /// <summary>The formula given for <paramref name="name"/>, which must be there and be no list.</summary>
    public Expr Value(string? name) => this[name]?.Value ?? throw Needs(name, "a number");

    public Expr[] Vector(string name) => this[name]?.Vector ?? throw Needs(name, "a list such as [1, 0]");

    public Expr[][] Matrix(string name) => this[name]?.Matrix ?? throw Needs(name, "a list of rows such as [[-2, 2], [0, -2]]");

    private static LawSyntax ReadLaw(FormulaReader reader, FormulaParser parser)
    {
        reader.Descend();
        string name = (reader.TakeName() ?? throw reader.Unexpected("the name of a law, as in exp(mean=1)")).ToLowerInvariant();
        var arguments = new List<LawArgument>();
        var parts = new List<LawPart>();
        var names = new HashSet<string>();
        int opened = reader.Position;
        if (reader.Take('(') && !reader.Take(')'))
        {
            do
            {
                if (name == "mix")
                {
                    parts.Add(ReadPart(reader, parser));
                }
                else
                {
                    arguments.Add(ReadArgument(reader, parser, names));
                }
            }
            while (reader.Take(','));
            reader.Close(')', opened);
        }

        reader.Ascend();
        return new LawSyntax(name, [.. arguments], [.. parts]);
    }

    private static LawPart ReadPart(FormulaReader reader, FormulaParser parser)
    {
        const string Form = "a weight and ':' before each law, as in mix(0.6: exp(mean=1), 0.4: det(2))";
        int start = reader.Position;
        if (reader.TakeName() is { } name && reader.Take('(')
            && (!FormulaParser.IsReserved(name) || (reader.TakeName() is not null && reader.Next == '=')))
        {
            throw reader.Fault($"expected {Form}", start);
        }

        reader.Position = start;
        Expr weight = parser.ReadFormula();
        return reader.Take(':') ? new LawPart(weight, ReadLaw(reader, parser)) : throw reader.Unexpected(Form);
    }

    private static LawArgument ReadArgument(FormulaReader reader, FormulaParser parser, HashSet<string> names)
    {
        int start = reader.Position;
        string? name = reader.TakeName();
        if (name is null || !reader.Take('='))
        {
            (name, reader.Position) = (null, start);
        }
        else if (!names.Add(name))
        {
            throw reader.Fault($"{FormulaReader.Quote(name)} is given twice", start);
        }

        int value = reader.Position;
        bool isList = reader.Take('['), isMatrix = isList && reader.Next == '[';
        reader.Position = value;
        return isMatrix ? new LawArgument(name, null, null, ReadList(reader, () => ReadList(reader, parser.ReadFormula)))
            : isList ? new LawArgument(name, null, ReadList(reader, parser.ReadFormula), null)
            : new LawArgument(name, parser.ReadFormula(), null, null);
    }

    private static T[] ReadList<T>(FormulaReader reader, Func<T> readItem)
    {
        int opened = reader.Position;
        List<T> items = reader.Take('[') ? [readItem()] : throw reader.Unexpected("'['");
        while (reader.Take(','))
        {
            items.Add(readItem());
        }

        reader.Close(']', opened);
        return [.. items];
    }

    private InvalidInputException Needs(string? name, string what) =>
        new(name is null ? $"The law '{Name}' needs {what} in its brackets." : $"The law '{Name}' needs {what} for '{name}'.");
}
