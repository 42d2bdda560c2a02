using System.Numerics;
using System.Runtime.ExceptionServices;
using MathNet.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>What the bands give at one level of the filter.</summary>
/// <param name="Value">The filtered sum.</param>
/// <param name="Change">Its difference from the level below. It is complex, so its modulus does not vanish by chance.</param>
/// <param name="Floor">The errors that more terms would not lessen: aliasing, dropped states, round-off and the rates' own.</param>
/// <param name="Cost">The share of the budget that this level takes.</param>
internal readonly record struct SeriesSum(double Value, Complex Change, double Floor, double Cost);

/// <summary>
/// The job is still present at t exactly when the service Y(t) that it has gained is under its size x. This is the Fourier series in
/// x of that probability, for all t at once. Levels of the filter have 16, 24, 32, 48, 64, … terms, and weigh only their upper half.
/// Not safe across threads.
/// </summary>
internal sealed class ServiceSeries(SurgeModel model, SurgeQueueLength found, SurgeJob job, double size)
{
    public const int FirstLevel = 4;
    public const int LastLevel = 20;

    /// <summary>The share of the budget that one band may take. The first level has eight.</summary>
    private const double MostBandCost = 1.0 / 8;

    private readonly List<ServiceBand> _bands = [];
    private readonly Dictionary<(int Band, int Order, double Horizon), (BandSums, double)> _moments = [];

    public BromwichLine Line { get; } = new(3 * size, 25.5);

    public static int CountAt(int level) => (level % 2 == 0 ? 16 : 24) << (level / 2);

    /// <summary>The lowest level that has a term.</summary>
    public static int LevelOf(int term)
    {
        int level = 0;
        while (CountAt(level) <= term)
        {
            level++;
        }

        return level;
    }

    public static double Filter(int level, int term) => ((term + 0.5) / CountAt(level)) switch
    {
        <= 0.5 => 1,
        >= 1 => 0,
        var place => SpecialFunctions.Erfc(20 * (place - 0.75)) / 2,
    };

    /// <summary>The share of the server that goes to <paramref name="others"/> other jobs.</summary>
    public static double OthersShare(SurgeJob job, int others) => job == SurgeJob.Real ? others / (others + 1.0) : Math.Min(others, 1);

    /// <summary>What multiplies E exp(−θY) in a term: 2 exp(θx)/(θ · period), where ωx is an odd multiple of π/3.</summary>
    public Complex Weight(int term) =>
        Complex.FromPolarCoordinates(2 * Math.Exp(Line.Damping / 3), (2 * (term % 3) + 1) * Math.PI / 3) / (Line[term] * Line.Period);

    /// <summary>Whether the first band can be followed to a time, which shows a hopeless case early.</summary>
    public bool CanReach(double time, CancellationToken cancellation) => Reach(1, time, cancellation) is not null;

    /// <summary>P(Y(time) &lt; x), or null past the budget.</summary>
    public SeriesSum? Tail(int level, double time, CancellationToken cancellation) =>
        Sum(level, time, (_, steps, last) => (steps[last].At(time), steps[last].Rounding), cancellation);

    /// <summary>E min(V/horizon, 1)^order, or null past the budget.</summary>
    public SeriesSum? Moment(int level, int order, double horizon, CancellationToken cancellation)
    {
        (BandSums, double) Integrate(int band, List<BandStep> steps, int last)
        {
            if (!_moments.TryGetValue((band, order, horizon), out (BandSums Sum, double Rounding) moment))
            {
                foreach (BandStep step in steps.Take(last + 1))
                {
                    double weight = Math.Pow(Math.Min(1, step.End / horizon), order) - Math.Pow(step.Start / horizon, order);
                    moment = (moment.Sum + step.Integral(order, horizon), moment.Rounding + weight * step.Rounding);
                }
            }

            return _moments[(band, order, horizon)] = moment;
        }

        return Sum(level, horizon, Integrate, cancellation);
    }

    private SeriesSum? Sum(int level, double time, Func<int, List<BandStep>, int, (BandSums, double)> read, CancellationToken cancellation)
    {
        if (Reach(CountAt(level) / ServiceBand.Width, time, cancellation) is not { } reached)
        {
            return null;
        }

        Complex value = 0, change = 0;
        double floor = Math.Exp(-Line.Damping) + found.Distance, cost = 0, rateDoubt = 0;
        for (int band = 0; band < reached.Length; band++)
        {
            int last = _bands[band].IndexOf(time), above = level - LevelOf(band * ServiceBand.Width);
            (BandSums sums, double rounding) = read(band, reached[band], last);
            BandStep step = reached[band][last];
            value += sums.Filtered(above);
            change += sums.Filtered(above) - sums.Filtered(above - 1);
            (floor, cost, rateDoubt) = (floor + rounding + step.Dropped, cost + step.Cost, Math.Max(rateDoubt, step.RateDoubt));
        }

        return new SeriesSum(value.Real, change, floor + rateDoubt, cost);
    }

    private List<BandStep>[]? Reach(int count, double time, CancellationToken cancellation)
    {
        while (_bands.Count < count)
        {
            _bands.Add(new ServiceBand(model, found, job, this, _bands.Count));
        }

        var reached = new List<BandStep>[count];
        void Follow(int band) => reached[band] = _bands[band].Reach(time, MostBandCost, cancellation)!;
        if (_bands[count - 1].Elapsed >= time || count == 1)
        {
            for (int band = 0; band < count; band++)
            {
                Follow(band);
            }
        }
        else
        {
            try
            {
                Parallel.For(0, count, new ParallelOptions { CancellationToken = cancellation }, Follow);
            }
            catch (AggregateException failures)
            {
                ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
            }
        }

        return Array.IndexOf(reached, null) < 0 ? reached : null;
    }
}
