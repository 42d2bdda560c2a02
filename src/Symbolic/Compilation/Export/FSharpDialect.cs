namespace PsSymbolic.Symbolic;

internal sealed class FSharpDialect() : Dialect(
    "abstract and as asr assert base begin break checked class component const constraint continue default delegate do done downcast "
    + "downto elif else end exception extern false finally fixed for fun function global if in include inherit inline interface "
    + "internal land lazy let lor lsl lsr lxor match member mixin mod module mutable namespace new not null of open or override "
    + "parallel private process protected public pure rec return select sig static struct tailcall then to trait true try type upcast "
    + "use val virtual void when while with yield Math Complex Double roots Some None ValueSome ValueNone Ok Error Failure KeyValue "
    + "Lazy Null NonNull")
{
    private const string RootFinder = $"""
        /// {RootsNotice}
        let private roots (a: Complex[]) =
            let n = a.Length - 1
            let bounds = [ for k in 0 .. n - 1 -> Complex.Abs(a[k] / a[n]) ** (1.0 / float (n - k)) ]
            let radius = List.max (1e-30 :: bounds)
            let z = Array.init n (fun k -> Complex.FromPolarCoordinates(radius, (2.0 * Math.PI * float k + 0.7) / float n))
            let mutable moving = true
            let mutable round = 0

            while moving && round < 1000 do
                moving <- false
                round <- round + 1

                for k in 0 .. n - 1 do
                    let mutable value = a[n]
                    let mutable product = a[n]

                    for j in n - 1 .. -1 .. 0 do
                        value <- value * z[k] + a[j]
                        product <- if j = k then product else product * (z[k] - z[j])

                    let step = if product = Complex.Zero then product else value / product
                    z[k] <- z[k] - step
                    moving <- moving || Complex.Abs step > 1e-14 * Complex.Abs(z[k])

            z
        """;

    public override string Pi => "Math.PI";

    public override string Infinity => "Double.PositiveInfinity";

    public override string EqualSign => "=";

    public override string Name(Operation operation, bool isComplex) => DotNetName(operation, isComplex);

    public override string Declare(string name, string value, bool isComplex) => $"let {name} = {value}";

    public override string[] DeclareRoots(string name, string[] coefficients) =>
        [$"let {name} = roots [| {string.Join("; ", coefficients)} |]"];

    public override string RealPart(string value) => value + ".Real";

    public override string ToComplex(string value) => $"Complex({value}, 0.0)";

    public override string Choose(string condition, string then, string otherwise) => $"if {condition} then {then} else {otherwise}";

    public override string Mod(string value, string period) => $"{value} - {period} * Math.Floor({value} / {period})";

    public override string Function(string name, string[] parameters, List<string> statements, string result) =>
        $"let {name} {(parameters is [] ? "()" : string.Join(' ', parameters.Select(parameter => $"({parameter}: float)")))} : float =\n"
        + Indent([.. statements, result]);

    // Warning 49 is for a parameter with a capital letter.
    public override string File(string[] functions, bool hasRoots) =>
        $"// {Notice}\nmodule Formulas\n\n#nowarn \"49\"\n\nopen System\n{(hasRoots ? "open System.Numerics\n" : "")}\n"
        + string.Join("\n\n", hasRoots ? [RootFinder, .. functions] : functions);
}
