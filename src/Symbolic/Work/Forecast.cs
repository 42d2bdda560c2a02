namespace PsSymbolic.Symbolic;

/// <summary>Foresees the steps of a loop over orders from those done, by the growth of their cost.</summary>
/// <param name="first">The first order.</param>
/// <param name="last">The last order.</param>
/// <param name="start">The steps spent before the first.</param>
internal sealed class Forecast(int first, int last, long start)
{
    private const int LeastOrders = 3;

    // The order in hand, or the work after the last, is out of line if it has cost this many times all the orders before it.
    private const int MostJump = 8;

    // A cost that grows by this factor from order to order is taken to be exponential.
    private const double LeastFactor = 1.6;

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

        return Math.Max(_marks[Done] + Math.Max(RestAsPower(), RestAsExponential()), spent);
    }

    // The steps of some orders that end with the one at a place; never 0.
    private double Cost(int place, int width = 1) => _marks[place] - _marks[place - width] + 1.0;

    // The last third of the orders is compared with the third before it. Odd orders may cost nothing, so they go in pairs.
    private double RestAsPower()
    {
        int width = Math.Max(1, Done / 6 * 2), offset = Math.Max(first, 1) - 1;
        double recent = Cost(Done, width), middle = offset + Done - ((width - 1) / 2.0);
        double power = 1 + Math.Max(Math.Log(recent / Cost(Done - width, width)) / Math.Log(middle / (middle - width)), 0);
        double SumTo(int orders) => recent / width * middle / power * Math.Pow((offset + orders + 0.5) / middle, power);
        return SumTo(last - first + 1) - SumTo(Done);
    }

    // Where each order multiplies the cost, the factor itself tends to grow, so it is taken to the power 1.5.
    private double RestAsExponential()
    {
        int gap = Math.Max(2, Done / 8 * 2), width = Math.Min(gap, Done - gap);
        double factor = Math.Pow(Cost(Done, width) / Cost(Done - gap, width), 1.0 / gap), ratio = Math.Pow(factor, 1.5);
        return factor < LeastFactor ? 0 : Cost(Done) * ratio * (Math.Pow(ratio, last - first + 1 - Done) - 1) / (ratio - 1);
    }
}
