namespace PsSymbolic;

/// <summary>
/// A refusal: the base of every exception that the libraries throw on purpose. Its message names the cause and,
/// where there is one, the remedy, and is fit to show to a user.
/// </summary>
public abstract class PsSymbolicException : Exception
{
    private protected PsSymbolicException(string message, Exception? innerException)
        : base(message, innerException)
    {
    }
}

/// <summary>The input is malformed or makes no model: a syntax error, a negative rate, weights that do not add up.</summary>
/// <param name="message">The cause and the remedy.</param>
/// <param name="innerException">The failure that showed it, if any.</param>
public sealed class InvalidInputException(string message, Exception? innerException = null)
    : PsSymbolicException(message, innerException);

/// <summary>The input is sound, but the answer does not exist or lies outside what the engine can do.</summary>
/// <param name="message">What cannot be computed, and why.</param>
/// <param name="innerException">The failure that showed it, if any.</param>
public sealed class NotComputableException(string message, Exception? innerException = null)
    : PsSymbolicException(message, innerException);

/// <summary>The input is past a stated limit on size or work. The message has the word "limit" and the bound.</summary>
/// <param name="message">The limit and what exceeded it.</param>
/// <param name="innerException">The failure that showed it, if any.</param>
public sealed class LimitExceededException(string message, Exception? innerException = null)
    : PsSymbolicException(message, innerException);
