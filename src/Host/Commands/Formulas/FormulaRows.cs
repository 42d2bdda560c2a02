using PsSymbolic.Symbolic;

namespace PsSymbolic.Host;

/// <summary>A formula to print.</summary>
internal sealed record FormulaResult(
    string Quantity, Expr Formula, Rational? Order = null, IReadOnlyList<KeyValuePair<Symbol, Expr>>? Where = null)
{
    /// <summary>Its name as a function, such as <c>moment2</c> or <c>coefficient_minus1</c>.</summary>
    public string Name =>
        Quantity + Order?.ToString().Replace("-", "_minus", StringComparison.Ordinal).Replace("/", "_over", StringComparison.Ordinal);

    /// <summary>The symbols that it is a function of.</summary>
    public IEnumerable<Symbol> Parameters => Formula.FreeSymbols()
        .Concat((Where ?? []).SelectMany(pair => pair.Value.FreeSymbols())).Except((Where ?? []).Select(pair => pair.Key));
}

/// <summary>Prints the formulas of <c>calc</c> and <c>derive</c>, with their derivatives and what they assume.</summary>
internal static class FormulaRows
{
    /// <summary>Adds a row for each formula and derivative, or one source file with a function for each.</summary>
    /// <param name="report">Takes the rows.</param>
    /// <param name="request">Says how to write them.</param>
    /// <param name="results">The formulas.</param>
    /// <param name="assumed">What to note as assumed. By default, whatever the formulas' domains add to <c>--assume</c>.</param>
    public static void AddFormulas(this Report report, Request request, IEnumerable<FormulaResult> results, Assumptions? assumed = null)
    {
        FormulaResult[] all = [.. results];
        Symbol[] variables = request.ReadVariables(all.SelectMany(result => result.Parameters));
        Row[] rows = [.. all.SelectMany(result => WithDerivatives(result, variables, request, report))];
        if (request.ReadLanguage() is { } language)
        {
            report.AddVerbatim("source", FormulaExport.Source(language, rows.Select(row => row.Named), request.CommandText));
        }
        else
        {
            Print(rows, request.ReadNotation(), report);
        }

        IEnumerable<Comparison> needed = all.SelectMany(result => result.Formula.Domain.Conditions);
        Comparison[] conditions = [.. assumed?.Conditions ?? needed.Except(request.ReadAssumptions().Conditions)];
        if (conditions.Length > 0)
        {
            report.Note($"{(assumed is null ? "This holds where" : "Assumed:")} {string.Join(", ", conditions.AsEnumerable())}.");
        }
    }

    private static IEnumerable<Row> WithDerivatives(FormulaResult result, Symbol[] variables, Request request, Report report)
    {
        // The variables of transforms are complex, unless an assumption speaks of them.
        bool IsAssumed(Symbol symbol) => result.Formula.Domain.Conditions.Any(c => (c.Left - c.Right).FreeSymbols().Contains(symbol));
        bool isGenerating = result.Quantity.EndsWith("transform", StringComparison.Ordinal) || result.Quantity == "generating_function";
        var named = new NamedFormula(result.Name, result.Formula, result.Where)
        {
            ComplexParameters = [.. result.Parameters.Where(p => (p.Name == "s" || (p.Name == "z" && isGenerating)) && !IsAssumed(p))],
        };
        yield return new Row(result, named, null);
        bool isInfinite = result.Formula == Expr.Infinity || result.Formula == -Expr.Infinity;
        if (variables.Length > 0 && (isInfinite || result.Quantity.StartsWith("implicit", StringComparison.Ordinal)))
        {
            report.Note($"No derivative is given of the {result.Name}, which is infinite or holds an unknown of its own.");
            yield break;
        }

        foreach (Symbol variable in variables)
        {
            yield return new Row(result, named.Differentiate(variable, request.Cancellation), variable);
        }
    }

    /// <summary>A row that the notation has no way to write is left out, unless all would be.</summary>
    private static void Print(Row[] rows, Notation notation, Report report)
    {
        int refused = 0;
        foreach ((FormulaResult result, NamedFormula named, Symbol? variable) in rows)
        {
            try
            {
                NamedFormula shown = named.WithDistinctNames(notation, rows.Select(row => row.Named));
                report.AddFormula(
                    result.Quantity,
                    shown.Formula.Print(notation),
                    shown.Where?.Select(pair => KeyValuePair.Create(pair.Key.Print(notation), pair.Value.Print(notation))),
                    [
                        .. result.Order is { } order
                            ? [(result.Quantity == "probability" ? "count" : "order", order.ToDouble())]
                            : Array.Empty<Coordinate>(),
                        .. variable is null ? Array.Empty<Coordinate>() : [("by", variable.Name)],
                    ]);
            }
            catch (NotComputableException fault) when (++refused < rows.Length)
            {
                report.Note($"The {named.Name} is left out. {fault.Message}");
            }
        }
    }

    private sealed record Row(FormulaResult Result, NamedFormula Named, Symbol? Variable);
}
