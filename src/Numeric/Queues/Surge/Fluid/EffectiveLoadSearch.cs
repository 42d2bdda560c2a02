namespace PsSymbolic.Numeric;

/// <summary>
/// Massey's effective load (2.1): the greatest ratio ∫ λ / ∫ μ over the stretches that end at a time. The best start is a jump of the
/// rates or a root of λ − rμ, where r is the answer, so r is raised until no such start betters it (Dinkelbach's method).
/// </summary>
internal static class EffectiveLoadSearch
{
    private const string Method = "supremum over the past";

    public static Estimate At(SurgeModel model, double time, CancellationToken cancellation)
    {
        RatePiece arrival = model.ArrivalRate.PieceBefore(time), service = model.ServiceRate.PieceBefore(time);
        Estimate load = Ratio(arrival.At(time), arrival.Error, service.At(time), service.Error);
        for (int round = 0; round < 50 && double.IsFinite(load.Value); round++)
        {
            Estimate better = Best(model, time, load, cancellation);
            (bool settled, load) = (better.Value <= load.Value * (1 + 4 * Estimate.Epsilon), better);
            if (settled)
            {
                break;
            }
        }

        return load;
    }

    private static Estimate Best(SurgeModel model, double time, Estimate load, CancellationToken cancellation)
    {
        Estimate best = load;
        double arrivals = 0, services = 0, arrivalDoubt = 0, serviceDoubt = 0;
        for (double end = time; end > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            RateSpan span = model.RatesAt(Math.BitDecrement(end));
            double start = Math.Max(span.Arrival.Start, span.Service.Start);
            (Chebyshev arrival, Chebyshev service) = span.On(start, end);
            List<double> starts = arrival.Plus(-load.Value, service).Roots();
            starts.Reverse();
            foreach (double from in starts.Append(start))
            {
                arrivals += arrival.On(from, end).Integral().Last;
                services += service.On(from, end).Integral().Last;
                arrivalDoubt += span.Arrival.Doubt(from, end) + 2 * Estimate.Epsilon * arrivals;
                serviceDoubt += span.Service.Doubt(from, end) + 2 * Estimate.Epsilon * services;
                end = from;

                // A stretch that is all error, such as the sliver at a jump, says nothing.
                Estimate ratio = Ratio(arrivals, arrivalDoubt, services, serviceDoubt);
                bool surelyLess = ratio.Value + ratio.Error < best.Value, sound = ratio.Error <= 1e-6 * ratio.Value;
                if (sound && !surelyLess)
                {
                    best = new Estimate(Math.Max(best.Value, ratio.Value), Math.Max(best.Error, ratio.Error), Method);
                }
            }
        }

        return best;
    }

    private static Estimate Ratio(double arrivals, double arrivalDoubt, double services, double serviceDoubt)
    {
        if (services <= 2 * serviceDoubt)
        {
            return new Estimate(arrivals > 1e6 * Math.Max(arrivalDoubt, serviceDoubt) ? double.PositiveInfinity : 0, 0, Method);
        }

        double ratio = arrivals / services;
        return new Estimate(ratio, 2 * (arrivalDoubt + ratio * serviceDoubt) / services + Estimate.Epsilon * ratio, Method);
    }
}
