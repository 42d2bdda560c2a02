namespace PsSymbolic.Symbolic;

/// <summary>Foresees the steps of a loop over orders from those done, taking the cost of an order to grow as a power of it.</summary>
/// <param name="first">The first order.</param>
/// <param name="last">The last order.</param>
/// <param name="start">The steps spent before the first.</param>
internal sealed class Forecast(int first, int last, long start)
{
    private const int LeastOrders = 3;

    // The order in hand, or the work after the last, is out of line if it has cost this many times all the orders before it.
    private const int MostJump = 8;

    // The steps spent after 0, 1, 2, … orders.
    private readonly List<long> _marks = [start];

    /// <summary>Whether enough orders are done to show their growth.</summary>
    public bool HasTrend => Done >= LeastOrders;

    private int Done => _marks.Count - 1;

    /// <summary>Notes that one more order is done.</summary>
    public void Record(long spent) => _marks.Add(spent);

    /// <summary>The steps spent when the last order is done, or null if the orders so far do not tell.</summary>
    public double? Total(long spent)
    {
        if (!HasTrend || spent - start > MostJump * (_marks[Done] - start))
        {
            return null;
        }

        // The last third of the orders is compared with the third before it. Odd orders may cost nothing, so they go in pairs.
        int width = Math.Max(1, Done / 6 * 2), offset = Math.Max(first, 1) - 1;
        double recent = _marks[Done] - _marks[Done - width] + 1.0, earlier = _marks[Done - width] - _marks[Done - (2 * width)] + 1.0;
        double middle = offset + Done - ((width - 1) / 2.0);
        double power = 1 + Math.Max(Math.Log(recent / earlier) / Math.Log(middle / (middle - width)), 0);
        double SumTo(int orders) => recent / width * middle / power * Math.Pow((offset + orders + 0.5) / middle, power);
        return Math.Max(_marks[Done] + SumTo(last - first + 1) - SumTo(Done), spent);
    }
}
