using System.Numerics;
using MathNet.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The choices that make a series.</summary>
/// <param name="Line">Its nodes. Without damping, it holds only while the service gained is within a period of the size.</param>
/// <param name="From">The first time at which it is read.</param>
/// <param name="Negligible">The most that dropping one state of one term may cost the sum.</param>
internal readonly record struct SeriesShape(BromwichLine Line, double From = 0, double Negligible = 1e-19);

/// <summary>What the bands give at one level of the filter.</summary>
/// <param name="Value">The filtered sum.</param>
/// <param name="Change">Its difference from the level below. It is complex, so its modulus does not vanish by chance.</param>
/// <param name="Floor">The errors that more terms would not lessen: aliasing, dropped states and round-off.</param>
/// <param name="RateError">What the rates' errors have done on the way.</param>
/// <param name="Work">The work that this level takes.</param>
internal readonly record struct SeriesSum(double Value, Complex Change, double Floor, PathError RateError, double Work);

/// <summary>
/// The job is still present at t exactly when the service Y(t) that it has gained is under its size x. This is the Fourier series in
/// x of that probability, for all t at once. Levels of the filter have 16, 24, 32, 48, 64, … terms, and weigh only their upper half.
/// Not safe across threads.
/// </summary>
internal sealed class ServiceSeries(FollowedJob job, SeriesShape shape)
{
    public const int FirstLevel = 4;
    public const int LastLevel = 20;

    /// <summary>The work of one band that is tried before a job is taken on: about a sixth of a second.</summary>
    public const double TrialWork = 1.5e8;

    /// <summary>Once it is taken on, only a band that belies the trial is given up.</summary>
    private const double MostBandWork = 16 * TrialWork;

    private readonly List<ServiceBand> _bands = [];
    private readonly Dictionary<(int Band, MomentWeight Weight), (BandSums, double)> _moments = [];

    public BromwichLine Line => shape.Line;

    public double Negligible => shape.Negligible;

    /// <summary>What the later periods take off the series, by turns, where the probability is 1: Σ (−1)^(k+1) exp(−k · damping).</summary>
    public double Offset { get; } = 1 / (1 + Math.Exp(shape.Line.Damping));

    /// <summary>With damping, the probability a period on may be anything.</summary>
    private double Aliasing => Line.Damping > 0 ? Offset : 0;

    public static int CountAt(int level) => (level % 2 == 0 ? 16 : 24) << (level / 2);

    public static double Filter(int level, int term) => ((term + 0.5) / CountAt(level)) switch
    {
        <= 0.5 => 1,
        >= 1 => 0,
        var place => SpecialFunctions.Erfc(20 * (place - 0.75)) / 2,
    };

    /// <summary>Whether the last band of the first level gets to a time within the trial. Its fast turns shorten its steps.</summary>
    public bool PassesTrial(double time, CancellationToken cancellation) =>
        Bands(FirstLevel)[^1].Reach(time, 2 * TrialWork, cancellation);

    /// <summary>P(Y(time) &lt; x), or null past the budget.</summary>
    public SeriesSum? Tail(int level, double time, CancellationToken cancellation) =>
        Sum(level, time, 1, 1, (_, step) => (step.At(time), step.Rounding), cancellation);

    /// <summary>The integral of that against a weight, or null past the budget.</summary>
    public SeriesSum? Integral(int level, MomentWeight weight, CancellationToken cancellation)
    {
        (BandSums, double) Integrate(int band, BandStep _)
        {
            if (!_moments.TryGetValue((band, weight), out (BandSums Sum, double Rounding) moment))
            {
                for (int i = _bands[band].IndexOf(weight.From), last = _bands[band].IndexOf(weight.To); i <= last; i++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    BandStep step = _bands[band].Steps[i];
                    moment = (moment.Sum + step.Integral(weight), moment.Rounding + weight.Variation(step.Start, step.End) * step.Rounding);
                }
            }

            return _moments[(band, weight)] = moment;
        }

        double mass = weight.At(weight.To) - weight.At(weight.From);
        return Sum(level, weight.To, mass, weight.Variation(weight.From, weight.To), Integrate, cancellation);
    }

    /// <summary>The lowest level that has a term.</summary>
    private static int LevelOf(int term)
    {
        int level = 0;
        while (CountAt(level) <= term)
        {
            level++;
        }

        return level;
    }

    /// <summary>What multiplies E exp(−θY) in a term, which is 2 exp(θx)/(θ · period): whole, and under its two filters.</summary>
    private BandSums Weights(int term)
    {
        (double sine, double cosine) = double.SinCosPi((2 * term + 1) * (job.Size / Line.Period));
        Complex weight = 2 * Math.Exp(Line.Abscissa * job.Size) * new Complex(cosine, sine) / (Line[term] * Line.Period);
        return new BandSums(weight, weight * Filter(LevelOf(term), term), weight * Filter(LevelOf(term) + 1, term));
    }

    private SeriesSum? Sum(
        int level, double time, double mass, double variation, Func<int, BandStep, (BandSums, double)> read, CancellationToken cancellation)
    {
        List<ServiceBand> bands = Bands(level), behind = bands.FindAll(band => !band.HasReached(time));
        Threads.For(behind.Count, band => behind[band].Reach(time, MostBandWork, cancellation), inParallel: behind.Count > 1);
        if (!behind.TrueForAll(band => band.HasReached(time)))
        {
            return null;
        }

        Complex value = (Offset - Aliasing) * mass, change = 0;
        double floor = Aliasing * variation, squares = 0, work = 0;
        for (int band = 0; band < bands.Count; band++)
        {
            int above = level - LevelOf(band * ServiceBand.Width);
            BandStep step = bands[band].Steps[bands[band].IndexOf(time)];
            (BandSums sums, double rounding) = read(band, step);
            value += sums.Filtered(above);
            change += sums.Filtered(above) - sums.Filtered(above - 1);
            (floor, squares, work) = (floor + step.Dropped * variation, squares + rounding * rounding, work + step.Work);
        }

        // The bands round off apart from one another.
        return new SeriesSum(value.Real, change, floor + Math.Sqrt(squares), bands[0].Steps[bands[0].IndexOf(time)].RateError, work);
    }

    private List<ServiceBand> Bands(int level)
    {
        int count = CountAt(level) / ServiceBand.Width;
        while (_bands.Count < count)
        {
            _bands.Add(new ServiceBand(job, shape, _bands.Count * ServiceBand.Width, Weights));
        }

        return _bands.GetRange(0, count);
    }
}
