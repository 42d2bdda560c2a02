using System.Globalization;
using MathNet.Numerics;
using static PsSymbolic.Numeric.Tests.QueueChains;

namespace PsSymbolic.Numeric.Tests;

/// <summary>Seeded cases of the queue length and the busy period, against references that use no transform.</summary>
public class QueueSweepTests
{
    private static readonly double[] Loads = [1e-6, 0.01, 0.3, 0.8, 0.9999, 1, 1.4], Units = [1e-12, 1e-3, 1, 1e6, 1e12];

    private static readonly double[] Loose = [1e-2, 1e-3, 1e-4, 1e-6];

    private static readonly string[] NarrowLaws =
    [
        "weibull(shape=20, scale=1)", "weibull(shape=6, scale=1)", "weibull(shape=3000, scale=1)", "gamma(shape=400, mean=1)",
        "lognormal(mu=0, sigma=0.1)", "lognormal(mu=0, sigma=0.002)", "pareto(shape=40, min=1)", "uniform(min=1, max=1.07)",
        "mix(0.5: gamma(shape=900, mean=1), 0.5: gamma(shape=2500, mean=3))",
    ];

    /// <summary>The quick part. PSSYM_SWEEP sets the number of cases, as for the sojourn times.</summary>
    private static int Cases =>
        Environment.GetEnvironmentVariable("PSSYM_SWEEP") is { } asked ? int.Parse(asked, CultureInfo.InvariantCulture) : 15;

    [Fact]
    public void The_errors_of_queue_lengths_cover_their_chains()
    {
        for (int seed = 0; seed < Cases; seed++)
        {
            var random = new Random(seed);
            (double load, double unit, int initial) = (Pick(random, Loads), Pick(random, Units), Pick(random, [0, 0, 1, 2, 6]));
            double time = random.Next(3) == 0 ? random.Next(1, 9) : Math.Pow(10, 3 * random.NextDouble() - 2);

            // FB has a chain where its sizes are exponential. An age that no job reaches keeps it on its own route.
            (Discipline discipline, string law, double[] chain) = (seed % 5) switch
            {
                0 => (Discipline.ProcessorSharing, "erlang(k=2, mean=1)", TwoPhases(true, 1, [2, 2], 1, load, initial, time)),
                1 => (Discipline.FirstComeFirstServed, "erlang(k=2, mean=1)", TwoPhases(false, 1, [2, 2], 1, load, initial, time)),
                2 => (Discipline.ProcessorSharing, "mix(0.6: exp(rate=3), 0.4: exp(rate=0.5))",
                    TwoPhases(true, 0.6, [3, 0.5], 0, load, initial, time)),
                3 => (Discipline.ForegroundBackground, "exp(mean=1)", TwoPhases(false, 1, [1, 1], 0, load, initial, time)),
                _ => (Discipline.FirstComeFirstServed, "det(1)", UnitSizes(load, initial, time)),
            };
            double age = discipline == Discipline.ForegroundBackground ? 1e9 : double.PositiveInfinity;
            int[] counts = [0, random.Next(1, 8), seed % 10 == 3 ? 34 : 2];
            foreach (double tolerance in (double[])[1e-9, Pick(random, Loose)])
            {
                QueueModel model = QueueModel.AtLoad(discipline, load, JobSizes.Parse(law), 1 / unit, tolerance);
                Covers(chain, model.QueueLengthAt(time * unit, initial, age), counts, tolerance);
            }
        }
    }

    [Fact]
    public void Loose_errors_cover_the_chain_of_nearly_equal_sizes()
    {
        for (int seed = 0; seed < Cases; seed++)
        {
            var random = new Random(seed);
            (int phases, int initial, double tolerance) = (Pick(random, [8, 25, 50]), Pick(random, [0, 1, 2, 5]), Pick(random, Loose));
            (double load, double time) = (Pick(random, Loads), 0.5 + 10 * random.NextDouble() * random.NextDouble());
            double[] chain = ErlangSizes(phases, load, initial, time);
            QueueLengthDistribution Under(Discipline discipline) => QueueModel
                .AtLoad(discipline, load, JobSizes.Parse($"erlang(k={phases}, mean=1)"), 1, tolerance).QueueLengthAt(time, initial);
            Covers(chain, Under(Discipline.FirstComeFirstServed), [0, 1, 4], tolerance);

            // The queue is empty at the same times under every discipline.
            Discipline other = Pick(random, [Discipline.ProcessorSharing, Discipline.ForegroundBackground, Discipline.LastComeFirstServed]);
            Check.Holds(chain[0], Under(other).Probability(0), tolerance, 1e-13);
        }
    }

    [Fact]
    public void Loose_errors_of_the_FB_steady_state_cover_Little_s_law()
    {
        Check.Meets(0.053837208835994, Narrow(Discipline.ForegroundBackground, NarrowLaws[0], 0.05, 1e-4).QueueLength().Mean(), 1e-13);
        for (int seed = 0; seed < 3 * Cases; seed++)
        {
            var random = new Random(seed);
            (string law, double load) = (Pick(random, NarrowLaws), Pick(random, [1e-3, 0.05, 0.3, 0.8, 0.99]));
            QueueModel fine = Narrow(Discipline.ForegroundBackground, law, load, 1e-10);
            QueueLengthDistribution loose = Narrow(Discipline.ForegroundBackground, law, load, Pick(random, Loose)).QueueLength();
            (Estimate mean, Estimate variance) = (fine.ArrivalRate * fine.Sojourn().Mean(), fine.QueueLength().Variance());
            Check.Meets(mean.Value, loose.Mean(), mean.Error);
            Check.Meets(variance.Value, loose.Variance(), variance.Error);
            Check.Meets(1 - load, loose.Probability(0), 1e-14);
        }
    }

    [Fact]
    public void Loose_errors_of_moments_over_time_cover_finer_ones()
    {
        for (int seed = 0; seed < Cases / 3; seed++)
        {
            var random = new Random(seed);
            (string law, double load, int initial) = (Pick(random, NarrowLaws), Pick(random, [0.05, 0.8, 1.4]), random.Next(2, 5));
            (double time, double tolerance) = (1 + 6 * random.NextDouble(), Pick(random, [1e-2, 1e-3]));
            Discipline discipline = seed % 2 == 0 ? Discipline.ProcessorSharing : Discipline.ForegroundBackground;
            QueueLengthDistribution fine = Narrow(discipline, law, load, tolerance / 100).QueueLengthAt(time, initial);
            QueueLengthDistribution loose = Narrow(discipline, law, load, tolerance).QueueLengthAt(time, initial);
            Check.Holds(fine.Mean().Value, loose.Mean(), 1, fine.Mean().Error);
            Check.Holds(fine.Variance().Value, loose.Variance(), 1, fine.Variance().Error);
        }
    }

    [Fact]
    public void The_errors_of_busy_periods_cover_Takács_s_series()
    {
        for (int seed = 0; seed < 2 * Cases; seed++)
        {
            var random = new Random(seed);
            (double load, double unit, double shape) = (Pick(random, Loads), Pick(random, Units), Pick(random, [0.3, 1, 2, 2.5, 9]));
            double time = Math.Pow(10, 3.5 * random.NextDouble() - 2), ended = 0, going = 0, density = 0;

            // With gamma sizes, the periods of n jobs have a gamma density too.
            for (int n = 1; n < 600; n++)
            {
                double order = n * shape + n - 1, x = (load + shape) * time;
                double chance = Math.Exp((n - 1) * Math.Log(load) + n * shape * Math.Log(shape) - order * Math.Log(load + shape) +
                    SpecialFunctions.GammaLn(order) - SpecialFunctions.GammaLn(n * shape) - SpecialFunctions.FactorialLn(n));
                ended += chance * SpecialFunctions.GammaLowerRegularized(order, x);
                going += chance * SpecialFunctions.GammaUpperRegularized(order, x);
                density += chance * Math.Exp(order * Math.Log(x) - x - SpecialFunctions.GammaLn(order)) / time;
            }

            JobSizes sizes = JobSizes.Parse(FormattableString.Invariant($"gamma(shape={shape}, mean=1)"));
            BusyPeriod period = QueueModel.AtLoad(Discipline.ProcessorSharing, load, sizes, 1 / unit).BusyPeriod();
            Check.Meets(load < 0.1 ? going : 1 - ended, period.Tail(time * unit), 1e-12 * (load < 0.1 ? going : 1));
            Check.Meets(density / unit, period.Density(time * unit), 1e-11 * density / unit);
        }
    }

    private static QueueModel Narrow(Discipline discipline, string law, double load, double tolerance) =>
        QueueModel.AtLoad(discipline, load, JobSizes.Parse(law), 1, tolerance);

    private static void Covers(double[] chain, QueueLengthDistribution length, int[] counts, double tolerance)
    {
        (double mean, double variance) = Moments(chain);
        Check.Holds(mean, length.Mean(), tolerance * Math.Max(mean, 1), 1e-13 * mean);
        Check.Holds(variance, length.Variance(), 10 * tolerance * Math.Max(variance, 1), 1e-13 * (variance + mean));
        foreach ((int count, Estimate probability) in counts.Zip(length.Probabilities(counts)))
        {
            Check.Holds(chain.ElementAtOrDefault(count), probability, tolerance, 1e-14);
        }
    }

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];
}
