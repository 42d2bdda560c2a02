using System.Text;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Writes a formula on one line, with the fewest brackets that read back as the same tree. Only the outermost sum is spaced.
/// Other systems' notations override the parts in which they differ.
/// </summary>
internal class TextPrinter
{
    protected StringBuilder Text { get; } = new();

    public string Print(Expr formula)
    {
        Text.Clear();
        Write(FormulaLimits.Printable(formula), spaced: true);
        return Text.ToString();
    }

    protected void Write(Expr formula, bool spaced = false)
    {
        switch (formula)
        {
            case Sum(var terms):
                Write(terms[0]);
                foreach (Expr term in terms.AsSpan()[1..])
                {
                    var quotient = Quotient.Of(term);
                    Text.Append(quotient.IsNegative ? spaced ? " - " : "-" : spaced ? " + " : "+");
                    WriteMagnitude(quotient);
                }

                break;
            case var _ when Quotient.Fits(formula):
                WriteQuotient(Quotient.Of(formula));
                break;
            case Number(var value):
                Text.Append(value.ToString());
                break;
            case Symbol symbol:
                Text.Append(Name(symbol));
                break;
            case Constant(var kind):
                Text.Append(Name(kind));
                break;
            case Power(var value, var exponent) when exponent == Expr.Half:
                WriteFunction("sqrt", value);
                break;
            case Power(var value, var exponent):
                WritePower(value, exponent);
                break;
            case FunctionCall call:
                WriteCall(call);
                break;
            case Conditional choice:
                WriteConditional(choice);
                break;
            case RootSum sum:
                WriteRootSum(sum);
                break;
        }
    }

    // A symbol of the engine's own is shown by what follows its last '#'.
    protected virtual string Name(Symbol symbol) => symbol.Name[(symbol.Name.LastIndexOf('#') + 1)..];

    protected virtual string Name(ConstantKind constant) => constant == ConstantKind.Pi ? "pi" : "inf";

    protected virtual void WriteQuotient(Quotient quotient)
    {
        Text.Append(quotient.IsNegative ? "-" : "");
        WriteMagnitude(quotient);
    }

    protected virtual void WritePower(Expr value, Expr exponent)
    {
        WriteBracketed(value, !IsClosed(value));
        Text.Append('^');
        WriteBracketed(exponent, !IsClosed(exponent));
    }

    protected virtual void WriteCall(FunctionCall call) => WriteFunction(call.Name, call.Arguments.AsSpan());

    protected virtual void WriteFunction(string name, params ReadOnlySpan<Expr> arguments)
    {
        Text.Append(name).Append('(');
        WriteList(arguments);
        Text.Append(')');
    }

    protected virtual void WriteConditional(Conditional choice)
    {
        Text.Append("if(");
        WriteComparison(choice.Condition);
        Text.Append(", ");
        WriteList(choice.Then, choice.Otherwise);
        Text.Append(')');
    }

    protected virtual void WriteRootSum(RootSum sum) => WriteFunction("rootsum", sum.Operands.AsSpan());

    /// <summary>Whether the formula is written as one token, or with brackets of its own.</summary>
    protected virtual bool IsClosed(Expr formula) =>
        formula is not Sum && !Quotient.Fits(formula) && (formula is not Power power || power.Exponent == Expr.Half);

    protected void WriteComparison(Comparison condition)
    {
        Write(condition.Left);
        Text.Append(condition.Sign);
        Write(condition.Right);
    }

    protected void WriteList(params ReadOnlySpan<Expr> items)
    {
        for (int i = 0; i < items.Length; i++)
        {
            Text.Append(i > 0 ? ", " : "");
            Write(items[i]);
        }
    }

    protected void WriteBracketed(Expr formula, bool bracket = true)
    {
        Text.Append(bracket ? "(" : "");
        Write(formula);
        Text.Append(bracket ? ")" : "");
    }

    protected void WriteMagnitude(Quotient quotient)
    {
        WriteFactors(quotient.Above);
        if (quotient.Below.Count > 0)
        {
            Text.Append(quotient.Below.Count > 1 ? "/(" : "/");
            WriteFactors(quotient.Below);
            Text.Append(quotient.Below.Count > 1 ? ")" : "");
        }
    }

    private void WriteFactors(List<Expr> factors)
    {
        Text.Append(factors.Count == 0 ? "1" : "");
        for (int i = 0; i < factors.Count; i++)
        {
            Text.Append(i > 0 ? "*" : "");
            WriteBracketed(factors[i], factors[i] is Sum);
        }
    }
}
