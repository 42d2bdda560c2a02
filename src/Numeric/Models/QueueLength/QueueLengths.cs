using System.Numerics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>The number of jobs present, in the steady state and over time, and the time for which there are any.</summary>
public static class QueueLengths
{
    private const int MostInitial = 100_000;

    /// <summary>The stationary number of jobs present. Under SRPT only its mean is known.</summary>
    /// <param name="queue">The queue.</param>
    /// <param name="maxAge">
    /// Under FB, counts only the jobs served at most this much, in size units. They may settle even in overload.
    /// </param>
    /// <exception cref="InvalidInputException">An age is given, and is not above 0 or the discipline is not FB.</exception>
    /// <exception cref="NotComputableException">There is no steady state at this load.</exception>
    public static QueueLengthDistribution QueueLength(this QueueModel queue, double maxAge = double.PositiveInfinity)
    {
        double age = ServiceAge(queue, maxAge);
        if (double.IsInfinity(age) || queue.ArrivalRate * queue.ServiceTimes.LimitedMoment(1, age) >= 1 - 4 * Estimate.Epsilon)
        {
            queue.RequireSteadyState();
        }

        return new QueueLengthDistribution(queue, double.PositiveInfinity, 0, age, hasArrivals: true);
    }

    /// <summary>The number of jobs present at a time, at any load, under any discipline but SRPT.</summary>
    /// <param name="queue">The queue.</param>
    /// <param name="time">The time since the start. A job that leaves, or passes the greatest age, exactly then is not counted.</param>
    /// <param name="initial">The jobs present at the start, none of which has had any service.</param>
    /// <param name="maxAge">Under FB, counts only the jobs served at most this much, in size units.</param>
    /// <exception cref="InvalidInputException">A number is out of range, or an age is given and the discipline is not FB.</exception>
    /// <exception cref="NotComputableException">The discipline is SRPT.</exception>
    /// <exception cref="LimitExceededException">There are over 100,000 initial jobs.</exception>
    public static QueueLengthDistribution QueueLengthAt(
        this QueueModel queue, double time, int initial = 0, double maxAge = double.PositiveInfinity) =>
        At(queue, time, initial, maxAge, hasArrivals: true);

    /// <summary>The busy period, which is the same for every discipline. It exists at any load.</summary>
    /// <exception cref="LimitExceededException">The load is above 1e15.</exception>
    public static BusyPeriod BusyPeriod(this QueueModel queue)
    {
        ArgumentNullException.ThrowIfNull(queue);
        return queue.Load <= 1e15
            ? new BusyPeriod(queue.Exponent, queue.TimeAccuracy(givenSize: true))
            : throw new LimitExceededException($"The load {Require.Show(queue.Load)} is past the limit of 1e15 for a busy period.");
    }

    /// <summary>
    /// The time constant with which the queue forgets its start, the same for every discipline; infinite for a heavy-tailed size law.
    /// </summary>
    /// <exception cref="NotComputableException">The load is 1 or more.</exception>
    public static Estimate RelaxationTime(this QueueModel queue)
    {
        queue.RequireSteadyState();
        Relaxation relaxation = Relaxation.Of(queue.Exponent);
        return relaxation.Rate > 0
            ? new Estimate(1 / relaxation.Rate, relaxation.Precision / relaxation.Rate, "least value of the Laplace exponent")
                .Against(queue.Accuracy.Moment / relaxation.Rate)
            : Estimate.Rounded(double.PositiveInfinity, 0, "heavy tail");
    }

    /// <summary>
    /// For exponential sizes, the long-time approximation to the mean queue length from an empty start; null for any other law. It is good
    /// only after many relaxation times, and its error is that of the formula's evaluation, not its distance from the true mean.
    /// </summary>
    /// <exception cref="InvalidInputException">The time is not above 0.</exception>
    /// <exception cref="NotComputableException">The load is 1 or more.</exception>
    public static Estimate? QueueMeanAsymptote(this QueueModel queue, double time)
    {
        queue.RequireSteadyState();
        Require.Positive(time, "time");
        if (queue.Sizes.Phases != 1 || !queue.Policy.IsBlind)
        {
            return null;
        }

        // A step along the imaginary axis differentiates ψ′ without cancellation.
        Relaxation relaxation = Relaxation.Of(queue.Exponent);
        double step = 1e-20 / queue.ServiceTimes.Mean, mean = queue.QueueLength().Mean().Value;
        double curvature = queue.Exponent.Slope(queue.ServiceTimes.Transform(new Complex(relaxation.Point, step))).Imaginary / step;
        double value =
            new Interpreter([QueueLengthForms.MeanAsymptote(mean, 1 / relaxation.Rate, curvature, time)], [])
                .At(ReadOnlySpan<double>.Empty);

        // The gap has the rate in its exponent and in a power, and the curvature, whose step costs it some digits.
        double error = relaxation.Precision * (mean + (mean - value) * (8 + time * relaxation.Rate)) + 1e-12 * (mean - value);
        return new Estimate(value, error, "asymptote");
    }

    internal static QueueLengthDistribution At(QueueModel queue, double time, int initial, double maxAge, bool hasArrivals)
    {
        double age = ServiceAge(queue, maxAge);
        RequireRoute(queue.Policy, initial);
        return new QueueLengthDistribution(queue, Require.NotNegative(time, "time"), RequireInitial(initial), age, hasArrivals);
    }

    internal static LengthRoute RequireRoute(Policy policy, int initial) => policy.Length(initial)
        ?? throw new NotComputableException(
            $"Under {policy.Name} only the stationary mean queue length is known. Simulate the queue for more.");

    internal static int RequireInitial(int initial) => initial switch
    {
        < 0 => throw new InvalidInputException($"The number of jobs at the start must be 0 or more, but it is {initial}."),
        > MostInitial => throw new LimitExceededException($"{initial} jobs at the start are past the limit of {MostInitial}."),
        _ => initial,
    };

    internal static int RequireCount(int count) =>
        count >= 0 ? count : throw new InvalidInputException($"A count of jobs must be 0 or more, but it is {count}.");

    /// <summary>An age in time units; infinite if no job gets that old.</summary>
    internal static double ServiceAge(QueueModel queue, double maxAge)
    {
        ArgumentNullException.ThrowIfNull(queue);
        if (double.IsPositiveInfinity(maxAge))
        {
            return maxAge;
        }

        if (!queue.Policy.OrdersByAge)
        {
            throw new InvalidInputException("Jobs are counted by age only under the FB discipline. Choose it, or give no greatest age.");
        }

        return Require.Positive(maxAge, "greatest age") >= queue.Sizes.Greatest ? double.PositiveInfinity : maxAge / queue.Capacity;
    }
}
