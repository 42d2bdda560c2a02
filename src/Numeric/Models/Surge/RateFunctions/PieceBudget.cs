namespace PsSymbolic.Numeric;

/// <summary>
/// The limit on the pieces of a rate formula and on the work of finding them. At fixed marks on the way, samples of the times to come
/// foretell when it will be reached, so that a later time is refused at once, whatever was asked before.
/// </summary>
internal static class PieceBudget
{
    /// <summary>The most steps of the formula that are evaluated.</summary>
    public const double MostWork = 1.5e8;

    /// <summary>Once a time has been granted, it is refused only if it takes this many times the budget.</summary>
    public const double Leeway = 1.5;

    private const int MostPieces = 100_000, SamplePieces = 24;

    /// <summary>The shares of the budget between two forecasts, that one forecast may take, and that are granted without one.</summary>
    private const double Mark = 0.01, ForecastShare = 0.04, Granted = 0.15;

    /// <summary>The pieces in order, each with the horizon that is known by then.</summary>
    public static IEnumerable<RatePiece> Pieces(RateResolver resolver)
    {
        double horizon = double.PositiveInfinity, markTime = 0, markSpent = 0, sampling = 0;
        int count = 0;
        foreach (RatePiece piece in resolver.Pieces(sampling: () => sampling))
        {
            double spent = Share(++count, resolver.Work - sampling);
            if (spent >= Leeway)
            {
                horizon = Math.Min(horizon, piece.End);
            }
            else if (spent >= Math.Max(Mark, 1.5 * markSpent))
            {
                double before = resolver.Work, stride = piece.End - markTime, left = (spent < Granted ? 1.1 : Leeway) - spent;
                double atThisPace = spent < Granted ? double.PositiveInfinity : piece.End + stride * left / (spent - markSpent);
                horizon = Math.Min(horizon, Forecast(resolver, piece.End, stride / 4, left) ?? atThisPace);
                (markTime, markSpent, sampling) = (piece.End, spent, sampling + resolver.Work - before);
            }

            yield return piece with { Horizon = horizon };
        }
    }

    private static double Share(int pieces, double work) => Math.Max((double)pieces / MostPieces, work / MostWork);

    /// <summary>When so much more of the budget will be spent, from a sample in each of some growing strides; null if unknown.</summary>
    private static double? Forecast(RateResolver resolver, double from, double stride, double left)
    {
        double most = resolver.Work + ForecastShare * MostWork;
        try
        {
            for (int sample = 0; from < 1e100; sample++, from += stride, stride *= sample < 30 ? 1.5 : 16)
            {
                // An irrational offset keeps the sample off the round times at which formulas have their singularities.
                double start = from + stride / Math.E, first = start, reached = start, before = resolver.Work, atFirst = before;
                int count = 0;
                foreach (RatePiece piece in resolver.Between(start, from + stride, () => most).Take(SamplePieces))
                {
                    (first, atFirst) = count == 0 ? (piece.End, resolver.Work) : (first, atFirst);
                    (reached, count) = (piece.End, count + 1);
                }

                // Halving down to the first piece is work that a steady run does not repeat.
                double cost = count < SamplePieces
                    ? Share(count, resolver.Work - before)
                    : Share(count - 1, resolver.Work - atFirst) * stride / (reached - first);
                if (cost >= left)
                {
                    return from + stride * left / cost;
                }

                left -= cost;
            }
        }
        catch (InvalidInputException)
        {
            // The formula is no rate from some time on, which is refused when it is reached.
        }
        catch (LimitExceededException)
        {
            return null;
        }

        return double.PositiveInfinity;
    }
}
