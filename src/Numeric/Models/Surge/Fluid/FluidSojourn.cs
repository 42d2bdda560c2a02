namespace PsSymbolic.Numeric;

/// <summary>
/// The approximate sojourn time of one job: a point mass beside a normal law about the fluid time. The errors say how well these
/// formulas are evaluated, not how close they come to the true sojourn time.
/// </summary>
public sealed class FluidSojourn
{
    private readonly double _size;

    internal FluidSojourn(SurgeModel model, double size, double start, CancellationToken cancellation)
    {
        _size = size;
        (Time, Variance, MeetsCriticalLoad) = new FluidSweep(model, size, start).Run(cancellation);

        // The n others found all stay, and nobody comes, for (n + 1) times the size; they leave at the rate μ n/(n + 1).
        Estimate found = model.FluidQueue(start, cancellation);
        PointMassTime = (1 + found.Value) * size;
        double end = start + PointMassTime;
        Estimate arrivals = model.ArrivalRate.Integral(start, end, cancellation);
        Estimate services = model.ServiceRate.Integral(start, end, cancellation);
        double events = arrivals.Value + services.Value * found.Value / (1 + found.Value), mass = Math.Exp(-events);
        double endError = found.Error * size + Estimate.Epsilon * end;
        double rateAtEnd = model.RatesAt(Math.BitDecrement(end), cancellation).Upper;
        double eventError = arrivals.Error + services.Error + services.Value * found.Error + rateAtEnd * endError;
        double error = mass * (Margins.FirstOrder * eventError + 4 * Estimate.Epsilon * (1 + events)) + double.Epsilon;
        PointMass = new Estimate(mass, error, "no arrival or departure");
    }

    /// <summary>The fluid sojourn time.</summary>
    public Estimate Time { get; }

    /// <summary>The fluid sojourn time over the size.</summary>
    public Estimate Slowdown => Time / _size;

    /// <summary>The variance of the diffusion about the fluid time. It counts the spread of the queue that the job finds.</summary>
    public Estimate Variance { get; }

    /// <summary>
    /// The probability that nobody comes or goes while the job is served. For a job that arrives at time 0 it is the exact atom of
    /// the real job; for a later one it takes the fluid queue for the number found.
    /// </summary>
    public Estimate PointMass { get; }

    /// <summary>The sojourn time at which <see cref="PointMass"/> lies: the size times the number of jobs that share the server.</summary>
    public double PointMassTime { get; }

    /// <summary>
    /// Whether the job meets a stretch with λ = μ and no fluid queue. The limit is not normal there, and <see cref="Variance"/> is
    /// that of the slightest overload.
    /// </summary>
    public bool MeetsCriticalLoad { get; }

    /// <summary>The density of the normal part at a sojourn time, weighted by what the point mass leaves; 0 if it has no spread.</summary>
    /// <exception cref="InvalidInputException">The time is negative.</exception>
    public Estimate Density(double time)
    {
        const string Method = "point mass and normal law";
        double deviation = Math.Sqrt(Variance.Value), score = (Require.NotNegative(time, "time") - Time.Value) / deviation;
        if (deviation == 0 || Math.Abs(score) > 38)
        {
            return new Estimate(0, 0, Method);
        }

        double normal = Math.Exp(-score * score / 2) / (deviation * Math.Sqrt(Math.Tau)), density = (1 - PointMass.Value) * normal;
        double relative =
            (1 + Math.Abs(score)) * Time.Error / deviation + (1 + score * score) * (Variance.Error / Variance.Value + 4 * Estimate.Epsilon);
        return new Estimate(density, density * relative + normal * PointMass.Error, Method);
    }
}
