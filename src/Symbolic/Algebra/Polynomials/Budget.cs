namespace PsSymbolic.Symbolic;

/// <summary>
/// Bounds the work of one symbolic operation, and is where it notices cancellation. A step is about one product of two terms.
/// The budget belongs to the thread, so that arithmetic operators can charge it; an operation inside another shares the outer one.
/// </summary>
internal sealed class Budget : IDisposable
{
    /// <summary>The steps of one calculation: about a second.</summary>
    public const long Calculation = 100_000_000;

    /// <summary>The steps of a whole derivation.</summary>
    public const long Derivation = 10 * Calculation;

    public const int MostTerms = 200_000;
    public const int MostBits = 200_000;

    [ThreadStatic]
    private static Budget? _current;

    private readonly CancellationToken _cancellation;
    private readonly long _limit;
    private long _spent;

    private Budget(long limit, CancellationToken cancellation) => (_limit, _cancellation) = (limit, cancellation);

    public static Budget Begin(CancellationToken cancellation) => Begin(Calculation, cancellation);

    public static Budget Begin(long steps, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var budget = new Budget(steps, cancellation);
        _current ??= budget;
        return budget;
    }

    /// <summary>Pays for work before it is done, so that a hopeless step is refused at once.</summary>
    public static void Charge(long steps)
    {
        if (_current is not { } budget)
        {
            return;
        }

        budget._cancellation.ThrowIfCancellationRequested();
        budget._spent += Math.Min(steps, budget._limit + 1);
        if (budget._spent > budget._limit)
        {
            throw new LimitExceededException(
                $"The formula grows past the work limit of {budget._limit / 1_000_000} million steps. " +
                "Ask for a lower order, or give numbers for some of the symbols.");
        }
    }

    public static void CheckTerms(long count)
    {
        if (count > MostTerms)
        {
            throw new LimitExceededException(
                $"The formula expands past the limit of {MostTerms} terms. Ask for a lower order, or give numbers for some symbols.");
        }
    }

    public static void CheckBits(double bits)
    {
        if (bits > MostBits)
        {
            throw new LimitExceededException($"A number in the formula grows past the limit of {MostBits} bits. Use smaller powers.");
        }
    }

    /// <summary>The steps in one product of integers of these sizes.</summary>
    public static long ProductCost(long bits, long otherBits) => 12 + ((bits + otherBits) / 64) + ((bits / 32) * (otherBits / 32) / 4);

    public void Dispose()
    {
        if (_current == this)
        {
            _current = null;
        }
    }
}
