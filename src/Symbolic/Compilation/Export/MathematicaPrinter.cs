namespace PsSymbolic.Symbolic;

/// <summary>Writes a formula in the Wolfram Language.</summary>
internal sealed class MathematicaPrinter : TextPrinter
{
    /// <summary>An underscore would make a pattern, and a capitalised word may be built in: both take a $, which ours lack.</summary>
    protected override string Name(Symbol symbol)
    {
        string name = symbol.Name;
        bool mayBeBuiltIn = char.IsAsciiLetterUpper(name[0]) && (name.Length == 1 ? "CDEIKNO".Contains(name[0]) : char.IsLetter(name[1]));
        return name.Replace('_', '$') + (mayBeBuiltIn || name == "π" ? "$" : "");
    }

    protected override string Name(ConstantKind constant) => constant.ToString();

    protected override void WriteFunction(string name, params ReadOnlySpan<Expr> arguments)
    {
        Text.Append(name switch { "ln" => "Log", "atan" => "ArcTan", _ => char.ToUpperInvariant(name[0]) + name[1..] }).Append('[');
        WriteList(arguments);
        Text.Append(']');
    }

    protected override void WriteConditional(Conditional choice)
    {
        Text.Append("Piecewise[{{");
        WriteList(choice.Then);
        Text.Append(", ");
        WriteComparison(choice.Condition);
        Text.Append("}}, ");
        WriteList(choice.Otherwise);
        Text.Append(']');
    }

    protected override void WriteRootSum(RootSum sum)
    {
        Text.Append("RootSum[");
        WriteFunction("function", sum.Root, sum.Polynomial);
        Text.Append(", ");
        WriteFunction("function", sum.Root, sum.Term);
        Text.Append(']');
    }
}
