namespace PsSymbolic.Host;

/// <summary>The standard streams of one run.</summary>
/// <param name="Output">Takes results.</param>
/// <param name="Error">Takes notes, warnings, errors and progress.</param>
/// <param name="OpenInput">Opens standard input, for a file named <c>-</c>.</param>
/// <param name="ShowsProgress">Whether a person watches <paramref name="Error"/>.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, Func<Stream> OpenInput, bool ShowsProgress)
{
    /// <summary>Whether the reader of the results has left, as <c>head</c> does.</summary>
    public Func<bool>? HasNoReader { get; init; }
}

/// <summary>Ends a run whose results nobody reads.</summary>
internal sealed class NoReaderException : Exception;
