using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The mean and variance of a queue length, from the Taylor series of its transform at z = 1.</summary>
internal static class QueueMoments
{
    private const int FewFeatures = 32;

    public static Estimate[] MeanAndVariance(this QueueLengthSolver solver, CancellationToken cancellation)
    {
        // An integral over a long table has to follow each row to give all the digits, so it first aims at those of a probability.
        (double goal, JobSizes law, var work) = (solver.Queue.Accuracy.Moment, solver.Law, new WorkMeter(cancellation));
        double rough = Math.Max(goal, solver.Queue.Accuracy.Probability);
        bool isDear = !solver.IsStationary && !solver.IsClosedForm &&
            law.Atoms.Length + law.Knots.Length > (solver.Policy.OrdersByAge ? FewFeatures : 2);
        QueueQuestion question = Question(solver, isDear ? rough : goal, slackAt: rough > goal ? 1e-4 : 0);
        Estimate[] factorial = solver.Solve(question, work);
        Estimate[] moments = Central(factorial, question.IsCentred ? solver.Initial : 0);

        // What is left is then the error of the terms, which a tighter tolerance and a longer period both lower.
        if (!solver.IsStationary && work.Total < WorkMeter.Spare / 4 && Shortfall(moments, goal) > 1)
        {
            QueueQuestion finer = Question(solver, goal, slackAt: 1, lengthening: isDear ? 1 : 2.5);
            Estimate[] second = solver.TrySolve(finer, work, WorkMeter.Spare) ?? factorial;
            moments = Central([.. factorial.Zip(second, Estimate.Better)], finer.IsCentred ? solver.Initial : 0);
        }

        // Without preemption the stationary moment of order k needs the size's of order k + 1.
        bool Diverges(int order) => solver.IsStationary && !solver.Policy.Preempts && !law.HasMoment(order + 1);
        return [.. moments.Select((moment, i) => Diverges(i + 1) ? Estimate.Exact(double.PositiveInfinity) : moment)];
    }

    /// <summary>Asks for two factorial moments. Below the relative error <paramref name="slackAt"/>, only spare work is done.</summary>
    private static QueueQuestion Question(QueueLengthSolver solver, double tolerance, double slackAt, double lengthening = 1)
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
        double onward = 1 + QueueLengthSolver.LongestStretch * lengthening, growth = 2.5 * onward * onward;
        double moved = centre > 0 ? onward * arrivals + Gone(solver, 2 * onward * solver.Time) : 0, later = 4 * moved * (1 + moved);
        double share = Math.Min(1 / (growth * scale), centre > 0 ? Math.Max(typical, 1e-3) / later : 1) / Math.Pow(lengthening, 3);
        return new QueueQuestion(
            2,
            Math.Max(tolerance, 1e-10) * share / 20,
            Math.Max(tolerance / (4 * scale), 1e-14) * Math.Min(1, Math.Max(typical, solver.Initial > 0 ? 1e-3 : 0)),
            factorial => Shortfall(Central(factorial, centre), 0.8 * tolerance),
            transform => s => Read(transform, s, scale, centre > 0))
        {
            Aliased = value => centre > 0 ? later : growth * Math.Abs(value),
            IsCentred = centre > 0,
            Lengthening = lengthening,
            Slack = Math.Max(1, slackAt / tolerance),
        };
    }

    private static double Shortfall(Estimate[] moments, double tolerance) =>
        moments.Max(moment => moment.Error / (tolerance * Math.Abs(moment.Value) + 1e-300));

    private static SeriesTerm[] Read(QueueTransform transform, Complex s, double scale, bool isCentred)
    {
        // Dividing by z takes a whole job from each founder's count, with the round-off of the transform itself.
        Jet[] jet = new Jet[1], doubt = new Jet[1];
        double precision = transform.Evaluate(s, [new Jet(1, 1 / scale, 0)], jet, doubt), twice = 2 * scale * scale;
        double first = scale * jet[0].First.Magnitude, second = twice * jet[0].Second.Magnitude;
        double whole = isCentred ? jet[0].Value.Magnitude : 0;
        return
        [
            new(jet[0].First * scale, precision * (first + whole), doubt[0].First * scale),
            new(jet[0].Second * twice, 2 * precision * (second + (isCentred ? first + whole : 0)), doubt[0].Second * twice),
        ];
    }

    private static Estimate[] Central(Estimate[] factorial, int centre)
    {
        (Estimate mean, Estimate pairs) = (factorial[0], factorial[1]);
        double error =
            pairs.Error + mean.Error * (Math.Abs(1 - 2 * mean.Value) + mean.Error) + 2 * Estimate.Epsilon * Math.Abs(pairs.Value);
        return
        [
            mean with { Value = mean.Value + centre, Error = mean.Error + Estimate.Epsilon * centre },
            pairs with { Value = pairs.Value + mean.Value * (1 - mean.Value), Error = error },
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
