namespace PsSymbolic.Symbolic;

/// <summary>Makes the functions for one formula: for real arguments, and for complex ones if it takes them.</summary>
internal sealed class FunctionWriter
{
    private readonly Dialect dialect;
    private readonly NamedFormula source;
    private readonly List<KeyValuePair<Symbol, Expr>> abbreviations = [];
    private readonly Symbol[] parameters;

    public FunctionWriter(Dialect dialect, NamedFormula source)
    {
        (this.dialect, this.source) = (dialect, source);
        HashSet<Symbol> needed = [.. source.Formula.FreeSymbols()], defined = [];
        foreach (KeyValuePair<Symbol, Expr> abbreviation in (source.Where ?? []).Reverse())
        {
            if (needed.Remove(abbreviation.Key))
            {
                abbreviations.Insert(0, abbreviation);
                needed.UnionWith(abbreviation.Value.FreeSymbols());
            }

            if (!defined.Add(abbreviation.Key) || needed.Overlaps(defined))
            {
                throw new InvalidInputException(
                    $"The abbreviations must each be defined once, before their use; see '{abbreviation.Key}'.");
            }
        }

        needed.UnionWith(source.Original is { } original ? new FunctionWriter(dialect, original).parameters : []);

        // The order is that of the names as the file spells them: λ goes where lambda does.
        parameters =
        [
            .. needed.Order(Comparer<Symbol>.Create(Symbol.Alphabetically))
                .OrderBy(symbol => GreekLetters.ToAscii(symbol.Name), StringComparer.OrdinalIgnoreCase),
        ];
    }

    /// <summary>The formula, with its domain in the parameters alone.</summary>
    public Expr Formula =>
        field ??= source.Formula.Unrestricted().Assuming(source.Expand(Expr.One.Assuming(source.Formula.Conditions)).Conditions);

    /// <param name="name">The real function's name.</param>
    /// <param name="names">The names of the file's functions, to which that of the complex one is added.</param>
    public SourceFunction[] Write(string name, HashSet<string> names)
    {
        Symbol[] complex = [.. parameters.Intersect(source.ComplexParameters)];
        SourceFunction? twin = complex is [] ? null : Write(dialect.Claim(name + "_complex", names), complex, []);
        SourceFunction real = Write(name, [], twin is null ? [] : [twin.Name]) with { Twin = twin };
        return twin is null ? [real] : [real, twin];
    }

    private SourceFunction Write(string name, Symbol[] complex, string[] called)
    {
        HashSet<string> taken = [name, .. called];
        Parameter[] named =
            Array.ConvertAll(parameters, symbol => new Parameter(dialect.Claim(symbol.Name, taken), complex.Contains(symbol)));
        var cascade = new Cascade([Formula], new Signature(parameters, parameters.Length, complex), where: abbreviations);
        Section? Section(string comment, CheckedGraph graph, HashSet<string> scope) =>
            new SectionWriter(dialect, graph.WithoutErrors(), named, scope).Write(comment);

        Section? domain = Section("", cascade.Inside, taken);
        List<Section> forms = [];
        foreach ((int index, Form form) in domain is null ? [] : cascade.Forms.Index())
        {
            string comment = index == 0 ? "In doubles, where the rounding errors are known to be small." : Purpose(form);
            if (forms is not [.., { Test: null }] && Section(comment, cascade.Check(form), [.. taken]) is { } section)
            {
                forms.Add(section);
            }
        }

        int[]? table = forms is [.., { Test: null }] ? null : PreciseTable.Of(cascade.Plain);
        return domain is null
            ? throw new InvalidInputException($"The {source.Name} holds only where {cascade.Domain}, which is nowhere.")
            : new(name, named, domain.Test is null ? null : domain, forms, table);
    }

    private static string Purpose(Form form) => !form.Radii.IsEmpty || form.Definitions.Any(name => name.RemainderOrder > 0)
        ? "The same, with the first terms of a series cancelled exactly."
        : "The same, rearranged.";
}
