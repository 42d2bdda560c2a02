namespace PsSymbolic.Symbolic;

internal sealed class CDialect() : Dialect(
    "alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false float for goto if "
    + "inline int long nullptr register restrict return short signed sizeof static static_assert struct switch thread_local true typedef "
    + "typeof typeof_unqual union unsigned void volatile while linux unix i386 complex imaginary I math_errhandling main find_roots "
    + "sqrt exp log fabs sin cos tan atan sinh cosh pow fmin fmax floor "
    + "csqrt cexp clog cabs csin ccos ctan catan csinh ccosh cpow creal")
{
    private const string RootFinder = $$"""
        /* {{RootsNotice}} */
        static void find_roots(int n, const double complex *a, double complex *z)
        {
            double radius = 1e-30;
            for (int k = 0; k < n; k++) {
                radius = fmax(radius, pow(cabs(a[k] / a[n]), 1.0 / (n - k)));
            }
            for (int k = 0; k < n; k++) {
                z[k] = radius * cexp(I * (6.283185307179586 * k + 0.7) / n);
            }
            for (int pass = 0, moving = 1; pass < 1000 && moving; pass++) {
                moving = 0;
                for (int k = 0; k < n; k++) {
                    double complex value = a[n], product = a[n];
                    for (int j = n - 1; j >= 0; j--) {
                        value = value * z[k] + a[j];
                        product *= j == k ? 1 : z[k] - z[j];
                    }
                    double complex step = product == 0 ? 0 : value / product;
                    z[k] -= step;
                    moving |= cabs(step) > 1e-14 * cabs(z[k]);
                }
            }
        }
        """;

    public override string Pi => "3.141592653589793";

    public override string Infinity => "INFINITY";

    public override string Name(Operation operation, bool isComplex) =>
        (isComplex ? "c" : operation is Operation.Abs or Operation.Min or Operation.Max ? "f" : "") + LowerName(operation);

    public override string Declare(string name, string value, bool isComplex) =>
        $"const double {(isComplex ? "complex " : "")}{name} = {value};";

    public override string[] DeclareRoots(string name, string[] coefficients) =>
    [
        $"double complex {name}[{coefficients.Length - 1}];",
        $"find_roots({coefficients.Length - 1}, (const double complex[]){{{string.Join(", ", coefficients)}}}, {name});",
    ];

    public override string RealPart(string value) => $"creal({value})";

    public override string Mod(string value, string period) => $"{value} - {period} * floor({value} / {period})";

    public override string Function(string name, string[] parameters, List<string> statements, string result) =>
        $"double {name}({(parameters is [] ? "void" : string.Join(", ", parameters.Select(parameter => "double " + parameter)))})\n"
        + $"{{\n{Indent([.. statements, $"return {result};"])}\n}}";

    public override string File(string[] functions, bool hasRoots) =>
        $"/* {Notice} */\n{(hasRoots ? "#include <complex.h>\n" : "")}#include <math.h>\n\n"
        + string.Join("\n\n", hasRoots ? [RootFinder, .. functions] : functions);

    // A header may make a macro of any name that starts like NAN or M_PI.
    protected override bool MayBeReserved(string name) =>
        base.MayBeReserved(name) || name is [>= 'A' and <= 'Z', (>= 'A' and <= 'Z') or '_', _, ..];
}
