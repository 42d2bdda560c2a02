namespace PsSymbolic.Symbolic;

/// <summary>Makes the functions for one formula: for real arguments, and for complex ones if it takes them.</summary>
internal sealed class FunctionWriter
{
    private readonly Dialect _dialect;
    private readonly NamedFormula _source;
    private readonly List<KeyValuePair<Symbol, Expr>> _abbreviations = [];
    private readonly Symbol[] _parameters;

    public FunctionWriter(Dialect dialect, NamedFormula source)
    {
        (_dialect, _source) = (dialect, source);
        HashSet<Symbol> needed = [.. source.Formula.FreeSymbols()], defined = [];
        foreach (KeyValuePair<Symbol, Expr> abbreviation in (source.Where ?? []).Reverse())
        {
            if (needed.Remove(abbreviation.Key))
            {
                _abbreviations.Insert(0, abbreviation);
                needed.UnionWith(abbreviation.Value.FreeSymbols());
            }

            if (!defined.Add(abbreviation.Key) || needed.Overlaps(defined))
            {
                throw new InvalidInputException(
                    $"The abbreviations must each be defined once, before their use; see '{abbreviation.Key}'.");
            }
        }

        needed.UnionWith(source.Original is { } original ? new FunctionWriter(dialect, original)._parameters : []);

        // The order is that of the names as the file spells them: λ goes where lambda does.
        _parameters =
        [
            .. needed.Order(Comparer<Symbol>.Create(Symbol.Alphabetically))
                .OrderBy(symbol => GreekLetters.ToAscii(symbol.Name), StringComparer.OrdinalIgnoreCase),
        ];
    }

    /// <summary>The formula, with its domain in the parameters alone.</summary>
    public Expr Formula =>
        field ??= _source.Formula.Unrestricted().Assuming(_source.Expand(Expr.One.Assuming(_source.Formula.Conditions)).Conditions);

    /// <param name="name">The real function's name.</param>
    /// <param name="names">The names of the file's functions, to which those of the others are added.</param>
    /// <param name="indicators">The file's functions that test a domain, by their formulas and parameters. New ones are added.</param>
    public SourceFunction[] Write(string name, HashSet<string> names, Dictionary<string, SourceFunction> indicators)
    {
        SourceFunction WithDomain(string own, Symbol[] complex, params string[] called)
        {
            var cascade = new Cascade([Formula], new Signature(_parameters, _parameters.Length, complex), where: _abbreviations);

            // A test that may cancel is a function of its own, which keeps its digits as any other does.
            Comparison[] hard = Array.FindAll(cascade.Domain.Tests, test => !Domain.IsPlain(test));
            Expr holds = Domain.Indicator(hard, complex.Length > 0);
            Symbol[] inputs = [.. _parameters.Where(holds.Contains)], complexInputs = [.. complex.Intersect(inputs)];
            string key = $"{holds} of {string.Join(", ", complexInputs.AsEnumerable())}";
            if (hard.Length > 0 && !indicators.ContainsKey(key))
            {
                string helper = _dialect.Private(_dialect.Claim("in_domain", [.. names, .. _parameters.Select(p => p.Name)]));
                names.Add(helper.TrimStart('_'));
                indicators[key] =
                    Write(helper, new Cascade([holds], new(inputs, inputs.Length, complexInputs)), [], null) with { IsPrivate = true };
            }

            return Write(own, cascade, called, hard.Length > 0 ? (indicators[key], inputs) : null);
        }

        Symbol[] complex = [.. _parameters.Intersect(_source.ComplexParameters)];
        SourceFunction? twin = complex is [] ? null : WithDomain(_dialect.Claim(name + "_complex", names), complex);
        return twin is null ? [WithDomain(name, [])] : [WithDomain(name, [], twin.Name) with { Twin = twin }, twin];
    }

    private SourceFunction Write(string name, Cascade cascade, string[] called, (SourceFunction Function, Symbol[] Inputs)? indicator)
    {
        Signature signature = cascade.Given.Signature;
        HashSet<string> taken = [name, .. called, indicator?.Function.Name ?? name];
        Parameter[] named =
            [.. signature.Inputs.Select(x => new Parameter(
                _dialect.Claim(x.Name, taken), signature.ComplexInputs.Contains(x) ? SourceType.Complex : SourceType.Real))];
        FormulaGraph plainTests = new Form([], [], signature).ToGraph(cascade.Domain, cascade.Domain.Tests.Where(Domain.IsPlain)).Test();
        Section domain = new SectionWriter(_dialect, plainTests, named, taken).Write("")
            ?? throw new InvalidInputException($"The {_source.Name} holds only where {cascade.Domain}, which is nowhere.");
        if (indicator is var (test, inputs))
        {
            string call = _dialect.Call(test.Name, inputs.Select(input => named[Array.IndexOf(signature.Inputs, input)].Name));
            string holds = $"{(test.IsComplex ? _dialect.Part($"({call})", isImaginary: false) : call)} {_dialect.EqualSign} 1.0";
            domain = domain with { Test = domain.Test is null ? holds : $"{domain.Test} {_dialect.And} {holds}" };
        }

        List<Section> forms = [];
        foreach ((int index, Form form) in cascade.Forms.Index().TakeWhile(_ => forms is not [.., { Test: null }]))
        {
            string comment = index == 0 ? "In doubles, where the rounding errors are known to be small." : Purpose(form);
            Section? section = new SectionWriter(_dialect, cascade.Check(form).WithoutErrors(), named, [.. taken]).Write(comment);
            forms.AddRange(section is null ? [] : [section]);
        }

        int[]? table = forms is [.., { Test: null }] ? null : PreciseTable.Of(cascade.Plain);
        return new SourceFunction(name, named, domain.Test is null ? null : domain, forms, table);
    }

    private static string Purpose(Form form) => !form.Radii.IsEmpty || form.Definitions.Any(name => name.RemainderOrder > 0)
        ? "The same, with the first terms of a series cancelled exactly."
        : "The same, rearranged.";
}
