namespace PsSymbolic.Numeric;

/// <summary>
/// The tails that one search for a level asks for. Until one comes near the level a rough one will do, and can be a hundred times cheaper.
/// </summary>
/// <param name="probability">1 less the level.</param>
internal sealed class RoughFirst(double probability)
{
    private bool _isClose;

    /// <summary>A tail, from a function of the absolute error allowed, with the error <paramref name="fine"/> where it matters.</summary>
    public Estimate Tail(Func<double, Estimate> within, double fine)
    {
        double level = 1 - probability, rough = 1e-3 * Math.Min(level, probability);
        Estimate tail = _isClose || rough < 10 * fine ? Estimate.Unknown : within(rough);
        _isClose = !(Math.Abs(tail.Value - level) > 10 * Math.Max(rough, tail.Error));
        return _isClose ? within(fine) : tail;
    }
}
