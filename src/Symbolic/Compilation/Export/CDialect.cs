using System.Text.RegularExpressions;

namespace PsSymbolic.Symbolic;

internal sealed class CDialect() : Dialect(
    "C",
    "alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false float for goto if "
    + "inline int long nullptr register restrict return short signed sizeof static static_assert struct switch thread_local true typedef "
    + "typeof typeof_unqual union unsigned void volatile while linux unix i386 complex imaginary I math_errhandling main table part "
    + "sqrt exp log fabs sin cos tan atan sinh cosh pow fmin fmax floor malloc free "
    + "csqrt cexp clog cabs csin ccos ctan catan csinh ccosh cpow creal cimag size_t int64_t uint32_t uint64_t")
{
    public override string Pi => "3.141592653589793";

    public override string Infinity => "INFINITY";

    public override string NaN => "NAN";

    public override string ComplexZero => "0.0 * I";

    public override string Name(Operation operation, bool isComplex) => operation switch
    {
        Operation.Mod => Needing("mod", "ps_mod"),
        Operation.Remainder => Needing("remainder", "ps_exp_remainder"),
        _ => (isComplex ? "c" : operation is Operation.Abs or Operation.Min or Operation.Max ? "f" : "") + LowerName(operation),
    };

    public override string Declare(string name, string value, SourceType type, bool isMutable = false) =>
        $"{(isMutable ? "" : "const ")}{Type(type)} {name} = {value};";

    public override string DeclareTable(string name, IEnumerable<string> lines) =>
        $"static const double {name}[] = {{\n{Indent(lines)}\n}};";

    public override string Define(string name, Parameter[] parameters, bool isPrivate, IEnumerable<string> body)
    {
        string list = string.Join(", ", parameters.Select(parameter => $"{Type(parameter.Type)} {parameter.Name}").DefaultIfEmpty("void"));
        return $"{(isPrivate ? "static " : "")}{Type(ResultOf(parameters))} {name}({list})\n{{\n{Indent(body)}\n}}";
    }

    public override string[] DeclareRoots(string name, string[] coefficients) =>
    [
        Needing("roots", $"double complex {name}[{coefficients.Length - 1}];"),
        $"ps_roots({coefficients.Length - 1}, (const double complex[]){{{string.Join(", ", coefficients)}}}, {name});",
    ];

    public override string Part(string value, bool isImaginary) => $"{(isImaginary ? "cimag" : "creal")}({value})";

    protected override string File(string[] header, SourceFunction[] functions, string[] texts, string[] support)
    {
        if (functions is [])
        {
            return $"{string.Join('\n', header.Select(Comment))}\n#include <math.h>\n\n{string.Join("\n\n", texts)}";
        }

        // Each section opens with a comment and the one function that others call.
        IEnumerable<string> prototypes = support
            .Select(section => section.Split('\n').First(line => line.StartsWith("static", StringComparison.Ordinal)))
            .Select(line => line.TrimEnd(';') + ";");
        string[] lines = [.. header.Select(line => line.Replace("*/", "* /", StringComparison.Ordinal)
            .Replace("/*", "/ *", StringComparison.Ordinal).Replace("??", "? ?", StringComparison.Ordinal))];
        return $"/* {string.Join("\n   ", lines)}\n   The checks rely on NaN and infinity, so do not compile with -ffast-math. */\n"
            + $"{(HasComplex ? "#include <complex.h>\n" : "")}#include <math.h>\n#include <stdint.h>\n#include <stdlib.h>\n\n"
            + string.Join("\n\n", support is [] ? texts : [string.Join('\n', prototypes), .. texts, $"/* {SupportNotice} */", .. support]);
    }

    // A header may make a macro of any name that starts like NAN or M_PI.
    protected override bool MayBeReserved(string name) =>
        base.MayBeReserved(name) || name is [>= 'A' and <= 'Z', (>= 'A' and <= 'Z') or '_', _, ..] or ['p', 's', '_', ..];

    private static string Type(SourceType type) => type switch
    {
        SourceType.Complex => "double complex",
        SourceType.Whole => "int",
        SourceType.Table => "const double*",
        _ => "double",
    };

    protected override string Function(SourceFunction function)
    {
        List<string> body = function.Domain is { } domain ? [.. domain.Statements, Guard(domain.Test!, NaN)] : [];
        foreach ((string comment, List<string> statements, string? test, string value) in function.Forms)
        {
            body.AddRange(test is null
                ? [.. statements, $"return {value};"]
                : [$"{{ /* {comment} */", Indent([.. statements, $"if ({test}) return {value};"]), "}"]);
        }

        if (function.Table is { } table)
        {
            string[] inputs = [.. Inputs(function)];
            string array = inputs is [] ? "NULL" : $"(const double[]){{{string.Join(", ", inputs)}}}";
            string call = $"ps_precise(table, {table.Length / 4}, {array}, {inputs.Length}";
            body.AddRange([$"/* {TableNotice} */", "static const int table[] = {", Rows(table, ","), Needing("precise", "};")]);
            body.AddRange(function.IsComplex
                ? ["union { double complex whole; double of[2]; } part;", $"part.of[0] = {call}, &part.of[1]);", "return part.whole;"]
                : [$"return {call}, NULL);"]);
        }

        IEnumerable<string> unused = function.Parameters
            .Where(parameter => !body.Exists(line => Regex.IsMatch(line, $@"\b{parameter.Name}\b")))
            .Select(parameter => $"(void){parameter.Name};");
        return Define(function.Name, function.Parameters, function.IsPrivate, [.. unused, .. body]);
    }
}
