using System.Text;

namespace PsSymbolic.Symbolic;

/// <summary>Writes a formula for LaTeX's maths mode, as a paper would set it. A conditional needs amsmath.</summary>
internal sealed class LatexPrinter
{
    private readonly StringBuilder _text = new();

    // Above 0 inside an exponent or subscript, where a fraction takes a slash.
    private int _scriptLevel;

    public static string Print(Expr formula)
    {
        var printer = new LatexPrinter();
        printer.Write(FormulaLimits.Printable(formula));
        return printer._text.ToString();
    }

    /// <summary>lambda is λ; mu1 and q_2 have subscripts; a word is upright. No character of a name reaches TeX as a command.</summary>
    private static string Name(string name)
    {
        int cut = name.IndexOf('_', StringComparison.Ordinal);
        if (cut > 0 && cut < name.Length - 1)
        {
            return $"{Word(name[..cut])}_{{{Word(name[(cut + 1)..])}}}";
        }

        cut = name.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        return cut < name.Length ? $"{Word(name[..cut])}_{{{name[cut..]}}}" : Word(name.TrimEnd('\'')) + name[name.TrimEnd('\'').Length..];
    }

    private static string Word(string word)
    {
        string spelled = word.Length == 1 ? GreekLetters.NameOf(word[0]) ?? word : word;
        if (GreekLetters.IsName(spelled))
        {
            return "\\" + spelled;
        }

        string safe = string.Concat(word.Select(c =>
            char.IsAsciiLetterOrDigit(c) ? $"{c}"
            : GreekLetters.NameOf(c) is { } letter ? $"{{\\{letter}}}"
            : char.IsLetter(c) ? $"\\text{{{c}}}"
            : c == '_' ? "\\_" : ""));
        return word.Length == 1 || word.All(char.IsAsciiDigit) ? safe : $"\\mathrm{{{safe}}}";
    }

    private static bool StartsWithDigit(Expr factor) =>
        factor is Number || (factor is Power(Number, var exponent) && exponent != Expr.Half);

    private static bool IsWord(Expr factor) =>
        (factor is Power power ? power.Base : factor) is Symbol symbol
            && Name(symbol.Name).StartsWith("\\mathrm", StringComparison.Ordinal);

    private static bool IsOpenEnded(Expr formula) => formula is Sum or RootSum or Conditional or FunctionCall { Kind: FunctionKind.Mod };

    private void Write(Expr formula)
    {
        switch (formula)
        {
            case Sum(var terms):
                for (int i = 0; i < terms.Length; i++)
                {
                    var quotient = Quotient.Of(terms[i]);
                    _text.Append(i == 0 ? quotient.IsNegative ? "-" : "" : quotient.IsNegative ? " - " : " + ");
                    WriteMagnitude(quotient);
                }

                break;
            case var _ when Quotient.Fits(formula):
                _text.Append(Quotient.Of(formula).IsNegative ? "-" : "");
                WriteMagnitude(Quotient.Of(formula));
                break;
            case Number(var value):
                _text.Append(value.ToString());
                break;
            case Symbol(var name):
                _text.Append(Name(name));
                break;
            case Constant(var kind):
                _text.Append(kind == ConstantKind.Pi ? "\\pi" : "\\infty");
                break;
            case Power(var value, var exponent):
                WritePower(value, exponent);
                break;
            case FunctionCall call:
                WriteCall(call);
                break;
            case Conditional choice:
                WriteCases(choice);
                break;
            case RootSum(var root, var polynomial, var term):
                WriteScript($"\\sum_{{{Name(root.Name)} \\,:\\, ", polynomial, " = 0} ");
                WriteBracketed(term, IsOpenEnded(term) || Quotient.Of(term).IsNegative);
                break;
        }
    }

    private void WriteMagnitude(Quotient quotient)
    {
        if (quotient.Below.Count == 0)
        {
            WriteFactors(quotient.Above, isEnclosed: false);
        }
        else if (_scriptLevel > 0)
        {
            WriteFactors(quotient.Above, isEnclosed: false);
            _text.Append(quotient.Below.Count > 1 ? "/\\left(" : "/");
            WriteFactors(quotient.Below, isEnclosed: false);
            _text.Append(quotient.Below.Count > 1 ? "\\right)" : "");
        }
        else
        {
            _text.Append("\\frac{");
            WriteFactors(quotient.Above, isEnclosed: true);
            _text.Append("}{");
            WriteFactors(quotient.Below, isEnclosed: true);
            _text.Append('}');
        }
    }

    private void WriteFactors(List<Expr> factors, bool isEnclosed)
    {
        _text.Append(factors.Count == 0 ? "1" : "");
        for (int i = 0; i < factors.Count; i++)
        {
            bool partsWords = i > 0 && (IsWord(factors[i]) || IsWord(factors[i - 1]));
            _text.Append(i == 0 ? "" : StartsWithDigit(factors[i]) ? " \\cdot " : partsWords ? " \\, " : " ");
            WriteBracketed(factors[i], IsOpenEnded(factors[i]) && !(isEnclosed && factors.Count == 1));
        }
    }

    private void WritePower(Expr value, Expr exponent)
    {
        if (exponent == Expr.Half)
        {
            Enclose("\\sqrt{", value, "}");
            return;
        }

        bool isClosed = value is Symbol or Constant or Number or FunctionCall { Kind: FunctionKind.Abs } && !Quotient.Fits(value);
        WriteBracketed(value, !isClosed);
        WriteScript("^{", exponent, "}");
    }

    private void WriteCall(FunctionCall call)
    {
        Expr first = call.Arguments[0];
        switch (call.Kind)
        {
            case FunctionKind.Exp when first == Expr.One:
                _text.Append('e');
                break;
            case FunctionKind.Exp when first.Size <= 25 && _scriptLevel == 0:
                WriteScript("e^{", first, "}");
                break;
            case FunctionKind.Abs:
                Enclose("\\left|", first, "\\right|");
                break;
            case FunctionKind.Mod:
                WriteBracketed(first, IsOpenEnded(first) || Quotient.Fits(first));
                _text.Append(" \\bmod ");
                WriteBracketed(call.Arguments[1], IsOpenEnded(call.Arguments[1]) || Quotient.Fits(call.Arguments[1]));
                break;
            default:
                Enclose($"\\{(call.Kind == FunctionKind.Atan ? "arctan" : call.Name)}\\left(", first, "");
                if (call.Arguments is [_, var second])
                {
                    Enclose(", ", second, "");
                }

                _text.Append("\\right)");
                break;
        }
    }

    private void WriteCases(Conditional choice)
    {
        _text.Append("\\begin{cases} ");
        Expr rest = choice;
        for (; rest is Conditional(var condition, var then, var otherwise); rest = otherwise)
        {
            string sign = condition.Sign switch { "<=" => "\\le", ">=" => "\\ge", "==" => "=", "!=" => "\\ne", var plain => plain };
            Enclose("", then, " & \\text{if } ");
            Enclose("", condition.Left, $" {sign} ");
            Enclose("", condition.Right, " \\\\ ");
        }

        Enclose("", rest, " & \\text{otherwise} \\end{cases}");
    }

    private void WriteScript(string open, Expr formula, string close)
    {
        _scriptLevel++;
        Enclose(open, formula, close);
        _scriptLevel--;
    }

    private void WriteBracketed(Expr formula, bool bracket) => Enclose(bracket ? "\\left(" : "", formula, bracket ? "\\right)" : "");

    private void Enclose(string open, Expr formula, string close)
    {
        _text.Append(open);
        Write(formula);
        _text.Append(close);
    }
}
