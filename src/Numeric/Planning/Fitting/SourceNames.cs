namespace PsSymbolic.Numeric;

/// <summary>Hands out the names of one source file, which are the same in every language.</summary>
internal sealed class SourceNames
{
    // The keywords of the four languages, the functions of math.h, and what the file itself defines.
    private static readonly HashSet<string> Reserved = [.. (
        "abstract acos acosh and as asin asinh asm asr assert async atan atan2 atanh auto await base begin bool break byte case catch "
        + "cbrt ceil char checked class component const constraint continue copysign cos cosh decimal def default del delegate do done "
        + "double downcast downto elif else end enum erf erfc evaluate event except exception exp exp2 explicit expm1 extern fabs false "
        + "fdim finally finite fixed float floor fma fmax fmin fmod for foreach frexp from fun function gamma global goto hypot if "
        + "implicit import in include infinity inherit inline int interface internal is isfinite isinf isnan j0 j1 jn lambda land lazy "
        + "ldexp let lgamma linux lock log log10 log1p log2 logb long lor lsl lsr lxor main match math member mixin mod modf module "
        + "mutable namespace nan new nonlocal not null object of open operator or out override parallel params pass polynomial1 "
        + "polynomial2 polynomial3 pow private process protected public pure raise range readonly rec ref register remainder restrict "
        + "return rint round sbyte sealed select short sig signed sin sinh sizeof sqrt stackalloc static string struct switch tailcall "
        + "tan tanh tgamma then this throw to trait true trunc try type typedef typeof uint ulong unchecked union unix unsafe unsigned "
        + "upcast use ushort using val virtual void volatile when while with y0 y1 yield yn table entry value n1 n2 n3 u1 u2 u3")
            .Split(' ')];

    private readonly HashSet<string> _taken = [];

    /// <summary>The name, with an underscore after it if a language or the file has a use for it.</summary>
    public string Claim(string name)
    {
        if (name is not [>= 'a' and <= 'z', ..] || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_'))
        {
            throw new InvalidInputException(
                $"'{name}' is no name for source. Start with a small letter, and go on with letters, digits or _.");
        }

        string free = Reserved.Contains(name) ? name + "_" : name;
        return _taken.Add(free) ? free : throw new InvalidInputException($"The name {name} is used twice in one source file.");
    }
}
