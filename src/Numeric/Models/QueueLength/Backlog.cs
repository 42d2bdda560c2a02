namespace PsSymbolic.Numeric;

/// <summary>A server that works off the jobs present at time 0, while no other arrives. Immutable and safe across threads.</summary>
public sealed class Backlog
{
    /// <summary>A bound on what the arrivals of <see cref="Model"/> change, at any time within the limits.</summary>
    internal const double Trickle = 1e-29;

    /// <summary>A queue of <paramref name="initial"/> jobs that have had no service.</summary>
    /// <param name="discipline">How the server is shared. Without arrivals, PS and FB are the same.</param>
    /// <param name="initial">The jobs present at time 0.</param>
    /// <param name="sizes">The law of their sizes.</param>
    /// <param name="capacity">Size served per unit time.</param>
    /// <param name="tolerance">As <see cref="QueueModel.Tolerance"/>.</param>
    /// <exception cref="InvalidInputException">A number is out of range.</exception>
    /// <exception cref="LimitExceededException">There are over 100,000 jobs.</exception>
    public Backlog(Discipline discipline, int initial, JobSizes sizes, double capacity = 1, double? tolerance = null) =>
        (Initial, Model) = (QueueLengths.RequireInitial(initial), QueueModel.AtLoad(discipline, 1e-45, sizes, capacity, tolerance));

    /// <summary>The jobs present at time 0.</summary>
    public int Initial { get; }

    /// <summary>The same server with arrivals so rare that none comes.</summary>
    internal QueueModel Model { get; }

    /// <summary>The number of jobs left at a time, under any discipline but SRPT.</summary>
    /// <param name="time">The time since the start. A job that leaves, or passes the greatest age, exactly then is not counted.</param>
    /// <param name="maxAge">Under FB, counts only the jobs served at most this much, in size units.</param>
    /// <exception cref="InvalidInputException">A number is out of range, or an age is given and the discipline is not FB.</exception>
    /// <exception cref="NotComputableException">The discipline is SRPT.</exception>
    public QueueLengthDistribution QueueLengthAt(double time, double maxAge = double.PositiveInfinity) =>
        QueueLengths.At(Model, time, Initial, maxAge, hasArrivals: false);
}
