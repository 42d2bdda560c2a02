namespace PsSymbolic.Numeric;

/// <summary>Processor sharing.</summary>
internal sealed class SharingPolicy : Policy
{
    public override string Name => "PS";

    public override bool Preempts => true;

    public override bool IsBlind => true;

    public override bool SharesEqually => true;

    public override QueueModel Model(double arrivalRate, JobSizes sizes, double capacity, double? tolerance) =>
        new ProcessorSharing(arrivalRate, sizes, capacity) { Tolerance = tolerance };

    public override Runs NewRuns() => new Runs<SharingScheduler>();

    // From empty or from one job, the queue is the same as under LCFS at every time.
    public override LengthRoute Length(int initial) =>
        initial > 1 ? new(problem => new SharingTransform(problem)) : LastComeTransform.Route(initial);
}
