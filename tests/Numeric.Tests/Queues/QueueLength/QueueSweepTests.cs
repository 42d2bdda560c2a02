using System.Globalization;
using MathNet.Numerics;
using static PsSymbolic.Numeric.Tests.QueueChains;

namespace PsSymbolic.Numeric.Tests;

/// <summary>Seeded cases of the queue length and the busy period, against references that use no transform.</summary>
public class QueueSweepTests
{
    private static readonly double[] Loads = [1e-6, 0.01, 0.3, 0.8, 0.9999, 1, 1.4], Units = [1e-12, 1e-3, 1, 1e6, 1e12];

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
            QueueLengthDistribution length =
                QueueModel.AtLoad(discipline, load, JobSizes.Parse(law), 1 / unit).QueueLengthAt(time * unit, initial, age);
            (double mean, double variance) = Moments(chain);
            Check.Holds(mean, length.Mean(), 1e-9 * Math.Max(mean, 1), 1e-13 * mean);
            Check.Holds(variance, length.Variance(), 1e-8 * Math.Max(variance, 1), 1e-13 * (variance + mean));
            int[] counts = [0, random.Next(1, 8), seed % 10 == 3 ? 34 : 2];
            foreach ((int count, Estimate probability) in counts.Zip(length.Probabilities(counts)))
            {
                Check.Holds(chain.ElementAtOrDefault(count), probability, 1e-9, 1e-14);
            }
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

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];
}
