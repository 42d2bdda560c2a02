using System.Runtime.InteropServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// The atoms of the FB sojourn time. A job of service time u that finds no younger work leaves when the work that came after it,
/// cut at u, is done. By the ballot theorem that is at t = u + x with u/t times the chance that x arrives in a time t.
/// </summary>
internal sealed class LoneArrivals
{
    private readonly double rate;
    private readonly JobSizes law;
    private readonly WeightedPoint[] sizes;
    private readonly double[] massBefore;

    /// <summary>Takes the law's atoms up to <paramref name="horizon"/>, but for very light ones.</summary>
    public LoneArrivals(LaplaceExponent exponent, double horizon)
    {
        (rate, law) = (exponent.ArrivalRate, exponent.ServiceTimes);
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(horizon, law is TableSizes { IsSample: true } ? 1e-5 : 0, atoms);
        sizes = [.. atoms];
        massBefore = new double[sizes.Length + 1];
        for (int i = 0; i < sizes.Length; i++)
        {
            massBefore[i + 1] = massBefore[i] + sizes[i].Weight;
        }

        Unlisted = law.IsDiscrete && 1 - law.Tail(horizon) - massBefore[^1] is > 1e-9 and var rest ? rest : 0;
    }

    /// <summary>The atoms of the size law that were taken, ascending.</summary>
    public ReadOnlySpan<WeightedPoint> Sizes => sizes;

    /// <summary>The mass of those that were too light.</summary>
    public double Unlisted { get; }

    /// <summary>The chance of <paramref name="count"/> arrivals in a time, all of them from a given share of the jobs.</summary>
    public static double Only(int count, double share, double arrivals) =>
        IncompleteGamma.Kernel(count, arrivals * share) * Math.Exp(-arrivals * (1 - share));

    /// <summary>Adds the atoms of a job whose delay x lies in a window, with the steps that its density takes there.</summary>
    /// <param name="jumps">Where to add them, at <paramref name="offset"/> + x.</param>
    /// <param name="job">The service time, and the job's probability times 1 − ρ(u).</param>
    /// <param name="window">The least and the greatest delay.</param>
    /// <param name="offset">What to add to a delay.</param>
    /// <param name="lightest">The mass that may be dropped.</param>
    /// <param name="budget">How many sums to form at most.</param>
    public void Add(Jumps jumps, WeightedPoint job, (double From, double To) window, double offset, double lightest, double budget)
    {
        double service = job.Position, cut = law.Tail(service) + law.AtomAt(service);
        int smaller = WeightedPoint.CountBelow(sizes, Math.Min(service, window.To * (1 + Jumps.Closeness)));
        double share = massBefore[smaller], quantum = window.To * 1e-11;

        // No job of any other size may come before the window opens.
        double scale = job.Weight * Math.Exp(-rate * (service + window.From) * Math.Max(0, 1 - cut - share - Unlisted));
        jumps.Missing += scale * Math.Min(1, rate * (service + window.To) * Unlisted);
        List<WeightedPoint> sums = [new(0, 1)];
        for (int count = 0; sums.Count > 0; count++)
        {
            foreach (WeightedPoint sum in sums)
            {
                budget -= AddCuts(jumps, (service, job.Weight * sum.Weight), (count, sum.Position, share, cut), window, offset, lightest);
            }

            double reach = smaller == 0 ? 0 : scale * IncompleteGamma.Lower(count + 1, rate * (service + window.To) * share);
            budget -= (double)sums.Count * smaller;
            if (reach < lightest || budget < 0)
            {
                jumps.Missing += reach * sums.Sum(sum => sum.Weight);
                return;
            }

            sums = Convolve(sums, sizes.AsSpan(0, smaller), share, window.To, quantum);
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
        Jumps jumps, (double Service, double Weight) job, (int Count, double Total, double Share, double Cut) others,
        (double From, double To) window, double offset, double lightest)
    {
        const int MostCuts = 400_000;
        double service = job.Service, before = 0;
        int work = 0;
        for (double cuts = Math.Max(0, Math.Ceiling((window.From - others.Total) / service)); work < MostCuts; cuts++, work++)
        {
            double delay = others.Total + (cuts * service), time = service + delay, arrivals = rate * time;
            double mass = delay > window.To ? 0 : job.Weight * service / time * IncompleteGamma.Kernel(cuts, arrivals * others.Cut)
                * IncompleteGamma.Kernel(others.Count, arrivals * others.Share)
                    * Math.Exp(-arrivals * Math.Max(0, 1 - others.Cut - others.Share));
            if (mass > lightest && offset + delay > 0)
            {
                // The density of a job that finds work starts at the rate λ, and ends as one of the jobs that came would have.
                jumps.Add(offset + delay, mass, mass * (rate - ((((others.Count + cuts) * service) + delay) / (time * service))));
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
