using System.Globalization;

namespace PsSymbolic.Symbolic;

/// <summary>What a value in generated code is. A table is an array of reals.</summary>
internal enum SourceType
{
    Real,
    Complex,
    Whole,
    Table,
}

/// <summary>A parameter of a generated function.</summary>
internal sealed record Parameter(string Name, SourceType Type)
{
    public bool IsComplex => Type == SourceType.Complex;
}

/// <summary>Statements that end in a test, and the value to return if it passes. With no test, it is returned in any case.</summary>
internal sealed record Section(string Comment, List<string> Statements, string? Test, string Value);

/// <summary>A generated function, in the order in which it runs.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Parameters">Its parameters. With a complex one, the result is complex too.</param>
/// <param name="Domain">The test of the domain, if there is one. Its value is not used.</param>
/// <param name="Forms">The attempts in doubles.</param>
/// <param name="Table">The <see cref="PreciseTable"/>, unless the last form always returns.</param>
internal sealed record SourceFunction(string Name, Parameter[] Parameters, Section? Domain, List<Section> Forms, int[]? Table)
{
    public bool IsComplex => Array.Exists(Parameters, parameter => parameter.IsComplex);

    /// <summary>The function that does the same for complex arguments, if there is one.</summary>
    public SourceFunction? Twin { get; init; }

    /// <summary>Whether only the file's other functions call it.</summary>
    public bool IsPrivate { get; init; }
}

/// <summary>What generated code looks like in one language.</summary>
/// <param name="language">The name of its file in Support.</param>
/// <param name="reserved">The keywords, and the names that the generated file itself uses, with spaces between.</param>
internal abstract class Dialect(string language, string reserved)
{
    protected const string TableNotice = "The formula as a table, for the points where doubles are not enough.";
    protected const string SupportNotice = "The rest is the same in every generated file.";

    private const int LineLength = 120;

    private readonly HashSet<string> _reserved = [.. reserved.Split(' ')];
    private readonly HashSet<string> _needed = [];

    public abstract string Pi { get; }

    public abstract string Infinity { get; }

    public abstract string NaN { get; }

    /// <summary>What follows each entry of a table.</summary>
    public virtual string Separator => ",";

    public virtual string EqualSign => "==";

    public virtual string And => "&&";

    public virtual string Or => "||";

    /// <summary>A zero whose sum with a complex number has no negative zero for its imaginary part.</summary>
    public virtual string ComplexZero => "Complex.Zero";

    /// <summary>Whether any function has a complex value in it.</summary>
    public bool HasComplex { get; set; }

    public static Dialect Of(SourceLanguage language) => language switch
    {
        SourceLanguage.CSharp => new CSharpDialect(),
        SourceLanguage.FSharp => new FSharpDialect(),
        SourceLanguage.Python => new PythonDialect(),
        SourceLanguage.C => new CDialect(),
        _ => throw new InvalidInputException($"{language} is not a source language."),
    };

    /// <summary>A harmless identifier close to <paramref name="wanted"/> that is not yet taken, and now is.</summary>
    public string Claim(string wanted, HashSet<string> taken)
    {
        string name = GreekLetters.ToAscii(wanted);
        name = name.Length > 0 && char.IsAsciiLetter(name[0]) ? name : "x" + name;
        name += MayBeReserved(name) ? "_" : "";
        while (!taken.Add(name))
        {
            name += "_";
        }

        return name;
    }

    /// <summary>The name of the function that does <paramref name="operation"/>.</summary>
    public abstract string Name(Operation operation, bool isComplex);

    /// <summary>A real number that reads back exactly.</summary>
    public string Literal(double number)
    {
        string text = number.ToString(CultureInfo.InvariantCulture).Replace('E', 'e');
        return double.IsNaN(number) ? NaN
            : double.IsInfinity(number) ? (number < 0 ? "-" : "") + Infinity
            : text.AsSpan().ContainsAny('.', 'e') ? text : text + ".0";
    }

    public virtual string Comment(string text) => "// " + text;

    public abstract string Declare(string name, string value, SourceType type, bool isMutable = false);

    /// <summary>A table of reals outside any function.</summary>
    public abstract string DeclareTable(string name, IEnumerable<string> lines);

    public virtual string Assign(string name, string value) => $"{name} = {value};";

    public virtual string Return(string value) => $"return {value};";

    /// <summary>Returns <paramref name="value"/> unless a test passes.</summary>
    public virtual string Guard(string test, string value) => $"if (!({test})) return {value};";

    public virtual string While(string test, params string[] body) => $"while ({test})\n{{\n{Indent(body)}\n}}";

    /// <summary>A function, which is complex if a parameter is.</summary>
    public abstract string Define(string name, Parameter[] parameters, bool isPrivate, IEnumerable<string> body);

    public abstract string[] DeclareRoots(string name, string[] coefficients);

    /// <summary>The real or imaginary part of a value that needs no brackets.</summary>
    public virtual string Part(string value, bool isImaginary) => value + (isImaginary ? ".Imaginary" : ".Real");

    /// <summary>The name for a function that only the file itself calls.</summary>
    public virtual string Private(string name) => name;

    /// <summary>A call of one of the file's own functions.</summary>
    public virtual string Call(string function, IEnumerable<string> arguments) => $"{function}({string.Join(", ", arguments)})";

    public virtual string ToComplex(string value) => value;

    public virtual string ToWhole(string value) => $"(int){value}";

    public virtual string Choose(string condition, string then, string otherwise) => $"{condition} ? {then} : {otherwise}";

    /// <summary>In a language that throws on a value that does not exist, the value as one that is NaN instead.</summary>
    public virtual string? Quiet(string value) => null;

    /// <summary>The whole file: a header of any text, the functions of formulas, and other definitions.</summary>
    public string File(IEnumerable<string> header, SourceFunction[] functions, params IEnumerable<string> others)
    {
        static bool LeavesComment(char letter) => char.GetUnicodeCategory(letter)
            is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
        string[] lines = [.. header.Select(line => string.Concat(line.Select(letter => LeavesComment(letter) ? ' ' : letter)))];
        return File(lines, functions, [.. functions.Select(Function), .. others], Support()).ReplaceLineEndings("\n") + "\n";
    }

    protected static SourceType ResultOf(Parameter[] parameters) =>
        Array.Exists(parameters, parameter => parameter.IsComplex) ? SourceType.Complex : SourceType.Real;

    protected static string Indent(params IEnumerable<string> lines) =>
        string.Join('\n', lines.SelectMany(text => text.ReplaceLineEndings("\n").Split('\n'))
            .Select(line => line == "" ? line : "    " + line));

    protected static string LowerName(Operation operation) => operation == Operation.Ln ? "log" : operation.ToString().ToLowerInvariant();

    protected static string DotNetName(Operation operation, bool isComplex) =>
        (isComplex ? "Complex." : "Math.") + (operation == Operation.Ln ? "Log" : operation.ToString());

    /// <summary>The numbers of a table in indented lines, each of which ends with the separator.</summary>
    protected static string Rows(int[] table, string separator)
    {
        List<string> lines = [""];
        foreach (string step in table.Chunk(4)
            .Select(step => string.Concat(step.Select(n => n.ToString(CultureInfo.InvariantCulture) + separator))))
        {
            lines.AddRange(lines[^1].Length + step.Length > LineLength - 12 ? [""] : []);
            lines[^1] += (lines[^1] == "" ? "" : " ") + step;
        }

        return Indent(lines);
    }

    protected abstract string File(string[] header, SourceFunction[] functions, string[] texts, string[] support);

    protected abstract string Function(SourceFunction function);

    /// <summary>The inputs of a table.</summary>
    protected IEnumerable<string> Inputs(SourceFunction function) => function.Parameters.SelectMany(parameter =>
        parameter.IsComplex ? [Part(parameter.Name, false), Part(parameter.Name, true)] : new[] { parameter.Name });

    /// <summary>Notes that the file needs a section of its language's support code, and returns <paramref name="text"/>.</summary>
    protected string Needing(string section, string text)
    {
        _needed.Add(section);
        return text;
    }

    protected virtual bool MayBeReserved(string name) => _reserved.Contains(name);

    /// <summary>The sections that are needed. In the file, each starts with a line of @@ and its name.</summary>
    private string[] Support()
    {
        using var reader = new StreamReader(typeof(Dialect).Assembly.GetManifestResourceStream($"Support.{language}.txt")!);
        return
        [
            .. reader.ReadToEnd().ReplaceLineEndings("\n").Split("@@ ", StringSplitOptions.RemoveEmptyEntries)
                .Select(section => section.Split('\n', 2)).Where(parts => _needed.Contains(parts[0])).Select(parts => parts[1].TrimEnd()),
        ];
    }
}
