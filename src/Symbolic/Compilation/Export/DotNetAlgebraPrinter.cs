namespace PsSymbolic.Symbolic;

/// <summary>
/// Writes a formula for the parsers of AngouriMath and MathNet.Symbolics. Both get e^(x), a subscript for a trailing number, and
/// brackets wherever a sign or a power could bind otherwise than here.
/// </summary>
internal sealed class DotNetAlgebraPrinter(Notation notation) : TextPrinter
{
    // Constants and keywords of either parser.
    private static readonly string[] Reserved =
        "i j e pi oo in not and or xor true false True False implies provided unite intersect setsubtract equalizes CC RR QQ ZZ BB"
            .Split(' ');

    private readonly Dictionary<string, Symbol> _named = [];

    private string Library => notation == Notation.AngouriMath ? "AngouriMath" : "MathNet.Symbolics";

    protected override string Name(Symbol symbol)
    {
        string ascii = GreekLetters.ToAscii(symbol.Name);
        string stem = string.Concat(ascii.TakeWhile(char.IsAsciiLetter));
        string subscript = ascii[stem.Length..].Replace("_", "", StringComparison.Ordinal);

        // MathNet reads the start of "inflow" as infinity.
        stem = stem.StartsWith("inf", StringComparison.OrdinalIgnoreCase) ? "x" + stem : stem;
        string name = subscript.Length > 0 ? $"{stem}_{subscript}" : Reserved.Contains(stem) ? stem + "_0" : stem;
        return _named.TryAdd(name, symbol) || _named[name] == symbol
            ? name
            : throw new InvalidInputException(
                $"The symbols '{_named[name]}' and '{symbol}' would both be '{name}' in {Library}. Rename one.");
    }

    protected override string Name(ConstantKind constant) =>
        constant == ConstantKind.Infinity && notation == Notation.AngouriMath ? "(+oo)" : base.Name(constant);

    protected override void WriteQuotient(Quotient quotient)
    {
        bool bracket = quotient.IsNegative && quotient.Above is [Power or FunctionCall { Kind: FunctionKind.Exp }, ..];
        Text.Append(bracket ? "-(" : quotient.IsNegative ? "-" : "");
        WriteMagnitude(quotient);
        Text.Append(bracket ? ")" : "");
    }

    protected override bool IsClosed(Expr formula) => base.IsClosed(formula) && formula is not FunctionCall { Kind: FunctionKind.Exp };

    protected override void WriteCall(FunctionCall call)
    {
        switch (call.Kind, call.Arguments)
        {
            case (FunctionKind.Exp, [var exponent]):
                Text.Append("e^");
                WriteBracketed(exponent);
                break;
            case (FunctionKind.Min, [var left, var right]):
                WriteBracketed((left + right - Expr.Abs(left - right)) / 2);
                break;
            case (FunctionKind.Max, [var left, var right]):
                WriteBracketed((left + right + Expr.Abs(left - right)) / 2);
                break;
            case (FunctionKind.Mod, _):
                throw Lacks("mod");
            default:
                string name = call.Kind == FunctionKind.Atan && notation == Notation.AngouriMath ? "arctan" : call.Name;
                WriteFunction(name, call.Arguments[0]);
                break;
        }

        // Each nested min or max doubles the text.
        if (Text.Length > FormulaLimits.PrintedNodes)
        {
            throw new LimitExceededException(
                $"Written for {Library}, the formula is past the limit of {FormulaLimits.PrintedNodes} characters.");
        }
    }

    // A delayed step is written through abs, and so has no value on the step itself.
    protected override void WriteConditional(Conditional choice) => WriteBracketed(
        choice is ((var time, Relation.Less, var delay), Number { Value.IsZero: true }, var started)
            ? started * Expr.Max(time - delay, 0) / (time - delay)
            : throw Lacks("if"));

    protected override void WriteRootSum(RootSum sum) => throw Lacks("rootsum");

    private NotComputableException Lacks(string function) =>
        new($"'{function}' cannot be written for {Library}. Export the formula as Mathematica or as source code.");
}
