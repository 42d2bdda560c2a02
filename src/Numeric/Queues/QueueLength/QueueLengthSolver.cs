using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Takes a discipline's double transform back to counts and, unless the time is infinite, back to time.</summary>
internal sealed class QueueLengthSolver
{
    private const int FewFeatures = 32, MostPoints = 1 << 19, MostPointsOverTime = 1 << 16, MostPointsIntegrated = 1 << 12;

    private readonly QueueModel queue;
    private readonly LaplaceExponent exponent;
    private readonly double unit, time, maxAge;
    private readonly Discipline discipline;
    private readonly int initial;
    private readonly bool isOnLattice;

    public QueueLengthSolver(QueueModel queue, double time, int initial, double maxAge)
    {
        double jobs = time / queue.ServiceTimes.Mean * Math.Max(1, queue.Load);
        if (double.IsFinite(time) && (jobs > 1e15 || jobs is > 0 and < 1e-30))
        {
            throw new LimitExceededException(
                "The time is past the limits of 1e-30 and 1e15 times the mean service time or time between arrivals.");
        }

        // In units of the lattice's spacing, kinks fall on the ends of halved panels.
        double? spacing = time > 0 && double.IsFinite(time) ? Roughness.SpacingOf(queue.ServiceTimes, maxAge, time) : null;
        (unit, isOnLattice) = (spacing ?? queue.ServiceTimes.Mean, spacing is not null);
        exponent = new LaplaceExponent(queue.ArrivalRate * unit, queue.ServiceTimes.Over(unit));

        // With exponential sizes every discipline has the same birth and death chain, and FCFS has the cheapest transform.
        bool memoryless = Law.Rational is { Denominator.Length: 2 } && double.IsInfinity(maxAge);
        discipline = !memoryless ? queue.Discipline : initial == 0 ? Discipline.ProcessorSharing : Discipline.FirstComeFirstServed;
        (this.queue, this.time, this.initial, this.maxAge) = (queue, time / unit, initial, maxAge / unit);
    }

    /// <summary>
    /// The relative accuracy of the mean and variance. Over time, scattered kinks allow only that of the probabilities, unless they are
    /// few and the transform is a closed form.
    /// </summary>
    public double MomentTolerance => (Law.Atoms.Length + Law.Knots.Length) switch
    {
        0 => queue.Accuracy.Moment,
        <= FewFeatures when isOnLattice || IsGeometric || discipline == Discipline.FirstComeFirstServed => queue.Accuracy.Moment,
        _ => IsStationary ? queue.Accuracy.Moment : Math.Max(queue.Accuracy.Moment, queue.Accuracy.Probability),
    };

    private JobSizes Law => exponent.ServiceTimes;

    private bool IsStationary => double.IsInfinity(time);

    private bool IsGeometric => discipline == Discipline.ProcessorSharing && initial == 0;

    public Estimate[] MeanAndVariance(CancellationToken cancellation)
    {
        // z = 1 + ε/scale keeps the three terms of a jet about equal, so that one tolerance suits them all.
        double load = exponent.Load, arrivals = exponent.ArrivalRate * time, tolerance = MomentTolerance;
        double drifting = IsStationary
            ? double.PositiveInfinity
            : Math.Min(arrivals, Math.Max(0, 1 - 1 / load) * arrivals + Math.Sqrt(arrivals));
        double typical =
            Math.Max(0, initial - time / Law.Mean) + Math.Min(drifting, load < 1 ? load / (1 - load) : double.PositiveInfinity);
        double scale = double.IsFinite(maxAge) ? 1 : Math.Max(1, typical);
        Estimate[] Central(Estimate[] factorial)
        {
            (Estimate mean, Estimate pairs) = (factorial[0], factorial[1]);
            double error = pairs.Error + mean.Error * (Math.Abs(1 - 2 * mean.Value) + mean.Error) + 2 * Estimate.Epsilon * pairs.Value;
            return [mean, pairs with { Value = pairs.Value + mean.Value * (1 - mean.Value), Error = error }];
        }

        Estimate[] moments = Central(Solve(
            width: 2,
            aliasing: Math.Max(tolerance / 1e4, 1e-14) / scale,
            tolerance: Math.Max(tolerance / (4 * scale), 1e-14) * Math.Min(1, typical),
            isEnough: factorial => Array.TrueForAll(Central(factorial), moment => moment.Error <= tolerance * Math.Abs(moment.Value) / 2),
            aliased: value => 200 * Math.Abs(value),
            transform => (s, values, errors) =>
            {
                Jet[] jet = new Jet[1], doubt = new Jet[1];
                double precision = transform.Evaluate(s, [new Jet(1, 1 / scale, 0)], jet, doubt);
                (values[0], values[1]) = (jet[0].First * scale, 2 * scale * scale * jet[0].Second);
                errors[0] = scale * doubt[0].First.Magnitude + precision * values[0].Magnitude;
                errors[1] = 2 * scale * scale * doubt[0].Second.Magnitude + 2 * precision * values[1].Magnitude;
            },
            weight: null,
            cancellation));

        // Under FCFS the stationary moment of order k needs the size's of order k + 1.
        bool Diverges(int order) => IsStationary && discipline == Discipline.FirstComeFirstServed && !Law.HasMoment(order + 1);
        return [.. moments.Select((moment, i) => Diverges(i + 1) ? new Estimate(double.PositiveInfinity, 0, "exact") : moment)];
    }

    public Estimate[] Probabilities(int[] counts, CancellationToken cancellation)
    {
        double tolerance = Math.Max(queue.Accuracy.Probability, 1e-13), aliasing = tolerance / 50, reach = Reach(aliasing);
        int[] possible = [.. counts.Where(count => count < reach).Distinct()];
        Estimate[] found = possible.Length == 0 ? [] : IsGeometric ? Geometric(possible, tolerance, cancellation) : OnCircle();
        Dictionary<int, Estimate> byCount = possible.Zip(found).ToDictionary();
        return Array.ConvertAll(counts, count => byCount.GetValueOrDefault(count, new Estimate(0, aliasing, "Chernoff bound")));

        Estimate[] OnCircle()
        {
            bool integrates = discipline != Discipline.FirstComeFirstServed;
            int most = IsStationary ? MostPoints / (integrates ? 8 : 1) : integrates ? MostPointsIntegrated : MostPointsOverTime;
            if (CountCircle.LengthFor(possible.Max(), aliasing, reach) > most)
            {
                throw new LimitExceededException(
                    $"The count {possible.Max()} is past the limit of about {most / 9} for the probabilities of this model. " +
                    "Ask for lower counts, or for the mean and variance, or simulate the queue.");
            }

            var circle = new CountCircle(possible, aliasing, reach);
            Estimate[] estimates = Solve(
                possible.Length,
                aliasing,
                tolerance / circle.Gain,
                all => Array.TrueForAll(all, estimate => estimate.Error <= 0.9 * tolerance),
                _ => 1,
                transform => (s, values, errors) =>
                {
                    Pack[] packs = new Pack[circle.Points.Length], doubts = new Pack[circle.Points.Length];
                    circle.Read(packs, doubts, transform.Evaluate(s, circle.Points, packs, doubts), values, errors);
                },
                weight: null,
                cancellation);
            return Array.ConvertAll(estimates, estimate => estimate with { Error = estimate.Error + aliasing });
        }
    }

    /// <summary>E exp(−Σ f(age)), for f of an age in size units.</summary>
    public Estimate Functional(Func<double, double> weight, CancellationToken cancellation)
    {
        double tolerance = Math.Max(queue.Accuracy.Probability, 1e-13);
        return Solve(
            1,
            tolerance / 50,
            tolerance,
            all => all[0].Error <= 0.9 * tolerance,
            _ => 1,
            transform => (s, values, errors) =>
            {
                Jet[] jet = new Jet[1], doubt = new Jet[1];
                double precision = transform.Evaluate(s, [Jet.From(1)], jet, doubt);
                (values[0], errors[0]) = (jet[0].Value, doubt[0].Value.Magnitude + precision * jet[0].Value.Magnitude);
            },
            age => weight(age * unit * queue.Capacity),
            cancellation)[0];
    }

    /// <summary>
    /// From empty under PS the transform is the reciprocal of a linear function of z, so two terms of its series give all.
    /// </summary>
    private Estimate[] Geometric(int[] counts, double tolerance, CancellationToken cancellation) => Solve(
        counts.Length,
        tolerance / 50,
        tolerance,
        all => Array.TrueForAll(all, estimate => estimate.Error <= 0.9 * tolerance),
        _ => 1,
        transform => (s, values, errors) =>
        {
            var jet = new Jet[1];
            double precision = transform.Evaluate(s, [new Jet(0, 1, 0)], jet, new Jet[1]);
            Complex ratio = jet[0].First / jet[0].Value;
            for (int i = 0; i < counts.Length; i++)
            {
                values[i] = jet[0].Value * Complex.Pow(ratio, counts[i]);
                double relative = precision + counts[i] * (4 * Estimate.Epsilon + precision * (1 - ratio).Magnitude);
                errors[i] = values[i].Magnitude * relative + 1e-300;
            }
        },
        weight: null,
        cancellation);

    /// <summary>A count that the initial jobs and all arrivals reach with less than the given chance, by Bernstein's inequality.</summary>
    private double Reach(double chance)
    {
        double arrivals = exponent.ArrivalRate * time, level = -Math.Log(chance);
        return initial + Math.Ceiling(arrivals + level / 3 + Math.Sqrt(level * level / 9 + 2 * arrivals * level));
    }

    /// <summary>Evaluates or inverts several functionals of the double transform.</summary>
    /// <param name="width">How many.</param>
    /// <param name="aliasing">The share of a later value that the inversion may add to each.</param>
    /// <param name="tolerance">The error to aim for in the generating function.</param>
    /// <param name="isEnough">Whether estimates of them all are accurate enough.</param>
    /// <param name="aliased">A bound on a functional one period later, from its value.</param>
    /// <param name="read">Takes the functionals of a transform.</param>
    /// <param name="weight">The weight by age of a Laplace functional.</param>
    /// <param name="cancellation">Stops the work.</param>
    private Estimate[] Solve(
        int width,
        double aliasing,
        double tolerance,
        Func<Estimate[], bool> isEnough,
        Func<double, double> aliased,
        Func<QueueTransform, VectorTransform> read,
        Func<double, double>? weight,
        CancellationToken cancellation)
    {
        // A longer period takes more terms, but magnifies their errors less.
        double stretch = aliasing > 1e-9 ? 4 : discipline == Discipline.FirstComeFirstServed || IsGeometric ? 8 : 5;
        var work = new WorkMeter(cancellation);
        BromwichLine line = BromwichLine.For(time, 5 * aliasing, stretch);
        double magnified = IsStationary ? 100 : 6 * Math.Exp(line.Damping / stretch), grain = Math.ScaleB(0.25, Math.ILogB(2 * time));

        // A round horizon lets panels of equal widths share their matrices, and on a lattice adds no new kink.
        grain = isOnLattice ? Math.Max(grain, 1) : grain;
        double horizon = IsStationary ? time : grain * Math.Ceiling(2 * time / grain);
        var problem = new QueueProblem(exponent, initial, horizon, isOnLattice, tolerance / magnified, work);
        VectorTransform transform = read((weight is null ? discipline : Discipline.ForegroundBackground) switch
        {
            Discipline.ProcessorSharing => new SharingTransform(problem),
            Discipline.FirstComeFirstServed => new FirstComeTransform(problem),
            _ => new LeastAttainedTransform(problem, maxAge, weight),
        });
        if (IsStationary)
        {
            var values = new Complex[width];
            var errors = new double[width];
            transform(0, values, errors);
            string method = discipline == Discipline.ForegroundBackground ? "generating function by quadrature" : "generating function";
            return [.. values.Select((value, i) => new Estimate(value.Real, errors[i], method))];
        }

        Roughness roughness = Roughness.Of(Law, maxAge, time, tolerance) with { Spacing = isOnLattice ? 1 : null };
        return Array.ConvertAll(
            new KinkedInversion(transform, width, isEnough, work).Invert(line, time, roughness),
            estimate => estimate with { Error = estimate.Error + Math.Exp(-line.Damping) * aliased(estimate.Value) });
    }
}
