using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The mean and variance of a queue length, from the Taylor series of its transform at z = 1.</summary>
internal static class QueueMoments
{
    /// <summary>The most atoms and knots that an integral over the ages follows cheaply. A convolution follows only two.</summary>
    private const int FewFeatures = 32;

    /// <summary>The last digit of a moment is never worth more than spare work.</summary>
    private const double LastDigit = 10;

    /// <summary>The inverter doubles a period no further than to this many times the time.</summary>
    private const double LongestPeriod = 24;

    /// <summary>
    /// Margins on a moment one period later, which aliasing brings in. It grows as the square of the time, but the later periods add to it,
    /// and the jobs that have come and gone are known only roughly.
    /// </summary>
    private const double AliasedMargin = 2.5, SpreadOfChange = 4;

    /// <summary>The shares of the variance's error that its two factorial moments may have. The rest is for aliasing.</summary>
    private const double MeanShare = 0.4, PairsShare = 0.5;

    public static Estimate[] MeanAndVariance(this QueueLengthSolver solver, WorkMeter meter)
    {
        // An integral over a long table has to follow each row to give all the digits, so it first aims at those of a probability.
        (double goal, JobSizes law) = (solver.Queue.Accuracy.Moment, solver.Law);
        double rough = Math.Max(goal, solver.Queue.Accuracy.Probability);
        bool isDear = !solver.IsStationary && !solver.Route.IsClosedForm &&
            law.Atoms.Length + law.Knots.Length > (solver.Policy.OrdersByAge ? FewFeatures : 2);
        QueueQuestion question = Question(solver, isDear ? rough : goal, slackAt: rough > goal ? 1e-4 : 0);
        Estimate[] factorial = solver.Solve(question, meter);
        if (isDear && rough > goal && meter.Spent < WorkMeter.Spare / 2)
        {
            Estimate[]? finer = solver.TrySolve(Question(solver, goal, slackAt: 1), meter, 2 * WorkMeter.Spare);
            factorial = [.. factorial.Zip(finer ?? factorial, Estimate.Better)];
        }

        // The variance is pairs + mean (1 − mean). The mean stands in it twice, so its error counts by the slope.
        (Estimate mean, Estimate pairs) = (factorial[0], factorial[1]);
        double fromMean = mean.Error * (Math.Abs(1 - 2 * mean.Value) + mean.Error) + 2 * Estimate.Epsilon * Math.Abs(pairs.Value);
        Estimate[] moments = [mean + (question.IsCentred ? solver.Initial : 0), pairs.Widened(fromMean) + mean.Value * (1 - mean.Value)];

        // Without preemption the stationary moment of order k needs the size's of order k + 1.
        bool Diverges(int order) => solver.IsStationary && !solver.Policy.Preempts && !law.HasMoment(order + 1);
        return [.. moments.Select((moment, i) => Diverges(i + 1) ? Estimate.Exact(double.PositiveInfinity) : moment)];
    }

    /// <summary>Asks for two factorial moments. Below the relative error <paramref name="slackAt"/>, only spare work is done.</summary>
    private static QueueQuestion Question(QueueLengthSolver solver, double tolerance, double slackAt)
    {
        double load = solver.Exponent.Load, arrivals = solver.Exponent.ArrivalRate * solver.Time;
        double drifting = solver.IsStationary
            ? double.PositiveInfinity
            : Math.Min(arrivals, Math.Max(0, 1 - 1 / load) * arrivals + Math.Sqrt(arrivals));
        double newcomers = Math.Min(drifting, load < 1 ? load / solver.Exponent.Idle : double.PositiveInfinity);
        double gone = Gone(solver, solver.Time);
        int centre = gone < solver.Initial / 2.0 ? solver.Initial : 0;
        double typical = newcomers + (centre > 0 ? gone : Math.Max(0, solver.Initial - solver.Time / solver.Law.Mean));

        // z = 1 + ε/scale keeps the three terms of a jet about equal, so that one tolerance suits them all.
        double scale = double.IsFinite(solver.MaxAge) && centre == 0 ? 1 : Math.Max(1, typical);

        // The change from the initial jobs may be near 0 by chance, and yet large one period later.
        double onward = 1 + LongestPeriod, growth = AliasedMargin * onward * onward;
        double moved = centre > 0 ? onward * arrivals + Gone(solver, 2 * onward * solver.Time) : 0;
        double later = SpreadOfChange * moved * (1 + moved);
        double share = Math.Min(1 / (growth * scale), centre > 0 ? Math.Max(typical, 1e-3) / later : 1);
        double Allowed(double[] factorial, int index)
        {
            double mean = factorial[0], variance = Math.Abs(factorial[1] + mean * (1 - mean));
            return tolerance * (index == 1
                ? PairsShare * variance
                : Math.Min((MeanShare + PairsShare) * Math.Abs(mean + centre), MeanShare * variance / Math.Abs(1 - 2 * mean)));
        }

        return new QueueQuestion(
            (transform, s, level) => Read(transform, s, level, scale, centre > 0),
            Allowed,
            Math.Max(tolerance / (4 * scale), 1e-14) * Math.Min(1, Math.Max(typical, solver.Initial > 0 ? 1e-3 : 0)),
            Math.Max(tolerance, 1e-10) * share / 20)
        {
            Aliased = (value, index) => centre == 0 ? growth * Math.Abs(value) : index == 0 ? SpreadOfChange * moved : later,
            IsCentred = centre > 0,
            Slack = Math.Max(LastDigit, slackAt / tolerance),
        };
    }

    private static TransformTerm[] Read(QueueTransform transform, Complex s, int level, double scale, bool isCentred)
    {
        // Dividing by z takes a whole job from each founder's count, with the round-off of the transform itself.
        (Jet[] jet, Jet[] change, double precision) = transform.Evaluate(s, level, [new Jet(1, 1 / scale, 0)]);
        double twice = 2 * scale * scale, first = scale * jet[0].First.Magnitude, second = twice * jet[0].Second.Magnitude;
        double whole = isCentred ? jet[0].Value.Magnitude : 0;
        return
        [
            new(jet[0].First * scale, precision * (first + whole), change[0].First * scale),
            new(jet[0].Second * twice, 2 * precision * (second + (isCentred ? first + whole : 0)), change[0].Second * twice),
        ];
    }

    /// <summary>About how many of the initial jobs are no longer counted at a time, were there no arrivals.</summary>
    private static double Gone(QueueLengthSolver solver, double time)
    {
        (JobSizes law, int initial) = (solver.Law, solver.Initial);
        if (initial == 0 || !solver.Policy.SharesEqually)
        {
            return initial == 0 ? 0 : Math.Min(initial, (1 - law.Tail(time)) * time / law.LimitedMoment(1, time));
        }

        // They all have one age, at which the service that they have had adds up to the time.
        double age = time / initial, last = Math.Min(solver.MaxAge, Math.Min(law.Greatest, time));
        while (age < last && initial * law.LimitedMoment(1, age) < time * (1 - 1e-9))
        {
            age *= 1.25;
        }

        return age >= solver.MaxAge ? initial : initial * (1 - law.Tail(age));
    }
}
