using System.Text;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Host;

/// <summary><c>pssym derive</c>: a queue's quantities as formulas.</summary>
internal sealed class DeriveCommand : Subcommand
{
    private static readonly Flag Topic = Flag.Argument(
        "TOPIC", "What to derive.", "sojourn", "queue", "busy-period", "surge", "throughput");
    private static readonly Flag Steps = Flag.Switch("--steps", "Show the derivation first, with each step marked as cited or computed.");

    public override string Name => "derive";

    public override string Summary => "Formulas for a queue: transform, mean, variance and moments, in symbols of your choice.";

    public override string Details =>
        "Any number of the model may be a symbol or a formula. The law 'general' has the moments b1, b2, ...\n"
        + "Parameters are taken as positive and the load as below 1 unless --assume says otherwise; a note states what was assumed.\n"
        + "Transforms are in s. A row with no closed form is left out, with a note.";

    public override string[] Examples =>
    [
        "pssym derive sojourn --service \"exp(rate=mu)\" --arrival-rate lambda --size u --moments 4",
        "pssym derive sojourn --service \"det(u)\" --load rho --steps --as latex",
        "pssym derive sojourn --service \"erlang(k=2,rate=mu)\" --arrival-rate lambda --size u --as python",
    ];

    public override Flag[] Flags => [Topic, .. DeriveTopics.Flags, FormulaOptions.Assume, FormulaOptions.By, Steps, FormulaOptions.As];

    public override void Answer(Request request, Report report)
    {
        Derivation derivation = DeriveTopics.Answer(request.RequiredText(Topic), request);
        if (request.Has(Steps))
        {
            AddSteps(request, report, derivation);
        }

        var results = derivation.Formulas.Select(row => new FormulaResult(row.Quantity, row.Formula, row.Order, row.Where));
        report.AddFormulas(request, results, derivation.Assumptions);
        foreach (string note in derivation.Notes)
        {
            report.Note(note);
        }
    }

    private static void AddSteps(Request request, Report report, Derivation derivation)
    {
        if (request.ReadLanguage() is not null)
        {
            throw new InvalidInputException("--steps cannot go into a source file. Leave it out, or use --as text or --as latex.");
        }

        Notation notation = request.ReadNotation();
        var text = new StringBuilder();
        foreach (DerivationStep step in derivation.Steps)
        {
            (string sentence, Expr? left, Expr? right) = step;
            sentence = $"[{(step.Source is null ? "computed" : $"cited: {step.Source}")}] {sentence}";
            string equation = (left is null ? "" : $"{left.Print(notation)} = ") + right?.Print(notation);
            text.Append(notation == Notation.Latex ? LatexText(sentence) : sentence).Append('\n');
            text.Append(right is null ? "" : notation == Notation.Latex ? $"\\[ {equation} \\]\n" : $"    {equation}\n");
        }

        report.AddVerbatim("steps", text.ToString());
    }

    private static string LatexText(string sentence) => string.Concat(sentence.Select(character => character switch
    {
        '_' or '&' or '%' or '#' or '$' or '{' or '}' => $"\\{character}",
        '^' => "\\^{}",
        'á' => "\\'a",
        '[' or ']' => $"{{{character}}}",
        '<' or '>' => $"${character}$",
        _ => character.ToString(),
    }));
}
