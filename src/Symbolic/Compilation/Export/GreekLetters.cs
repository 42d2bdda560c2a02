namespace PsSymbolic.Symbolic;

/// <summary>The Greek letters that LaTeX has a command for, and their names.</summary>
internal static class GreekLetters
{
    private const string Letters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";

    private static readonly string[] Names =
        ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
            + "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega").Split(' ');

    public static bool IsName(string word) => Array.IndexOf(Names, word) >= 0;

    /// <summary>The name of a Greek letter, or of the micro sign that keyboards give for μ.</summary>
    public static string? NameOf(char letter) =>
        Letters.IndexOf(letter == '\u00b5' ? 'μ' : letter) is >= 0 and int index ? Names[index] : null;

    /// <summary>A name in ASCII letters, digits and underscores alone: λ is lambda, and any other character its code.</summary>
    public static string ToAscii(string name) =>
        string.Concat(name.Select(c => char.IsAsciiLetterOrDigit(c) || c == '_' ? $"{c}" : NameOf(c) ?? $"u{(int)c:x4}"));
}
