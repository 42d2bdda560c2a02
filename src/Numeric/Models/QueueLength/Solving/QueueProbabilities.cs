using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The probabilities of a queue length and its Laplace functional, from its transform.</summary>
internal static class QueueProbabilities
{
    private const int MostPoints = 1 << 19, MostPointsOverTime = 1 << 16, MostPointsIntegrated = 1 << 12;

    /// <summary>The share of the tolerance for aliasing in time, and again in the counts.</summary>
    private const double AliasingShare = 0.02;

    public static Estimate[] Probabilities(this QueueLengthSolver solver, int[] counts, WorkMeter meter)
    {
        double aliasing = AliasingShare * Tolerance(solver), reach = Reach(solver, aliasing), fewest = Fewest(solver, aliasing);
        int[] possible = [.. counts.Where(count => count >= fewest && count < reach).Distinct()];
        Estimate[] found = possible.Length == 0 ? []
            : solver.Route.IsGeometric ? Geometric(solver, possible, meter)
            : OnCircle(solver, possible, aliasing, reach, meter);
        Dictionary<int, Estimate> byCount = possible.Zip(found).ToDictionary();
        var unreached = new Estimate(0, aliasing, "Chernoff bound") { Basis = Basis.Proved };
        return Array.ConvertAll(counts, count => byCount.GetValueOrDefault(count, unreached));
    }

    /// <summary>E exp(−Σ f(age)), for f of an age in size units.</summary>
    public static Estimate Functional(this QueueLengthSolver solver, Func<double, double> weight, WorkMeter meter)
    {
        QueueQuestion question = Question(solver, (transform, s, level) =>
        {
            (Jet[] jet, Jet[] change, double precision) = transform.Evaluate(s, level, [Jet.From(1)]);
            return [new(jet[0].Value, precision * jet[0].Value.Magnitude, change[0].Value)];
        });
        question = question with { Weight = age => weight(age * solver.Unit * solver.Queue.Capacity) };
        return solver.Solve(question, meter)[0];
    }

    private static double Tolerance(QueueLengthSolver solver) => Math.Max(solver.Queue.Accuracy.Probability, 1e-13);

    private static QueueQuestion Question(QueueLengthSolver solver, TermReader read) =>
        new(read, (_, _) => (1 - 5 * AliasingShare) * Tolerance(solver), Tolerance(solver), AliasingShare * Tolerance(solver));

    private static Estimate[] OnCircle(QueueLengthSolver solver, int[] counts, double aliasing, double reach, WorkMeter meter)
    {
        int most = solver.IsStationary
            ? MostPoints / (solver.Route.IsClosedForm ? 1 : 8)
            : solver.Route.IsClosedForm ? MostPointsOverTime : MostPointsIntegrated;
        if (CountCircle.LengthFor(counts.Max(), aliasing, reach) > most)
        {
            throw new LimitExceededException(
                $"The count {counts.Max()} is past the limit of about {most / 9} for the probabilities of this model. " +
                "Ask for lower counts, or for the mean and variance, or simulate the queue.");
        }

        var circle = new CountCircle(counts, aliasing, reach);
        QueueQuestion question = Question(solver, (transform, s, level) => circle.Read(transform.Evaluate(s, level, circle.Points)));
        question = question with { Tolerance = question.Tolerance / circle.Gain, HighestCount = counts.Max() };
        return Array.ConvertAll(solver.Solve(question, meter), estimate => estimate.Widened(aliasing));
    }

    /// <summary>Two terms of the series of a geometric transform give all.</summary>
    private static Estimate[] Geometric(QueueLengthSolver solver, int[] counts, WorkMeter meter)
    {
        QueueQuestion question = Question(solver, (transform, s, level) =>
        {
            (Jet[] jet, _, double precision) = transform.Evaluate(s, level, [new Jet(0, 1, 0)]);
            Complex ratio = jet[0].First / jet[0].Value;
            meter.Spend(100L * counts.Length);
            return Array.ConvertAll(counts, count =>
            {
                Complex value = jet[0].Value * Complex.Pow(ratio, count);
                double relative = precision + count * (4 * Estimate.Epsilon + precision * (1 - ratio).Magnitude);
                return new TransformTerm(value, value.Magnitude * relative + 1e-300);
            });
        });
        return solver.Solve(question, meter);
    }

    /// <summary>A count that the initial jobs and all arrivals reach with less than the given chance, by Bernstein's inequality.</summary>
    private static double Reach(QueueLengthSolver solver, double chance) =>
        solver.Initial + Math.Ceiling(PoissonBound(solver.Exponent.ArrivalRate * solver.Time, chance));

    /// <summary>
    /// A count that the queue is below with less than the given chance. Of the initial jobs that need more than y, at most t/y have had it,
    /// and the number of the others is bounded as a Poisson number is.
    /// </summary>
    private static double Fewest(QueueLengthSolver solver, double chance)
    {
        double gone = solver.Initial;
        for (double served = 1; served < solver.Initial; served *= 1.5)
        {
            double size = solver.Time / served;
            double smaller = size < solver.MaxAge ? solver.Initial * (1 - solver.Law.Tail(size)) : solver.Initial;
            gone = Math.Min(gone, served + PoissonBound(smaller, chance));
        }

        return solver.Initial - gone;
    }

    private static double PoissonBound(double mean, double chance)
    {
        double level = -Math.Log(chance);
        return mean + level / 3 + Math.Sqrt(level * level / 9 + 2 * mean * level);
    }
}
