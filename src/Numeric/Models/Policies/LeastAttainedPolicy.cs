namespace PsSymbolic.Numeric;

/// <summary>Foreground-background, or least attained service.</summary>
internal sealed class LeastAttainedPolicy : Policy
{
    public override string Name => "FB";

    public override bool Preempts => true;

    public override bool IsBlind => true;

    public override bool SharesEqually => true;

    public override bool OrdersByAge => true;

    public override QueueModel Model(double arrivalRate, JobSizes sizes, double capacity, double? tolerance) =>
        new ForegroundBackground(arrivalRate, sizes, capacity) { Tolerance = tolerance };

    public override Runs NewRuns() => new Runs<LeastAttainedScheduler>();

    public override LengthRoute Length(int initial) => new(problem => new LeastAttainedTransform(problem));

    public override double LoadAhead(LaplaceExponent traffic, double service) =>
        traffic.ArrivalRate * traffic.ServiceTimes.LimitedMoment(1, service);
}
