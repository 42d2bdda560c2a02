using System.Globalization;

namespace PsSymbolic.Symbolic;

/// <summary>A place in the text of a formula or law: reads its tokens, and words a fault with the column.</summary>
internal sealed class FormulaReader
{
    private readonly string _text;
    private readonly string _subject;
    private int _nesting;

    /// <param name="text">What to read.</param>
    /// <param name="subject">What messages call it: "formula", "law".</param>
    public FormulaReader(string text, string subject)
    {
        (_text, _subject) = (text, subject);
        if (text.Length > FormulaLimits.Length)
        {
            throw new LimitExceededException($"The {subject} has {text.Length} characters, past the limit of {FormulaLimits.Length}.");
        }

        Advance(0);
        if (AtEnd)
        {
            throw new InvalidInputException($"The {subject} is empty.");
        }
    }

    /// <summary>The index of the next token.</summary>
    public int Position { get; set; }

    public bool AtEnd => Position == _text.Length;

    /// <summary>The next character, with the signs of typeset text read as their plain forms.</summary>
    public char Next => AtEnd ? '\0' : _text[Position] switch
    {
        '−' or '–' => '-',
        '×' or '·' or '⋅' => '*',
        '′' or '’' => '\'',
        var other => other,
    };

    /// <summary>The length of the name that starts the text, or 0.</summary>
    public static int NameLength(ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length && (char.IsLetter(text[length]) || (length > 0 && text[length] is '_' or (>= '0' and <= '9'))))
        {
            length++;
        }

        return length;
    }

    /// <summary>A user's text in quotes, cut short and with no character that a terminal would act on.</summary>
    public static string Quote(string text)
    {
        static string Show(char c) =>
            char.IsControl(c) || char.IsSurrogate(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format ? $"U+{(int)c:X4}" : $"{c}";

        return "'" + string.Concat(text.Take(40).Select(Show)) + (text.Length > 40 ? "…'" : "'");
    }

    public bool Take(char token)
    {
        bool found = !AtEnd && Next == token;
        Advance(found ? 1 : 0);
        return found;
    }

    public bool Take(string token)
    {
        bool found = _text.AsSpan(Position).StartsWith(token);
        Advance(found ? token.Length : 0);
        return found;
    }

    /// <summary>Takes one of two signs, and says whether it was the first; null if neither is next.</summary>
    public bool? TakeEither(char first, char second) => Take(first) ? true : Take(second) ? false : null;

    public string? TakeName()
    {
        int length = NameLength(_text.AsSpan(Position));
        string? name = length == 0 ? null : _text.Substring(Position, length);
        Advance(length);
        return name;
    }

    public Rational? TakeNumber()
    {
        int end = SkipDigits(Position);
        if (At(end) == '.' && (end > Position || char.IsAsciiDigit(At(end + 1))))
        {
            end = SkipDigits(end + 1);
        }

        if (end == Position)
        {
            return null;
        }

        int exponent = At(end + 1) is '+' or '-' ? end + 2 : end + 1;
        if (At(end) is 'e' or 'E' && char.IsAsciiDigit(At(exponent)))
        {
            end = SkipDigits(exponent);
        }

        Rational value = Rational.FromDigits(_text.AsSpan(Position, end - Position));
        Advance(end - Position);
        return value;
    }

    /// <summary>Takes the bracket that closes the one at <paramref name="opened"/>.</summary>
    public void Close(char bracket, int opened)
    {
        if (!Take(bracket))
        {
            throw Unexpected($"'{bracket}' to close the '{_text[opened]}' at column {opened + 1}");
        }
    }

    public void End()
    {
        if (!AtEnd)
        {
            throw Next == ')' ? Fault("this ')' closes nothing", Position) : Unexpected($"the end of the {_subject}");
        }
    }

    public void Descend()
    {
        if (++_nesting > FormulaLimits.Nesting)
        {
            throw new LimitExceededException(
                $"The {_subject} is nested past the limit of {FormulaLimits.Nesting} levels, at column {Position + 1}.");
        }
    }

    public void Ascend() => _nesting--;

    public InvalidInputException Unexpected(string expected)
    {
        string found = AtEnd
            ? "the text ends"
            : "found " + Quote(_text.Substring(Position, Math.Max(1, NameLength(_text.AsSpan(Position)))));
        return Fault($"expected {expected}, but {found}", Position);
    }

    public InvalidInputException Fault(string cause, int position) =>
        new($"Cannot read the {_subject} {Quote(_text)} at column {position + 1}: {cause}.");

    private char At(int index) => index < _text.Length ? _text[index] : '\0';

    private int SkipDigits(int index)
    {
        while (char.IsAsciiDigit(At(index)))
        {
            index++;
        }

        return index;
    }

    private void Advance(int count)
    {
        Position += count;
        while (char.IsWhiteSpace(At(Position)))
        {
            Position++;
        }
    }
}
