using System.Diagnostics.CodeAnalysis;

namespace PsSymbolic.Symbolic;

[TypeFormatterSource(typeof(NotebookDisplay))]
public abstract partial class Expr;

/// <summary>
/// Points a .NET notebook to a type's formatters. Notebooks find this attribute and the members below by name, so no notebook
/// package is needed.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute(Type formatterSourceType) : Attribute
{
    public Type FormatterSourceType { get; } = formatterSourceType;

    public string[] PreferredMimeTypes { get; } = ["text/latex", "text/plain"];
}

/// <summary>Shows a formula as LaTeX, and as text where that cannot be rendered.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "Notebooks look for an instance method.")]
internal sealed class NotebookDisplay
{
    public IEnumerable<object> CreateTypeFormatters() =>
        [new Formatter("text/latex", formula => $"$${formula.ToLatex()}$$"), new Formatter("text/plain", formula => formula.ToString())];

    private sealed class Formatter(string mimeType, Func<Expr, string> print)
    {
        public string MimeType { get; } = mimeType;

        public bool Format(object instance, TextWriter writer)
        {
            if (instance is Expr formula)
            {
                writer.Write(print(formula));
            }

            return instance is Expr;
        }
    }
}
