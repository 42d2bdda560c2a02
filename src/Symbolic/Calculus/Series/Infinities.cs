namespace PsSymbolic.Symbolic;

internal static class Infinities
{
    /// <summary>1 for inf, −1 for −inf and 0 for any other formula.</summary>
    public static int SignOf(Expr formula) => formula switch
    {
        Constant(ConstantKind.Infinity) => 1,
        Product([Number(var scale), Constant(ConstantKind.Infinity)]) => scale.Sign,
        _ => 0,
    };

    public static NotComputableException UnknownSign(Fraction value)
    {
        Expr shown = (value / value.Scale).ToExpr();
        shown = Ink.IsNegative(shown) ? -shown : shown;
        string rest = value.Space!.Signs.OfImaginaryPart(value).IsStrict() ? ", which is not real."
            : shown.FreeSymbols().IsEmpty ? ", which the engine cannot prove real."
            : ". Add an assumption that settles it.";
        return new($"The answer depends on the sign of {FormulaReader.Quote(shown.ToString())}{rest}");
    }
}
