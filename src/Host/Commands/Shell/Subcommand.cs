namespace PsSymbolic.Host;

/// <summary>One command of <c>pssym</c>. It reads a request, calls the libraries and fills a report; it keeps no state.</summary>
internal abstract class Subcommand
{
    private bool? _numeric;

    public abstract string Name { get; }

    /// <summary>One sentence for the list of commands.</summary>
    public abstract string Summary { get; }

    /// <summary>More lines for its own help, such as the rows that it gives.</summary>
    public virtual string Details => "";

    /// <summary>Whole command lines for its help. The tests run those that name no file.</summary>
    public abstract string[] Examples { get; }

    /// <summary>Its arguments, in order, and its options, but for those that <see cref="AllFlags"/> adds.</summary>
    public abstract Flag[] Flags { get; }

    /// <summary>Whether its rows are numbers, which <c>--as</c> fits. A command of formulas has an <c>--as</c> of its own.</summary>
    public bool IsNumeric => _numeric ??= !Array.Exists(Flags, flag => flag.Name == EmbedOptions.As.Name);

    /// <summary>All that its command line may hold.</summary>
    public Flag[] AllFlags => [.. Flags, .. OutputOptions.All, .. IsNumeric ? [Derivatives.By, .. EmbedOptions.All] : Array.Empty<Flag>()];

    /// <summary>A coordinate whose values a table sets side by side, in a column each. Its option is then not swept.</summary>
    public virtual string? SideBySide => null;

    /// <summary>Whether the points of a sweep run at the same time. Work that already uses every core says no.</summary>
    public virtual bool SweepsInParallel => true;

    /// <summary>Answers one point of the sweep, perhaps beside others. A refusal is a <see cref="PsSymbolicException"/>.</summary>
    public abstract void Answer(Request request, Report report);
}
