using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Bounds the work of one symbolic operation, and is where it notices cancellation. Work is counted in steps of about 5 ns, so the same
/// input always has the same outcome. Whether an operation is refused is settled when it has spent <see cref="Allowance"/>: it goes on
/// only if it is working through <see cref="Orders"/> whose growth so far shows that all will fit in <see cref="MostForecast"/>.
/// The budget belongs to the thread, so that arithmetic operators can charge it; an operation inside another shares the outer one.
/// </summary>
internal sealed class Budget : IDisposable
{
    /// <summary>The steps that may be spent on work whose end is not in sight.</summary>
    public const long Allowance = 130_000_000;

    /// <summary>The steps that may be spent on work whose cost is foreseen.</summary>
    public const long MostForecast = 1_200_000_000;

    public const int MostTerms = 200_000;
    public const int MostBits = 200_000;

    // Work that was let through is finished even if its forecast was low, unless that was wrong by this much.
    private const long Ceiling = 2 * MostForecast;

    private const string Remedy = "Ask for a lower order, or give numbers for some of the symbols.";

    [ThreadStatic]
    private static Budget? _current;

    private readonly CancellationToken _cancellation;
    private long _limit = Allowance;
    private long _spent;
    private Forecast? _forecast;

    private Budget(CancellationToken cancellation) => _cancellation = cancellation;

    public static Budget Begin(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var budget = new Budget(cancellation);
        _current ??= budget;
        return budget;
    }

    /// <summary>
    /// Pays for work before it is done, so that a hopeless step is refused at once. Every recursion pays on its way down, and so is
    /// stopped here before the stack ends.
    /// </summary>
    public static void Charge(long steps)
    {
        if (_current is not { } budget)
        {
            return;
        }

        budget._cancellation.ThrowIfCancellationRequested();
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new LimitExceededException("The formula is nested past the limit of this thread's stack. Work on its parts.");
        }

        budget._spent += Math.Min(steps, Ceiling);
        if (budget._spent > budget._limit)
        {
            budget.ExtendOrRefuse();
        }
    }

    /// <summary>
    /// The orders of a loop that is the bulk of the operation, and whose cost grows steadily. Inside another operation it is a plain range.
    /// </summary>
    public IEnumerable<int> Orders(int first, int last)
    {
        var forecast = new Forecast(first, last, _spent);
        for (int order = first; order <= last; order++)
        {
            yield return order;
            forecast.Record(_spent);
            _forecast = forecast.HasTrend ? forecast : _forecast;
            if (_spent > Allowance / 2 && forecast.Total(_spent) > Ceiling)
            {
                throw ForeseenRefusal();
            }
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

    private static LimitExceededException ForeseenRefusal() => new(
        $"At the rate that the first orders grow, the last is past the work limit of {MostForecast / 1_000_000} million steps. {Remedy}");

    private void ExtendOrRefuse()
    {
        double? total = _limit == Allowance ? _forecast?.Total(_spent) : null;
        _limit = total <= MostForecast ? Ceiling
            : total is not null ? throw ForeseenRefusal()
            : throw new LimitExceededException($"The formula grows past the work limit of {_limit / 1_000_000} million steps. {Remedy}");
    }
}
