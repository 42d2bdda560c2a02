namespace PsSymbolic.Symbolic;

internal sealed class PythonDialect() : Dialect(
    "False None True and as assert async await break class continue def del elif else except finally for from global if import in is "
    + "lambda nonlocal not or pass raise return try while with yield math cmath abs min max len range")
{
    private const string RootFinder = $""""
        def _roots(*a):
            """{RootsNotice}"""
            n = len(a) - 1
            radius = max([1e-30] + [abs(a[k] / a[n]) ** (1 / (n - k)) for k in range(n)])
            z = [cmath.rect(radius, (2 * math.pi * k + 0.7) / n) for k in range(n)]
            for _ in range(1000):
                moving = False
                for k in range(n):
                    value = product = a[n]
                    for j in range(n - 1, -1, -1):
                        value = value * z[k] + a[j]
                        product *= 1 if j == k else z[k] - z[j]
                    step = value / product if product else 0
                    z[k] -= step
                    moving |= abs(step) > 1e-14 * abs(z[k])
                if not moving:
                    break
            return z
        """";

    public override string Pi => "math.pi";

    public override string Infinity => "math.inf";

    public override string Name(Operation operation, bool isComplex) => operation switch
    {
        Operation.Abs or Operation.Min or Operation.Max => LowerName(operation),
        Operation.Pow when isComplex => "(lambda x, y: (x + 0j) ** y)",
        _ => (isComplex ? "cmath." : "math.") + LowerName(operation),
    };

    public override string Declare(string name, string value, bool isComplex) => $"{name} = {value}";

    public override string[] DeclareRoots(string name, string[] coefficients) => [$"{name} = _roots({string.Join(", ", coefficients)})"];

    public override string RealPart(string value) => value + ".real";

    public override string Choose(string condition, string then, string otherwise) => $"{then} if {condition} else {otherwise}";

    public override string Mod(string value, string period) => $"{value} % {period}";

    public override string Defer(string value) => "lambda: " + value;

    public override string Function(string name, string[] parameters, List<string> statements, string result) =>
        $"def {name}({string.Join(", ", parameters)}):\n{Indent([.. statements, "return " + result])}";

    public override string File(string[] functions, bool hasRoots) =>
        $"# {Notice}\n{(hasRoots ? "import cmath\n" : "")}import math\n\n\n"
        + string.Join("\n\n\n", hasRoots ? [.. functions, RootFinder] : functions);
}
