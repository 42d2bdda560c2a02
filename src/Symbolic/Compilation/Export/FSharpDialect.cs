namespace PsSymbolic.Symbolic;

internal sealed class FSharpDialect() : Dialect(
    "FSharp",
    "abstract and as asr assert base begin break checked class component const constraint continue default delegate do done downcast "
    + "downto elif else end exception extern false finally fixed for fun function global if in include inherit inline interface "
    + "internal land lazy let lor lsl lsr lxor match member mixin mod module mutable namespace new not null of open or override "
    + "parallel private process protected public pure rec return select sig static struct tailcall then to trait true try type upcast "
    + "use val virtual void when while with yield Math Complex Double roots Some None ValueSome ValueNone Ok Error Failure KeyValue "
    + "Lazy Null NonNull floorMod expRemainder Precise table float int int64 bigint infinity")
{
    public override string Pi => "Math.PI";

    public override string Infinity => "Double.PositiveInfinity";

    public override string NaN => "Double.NaN";

    public override string Separator => ";";

    public override string EqualSign => "=";

    public override string Name(Operation operation, bool isComplex) => operation switch
    {
        Operation.Mod => Needing("mod", "floorMod"),
        Operation.Remainder => Needing("remainder", "expRemainder"),
        _ => DotNetName(operation, isComplex),
    };

    public override string Declare(string name, string value, SourceType type, bool isMutable = false) =>
        $"let {(isMutable ? "mutable " : "")}{name} = {value}";

    public override string DeclareTable(string name, IEnumerable<string> lines) =>
        $"let private {name} : float[] = [|\n{Indent(lines)}\n|]";

    public override string Assign(string name, string value) => $"{name} <- {value}";

    public override string Return(string value) => value;

    public override string Guard(string test, string value) => $"if not ({test}) then {value} else";

    public override string While(string test, params string[] body) => $"while {test} do\n{Indent(body)}";

    public override string Define(string name, Parameter[] parameters, bool isPrivate, IEnumerable<string> body)
    {
        string list = string.Join(' ', parameters.Select(parameter => $"({parameter.Name}: {Type(parameter.Type)})").DefaultIfEmpty("()"));
        return $"let {(isPrivate ? "private " : "")}{name} {list} : {Type(ResultOf(parameters))} =\n{Indent(body)}";
    }

    public override string[] DeclareRoots(string name, string[] coefficients) =>
        [Needing("roots", $"let {name} = roots [| {string.Join("; ", coefficients)} |]")];

    public override string Call(string function, IEnumerable<string> arguments) =>
        $"{function} {string.Join(' ', arguments.DefaultIfEmpty("()"))}";

    public override string ToComplex(string value) => $"Complex({value}, 0.0)";

    public override string ToWhole(string value) => $"int {value}";

    public override string Choose(string condition, string then, string otherwise) => $"if {condition} then {then} else {otherwise}";

    // The module is recursive so that the formulas can come first. Warning 49 is for a parameter with a capital letter.
    protected override string File(string[] header, SourceFunction[] functions, string[] texts, string[] support)
    {
        return $"// {string.Join("\n// ", header)}\nmodule {(functions is [] ? "" : "rec ")}Formulas\n\n"
            + "#nowarn \"49\"\n\nopen System\nopen System.Numerics\n\n"
            + string.Join("\n\n", support is [] ? texts : [.. texts, $"// {SupportNotice}", .. support]);
    }

    private static string Type(SourceType type) =>
        type switch { SourceType.Complex => "Complex", SourceType.Whole => "int", SourceType.Table => "float[]", _ => "float" };

    protected override string Function(SourceFunction function)
    {
        string none = function.IsComplex ? "Complex(Double.NaN, Double.NaN)" : "Double.NaN";
        List<string> body = function.Domain is { } domain ? [.. domain.Statements, Guard(domain.Test!, none)] : [];
        foreach ((string comment, List<string> statements, string? test, string value) in function.Forms)
        {
            body.AddRange(test is null ? [.. statements, value] : [$"// {comment}", .. statements, $"if {test} then {value} else"]);
        }

        if (function.Table is { } table)
        {
            string call = $"Precise.value(table, [| {string.Join("; ", Inputs(function))} |]";
            string rows = Rows(table, "; ").Replace("; \n", "\n", StringComparison.Ordinal).TrimEnd(' ', ';');
            body.AddRange([$"// {TableNotice}", "let table = [|", rows + " |]"]);
            body.Add(Needing("precise", $"{call}, {(function.IsComplex ? "false)" : "true).Real")}"));
        }

        return Define(function.Name, function.Parameters, function.IsPrivate, body);
    }
}
