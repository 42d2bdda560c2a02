namespace PsSymbolic.Symbolic;

internal sealed class PythonDialect() : Dialect(
    "Python",
    "False None True and as assert async await break class continue def del elif else except finally for from global if import in is "
    + "lambda nonlocal not or pass raise return try while with yield math cmath abs min max len range "
    + "all any complex enumerate float int isinstance map numbers staticmethod zip ArithmeticError ValueError table")
{
    private const string Except = "except (ArithmeticError, ValueError):";

    public override string Pi => "math.pi";

    public override string Infinity => "math.inf";

    public override string NaN => "math.nan";

    public override string And => "and";

    public override string Or => "or";

    public override string ComplexZero => "0j";

    public override string Name(Operation operation, bool isComplex) => operation switch
    {
        Operation.Abs or Operation.Min or Operation.Max => LowerName(operation),
        Operation.Mod => "float.__mod__",
        Operation.Remainder => Needing("remainder", "_exp_remainder"),
        Operation.Pow when isComplex => "pow",
        _ => (isComplex ? "cmath." : "math.") + LowerName(operation),
    };

    public override string Comment(string text) => "# " + text;

    public override string Declare(string name, string value, SourceType type, bool isMutable = false) => Assign(name, value);

    public override string DeclareTable(string name, IEnumerable<string> lines) => $"{name} = (\n{Indent(lines)}\n)";

    public override string Assign(string name, string value) => $"{name} = {value}";

    public override string Return(string value) => $"return {value}";

    public override string Guard(string test, string value) => $"if not ({test}):\n{Indent(Return(value))}";

    public override string While(string test, params string[] body) => $"while {test}:\n{Indent(body)}";

    public override string Define(string name, Parameter[] parameters, bool isPrivate, IEnumerable<string> body) =>
        $"def {name}({string.Join(", ", parameters.Select(parameter => parameter.Name))}):\n{Indent(body)}";

    public override string[] DeclareRoots(string name, string[] coefficients) =>
        [Assign(name, Needing("roots", $"_roots({string.Join(", ", coefficients)})"))];

    public override string Part(string value, bool isImaginary) => value + (isImaginary ? ".imag" : ".real");

    public override string Private(string name) => "_" + name;

    public override string ToWhole(string value) => $"int({value})";

    public override string Choose(string condition, string then, string otherwise) => $"{then} if {condition} else {otherwise}";

    public override string Quiet(string value) => Needing("quiet", $"_quiet(lambda: {value})");

    protected override string File(string[] header, SourceFunction[] functions, string[] texts, string[] support)
    {
        return $"# {string.Join("\n# ", header)}\n{(HasComplex ? "import cmath\n" : "")}import math\n"
            + (Array.Exists(functions, function => function.Twin is not null) ? "import numbers\n\n\n" : "\n\n")
            + string.Join("\n\n\n", support is [] ? texts : [.. texts, $"# {SupportNotice}", .. support]);
    }

    protected override string Function(SourceFunction function)
    {
        string none = function.IsComplex ? "complex(math.nan, math.nan)" : "math.nan";
        string names = string.Join(", ", function.Parameters.Select(parameter => parameter.Name));
        List<string> body = [];
        if (function.Twin is { } twin)
        {
            IEnumerable<string> tests = twin.Parameters.Where(p => p.IsComplex).Select(p => $"not isinstance({p.Name}, numbers.Real)");
            body.AddRange([$"if {string.Join(" or ", tests)}:", Indent($"return {twin.Name}({names})")]);
        }

        // The error bounds are those of doubles, whatever kind of number comes in.
        IEnumerable<string> converted = function.Parameters.Select(p => $"{(p.IsComplex ? "complex" : "float")}({p.Name})");
        body.AddRange(names == "" ? [] : [$"{names} = {string.Join(", ", converted)}"]);
        if (function.Domain is { } domain)
        {
            body.AddRange([.. domain.Statements, Guard(domain.Test!, none)]);
        }

        foreach ((string comment, List<string> statements, string? test, string value) in function.Forms)
        {
            body.AddRange(test is null
                ? [.. statements, $"return {value}"]
                : [$"try:  # {comment}", Indent([.. statements, $"if ({test}):", Indent($"return {value}")]), Except, Indent("pass")]);
        }

        if (function.Table is { } table)
        {
            string call = $"_precise(table, [{string.Join(", ", Inputs(function))}], real={(function.IsComplex ? "False)" : "True).real")}";
            body.AddRange([$"# {TableNotice}", "table = (", Rows(table, ","), ")", Needing("precise", $"return {call}")]);
        }

        return Define(function.Name, function.Parameters, function.IsPrivate, body);
    }
}
