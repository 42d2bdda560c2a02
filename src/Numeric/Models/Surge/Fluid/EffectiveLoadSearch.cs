namespace PsSymbolic.Numeric;

/// <summary>
/// Massey's effective load (2.1): the greatest ratio ∫ λ / ∫ μ over the stretches that end at a time. The past is kept as a binary tree
/// of blocks, each with a bound on how far it strays from its own mean load, so most of it is ruled out unseen. Safe across threads.
/// </summary>
internal sealed class EffectiveLoadSearch
{
    private const string Method = "supremum over the past";

    private readonly SurgeModel _model;
    private readonly Timeline<Moment> _moments;
    private Answer? _last;

    public EffectiveLoadSearch(SurgeModel model) => (_model, _moments) = (model, new(Moments(model)));

    /// <summary>The load at a time. The last answer is kept, since the regime and each slow-change probability ask for it again.</summary>
    public Estimate At(double time, CancellationToken cancellation) =>
        (_last is { } last && last.Time == time ? last : _last = new Answer(time, Search(time, cancellation))).Load;

    private Estimate Search(double time, CancellationToken cancellation)
    {
        double before = Math.Max(0, Math.BitDecrement(time));
        Block? past = _moments.At(before, cancellation).Past;
        RateSpan span = _model.RatesAt(before, cancellation);
        Estimate best = Ratio(new(span.Arrival.At(time), span.Service.At(time), span.Arrival.Error, span.Service.Error));
        Traffic after = span.Between(past?.End ?? 0, time);
        best = InSpan(span, past?.End ?? 0, time, default, best);
        for (; past is not null; past = past.Before)
        {
            Traffic whole = Join(past.Traffic, after);
            (best, after) = (InBlock(past, after, Better(best, whole), cancellation), whole);
        }

        return best;
    }

    private static IEnumerable<Moment> Moments(SurgeModel model)
    {
        Block? past = null;
        for (double time = 0; ; time = past.End)
        {
            RateSpan span = model.RatesAt(time);
            yield return new Moment(span.End, past);

            Traffic traffic = span.Between(time, span.End);
            (Chebyshev arrival, Chebyshev service) = span.On(time, span.End);
            double share = ShareOf(traffic), stray = ((1 - share) * arrival.Spread + share * service.Spread) * (span.End - time);
            past = new Block(time, span.End, traffic, stray, 0, past, null);
            while (past.Before is { } earlier && earlier.Depth == past.Depth)
            {
                traffic = Join(earlier.Traffic, past.Traffic);
                share = ShareOf(traffic);
                stray = Math.Max(past.MostExcess(share, default), earlier.MostExcess(share, past.Traffic));
                past = new Block(earlier.Start, past.End, traffic, stray, past.Depth + 1, earlier.Before, past);
            }
        }
    }

    private static double ShareOf(Traffic traffic) => traffic.Events > 0 ? traffic.Arrivals / traffic.Events : 0;

    private static Traffic Join(Traffic earlier, Traffic later)
    {
        Traffic sum = earlier + later;
        return sum + new Traffic(0, 0, Estimate.Epsilon * sum.Arrivals, Estimate.Epsilon * sum.Services);
    }

    // The best start in a span is its own, or a root of λ − rμ, where r is the answer. So r is raised until no such start betters it
    // (Dinkelbach's method).
    private static Estimate InSpan(RateSpan span, double start, double end, Traffic after, Estimate best)
    {
        (Chebyshev arrival, Chebyshev service) = span.On(start, end);
        for (int round = 0; round < 50 && double.IsFinite(best.Value); round++)
        {
            double load = best.Value;
            foreach (double from in arrival.Plus(-load, service).Roots().Append(start))
            {
                best = Better(best, Join(span.Between(from, end), after));
            }

            if (best.Value <= load * (1 + 4 * Estimate.Epsilon))
            {
                break;
            }
        }

        return best;
    }

    private Estimate InBlock(Block block, Traffic after, Estimate best, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (double.IsInfinity(best.Value))
        {
            return best;
        }

        // A start that betters the load by less than its round-off is not looked for. Near a share of 1 the excess itself is round-off.
        double load = best.Value * (1 + 4 * Estimate.Epsilon), share = load / (1 + load) - (load > 2 ? 4 * Estimate.Epsilon : 0);
        if (block.MostExcess(share, after) <= 0)
        {
            return best;
        }

        if (block.Later is not { Before: { } earlier } later)
        {
            return InSpan(_model.RatesAt(block.Start, cancellation), block.Start, block.End, after, best);
        }

        Traffic afterEarlier = Join(later.Traffic, after);
        best = Better(best, afterEarlier);
        return earlier.MostExcess(share, afterEarlier) > later.MostExcess(share, after)
            ? InBlock(later, after, InBlock(earlier, afterEarlier, best, cancellation), cancellation)
            : InBlock(earlier, afterEarlier, InBlock(later, after, best, cancellation), cancellation);
    }

    private static Estimate Better(Estimate best, Traffic stretch)
    {
        // A stretch that is all error, such as the sliver at a jump, says nothing.
        Estimate ratio = Ratio(stretch);
        bool surelyLess = ratio.Value + ratio.Error < best.Value, sound = ratio.Error <= 1e-6 * ratio.Value;
        double value = Math.Max(best.Value, ratio.Value);
        return !sound || surelyLess ? best
            : double.IsInfinity(value) ? new Estimate(value, 0, Method)
            : new Estimate(value, Math.Max(ratio.Error, best.Value + best.Error < ratio.Value ? 0 : best.Error), Method);
    }

    private static Estimate Ratio(Traffic traffic)
    {
        (double arrivals, double services, double arrivalError, double serviceError) = traffic;
        if (services <= 2 * serviceError)
        {
            return new Estimate(arrivals > 1e6 * Math.Max(arrivalError, serviceError) ? double.PositiveInfinity : 0, 0, Method);
        }

        double ratio = arrivals / services, error = (arrivalError + ratio * serviceError) / (services - serviceError);
        return new Estimate(ratio, error + 8 * Estimate.Epsilon * ratio, Method);
    }

    private sealed record Answer(double Time, Estimate Load);

    /// <summary>A span of the rates, with the latest of the blocks that make up all time before it.</summary>
    private sealed record Moment(double End, Block? Past) : IStretch;

    /// <summary>A run of 2^Depth spans. Its later half leads to its earlier one, as it does to the block before it.</summary>
    private sealed record Block(double Start, double End, Traffic Traffic, double Stray, int Depth, Block? Before, Block? Later)
    {
        /// <summary>
        /// A bound on the arrivals beyond a share of all events, from any start in the block to the end of what comes after it. At the
        /// block's own share, with nothing after it, that is <see cref="Stray"/>.
        /// </summary>
        public double MostExcess(double share, Traffic after) =>
            Stray + Math.Max(0, Traffic.Arrivals - share * Traffic.Events) + (after.Arrivals - share * after.Events);
    }
}
