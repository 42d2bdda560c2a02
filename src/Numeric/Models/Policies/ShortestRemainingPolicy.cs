namespace PsSymbolic.Numeric;

/// <summary>Shortest remaining processing time.</summary>
internal sealed class ShortestRemainingPolicy : Policy
{
    public override string Name => "SRPT";

    public override bool Preempts => true;

    public override QueueModel Model(double arrivalRate, JobSizes sizes, double capacity, double? tolerance) =>
        new ShortestRemainingTime(arrivalRate, sizes, capacity) { Tolerance = tolerance };

    public override Runs NewRuns() => new Runs<ShortestRemainingScheduler>();

    public override double LoadAhead(LaplaceExponent traffic, double service) =>
        traffic.ArrivalRate * traffic.ServiceTimes.PartialMoment(1, service);
}
