using System.Runtime.InteropServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// The atoms of a busy period that a service time u starts, where each arrival adds its size, or u if it is cut there. By the ballot
/// theorem it ends at t = u + x with u/t times the chance that the work x arrives in a time t.
/// </summary>
internal sealed class LoneArrivals
{
    private readonly double _rate, _unlisted;
    private readonly JobSizes _law;
    private readonly WeightedPoint[] _sizes;
    private readonly double[] _massBefore;

    /// <summary>Takes the law's atoms, but for the lightest of a huge sample.</summary>
    public LoneArrivals(LaplaceExponent exponent)
    {
        (_rate, _law) = (exponent.ArrivalRate, exponent.ServiceTimes);
        List<WeightedPoint> atoms = [];
        _law.HeavyAtoms(double.PositiveInfinity, _law.IsDiscrete ? 2e-6 : 0, atoms);
        _sizes = [.. atoms];
        _massBefore = new double[_sizes.Length + 1];
        for (int i = 0; i < _sizes.Length; i++)
        {
            _massBefore[i + 1] = _massBefore[i] + _sizes[i].Weight;
        }

        _unlisted = _law.IsDiscrete && 1 - _massBefore[^1] is > 1e-9 and var rest ? rest : 0;
    }

    /// <summary>The chance of <paramref name="count"/> arrivals in a time, all of them from a given share of the jobs.</summary>
    public static double Only(int count, double share, double arrivals) =>
        IncompleteGamma.Kernel(count, arrivals * share) * Math.Exp(-arrivals * (1 - share));

    /// <summary>Adds the atoms of a job whose delay x lies in a window.</summary>
    /// <param name="jumps">Where to add them, at <paramref name="offset"/> + x.</param>
    /// <param name="job">The service time, and the chance that such a job starts its service at once.</param>
    /// <param name="isCut">Whether arrivals are cut at the service time, as under FB. The density's steps are then added too.</param>
    /// <param name="window">The delays.</param>
    /// <param name="offset">What to add to a delay.</param>
    public void Add(Jumps jumps, WeightedPoint job, bool isCut, AtomWindow window, double offset)
    {
        double service = job.Position, cut = isCut ? _law.Tail(service) + _law.AtomAt(service) : 0;
        (double lightest, double budget, double longest) = (window.Lightest, window.Budget, window.To * (1 + Jumps.Closeness));
        int smaller = WeightedPoint.CountBelow(_sizes, isCut ? Math.Min(service, longest) : longest);
        double share = _massBefore[smaller], quantum = window.To * 1e-11;

        // No job of any other size may come before the window opens.
        double scale = job.Weight * Math.Exp(-_rate * (service + window.From) * Math.Max(0, 1 - cut - share - _unlisted));
        jumps.Missing += scale * Math.Min(1, _rate * (service + window.To) * _unlisted);
        List<WeightedPoint> sums = [new(0, 1)];
        for (int count = 0; sums.Count > 0; count++)
        {
            foreach (WeightedPoint sum in sums)
            {
                budget -= AddCuts(jumps, (service, job.Weight * sum.Weight, isCut), (count, sum.Position, share, cut), window, offset);
            }

            double reach = smaller == 0 ? 0 : scale * IncompleteGamma.Lower(count + 1, _rate * (service + window.To) * share);
            budget -= (double)sums.Count * smaller;
            if (reach < lightest || budget < 0)
            {
                jumps.Missing += reach * sums.Sum(sum => sum.Weight);
                return;
            }

            sums = Convolve(sums, _sizes.AsSpan(0, smaller), share, window.To, quantum);
            jumps.Missing += reach * sums.Sum(sum => sum.Weight * reach < lightest ? sum.Weight : 0);
            sums.RemoveAll(sum => sum.Weight * reach < lightest);
        }
    }

    private static List<WeightedPoint> Convolve(
        List<WeightedPoint> sums, ReadOnlySpan<WeightedPoint> sizes, double share, double most, double quantum)
    {
        Dictionary<long, WeightedPoint> next = [];
        foreach (WeightedPoint sum in sums)
        {
            for (int i = 0; i < sizes.Length && sum.Position + sizes[i].Position is var total && total <= most; i++)
            {
                ref WeightedPoint slot = ref CollectionsMarshal.GetValueRefOrAddDefault(next, (long)((total / quantum) + 0.318), out _);
                slot = new(total, slot.Weight + (sum.Weight * sizes[i].Weight / share));
            }
        }

        return [.. next.Values];
    }

    // The atoms in which some smaller jobs of a given total come, and any number that are cut. It returns the work done.
    private int AddCuts(
        Jumps jumps, (double Service, double Weight, bool IsCut) job, (int Count, double Total, double Share, double Cut) others,
        AtomWindow window, double offset)
    {
        const int MostCuts = 400_000;
        double service = job.Service, before = 0;
        int work = 0;
        for (double cuts = Math.Max(0, Math.Ceiling((window.From - others.Total) / service)); work < MostCuts; cuts++, work++)
        {
            double delay = others.Total + (cuts * service), time = service + delay, arrivals = _rate * time;
            double mass = delay > window.To ? 0 : job.Weight * service / time * IncompleteGamma.Kernel(cuts, arrivals * others.Cut)
                * IncompleteGamma.Kernel(others.Count, arrivals * others.Share)
                    * Math.Exp(-arrivals * Math.Max(0, 1 - others.Cut - others.Share));
            if (mass > window.Lightest && offset + delay > 0)
            {
                // The density of a job that finds work starts at the rate λ, and ends as one of the jobs that came would have.
                double step = _rate - ((others.Count + cuts) * service + delay) / (time * service);
                jumps.Add(offset + delay, mass, job.IsCut ? mass * step : 0);
            }
            else if (delay > window.To || (mass <= before && work > 0))
            {
                jumps.Missing += mass * Math.Min(MostCuts, mass < before ? before / (before - mass) : 1);
                return 4 * (work + 1);
            }
            else
            {
                jumps.Missing += offset + delay > 0 ? mass : 0;
            }

            before = mass;
        }

        jumps.Missing += job.Weight;
        return 4 * work;
    }
}
