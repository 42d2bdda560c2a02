namespace PsSymbolic.Numeric;

/// <summary>Preemptive last come, first served.</summary>
internal sealed class LastComePolicy : Policy
{
    public override string Name => "LCFS";

    public override bool Preempts => true;

    public override bool IsBlind => true;

    public override QueueModel Model(double arrivalRate, JobSizes sizes, double capacity, double? tolerance) =>
        new LastComeFirstServed(arrivalRate, sizes, capacity) { Tolerance = tolerance };

    public override Runs NewRuns() => new Runs<LastComeScheduler>();

    public override LengthRoute Length(int initial) => LastComeTransform.Route(initial);

    // A job waits for the whole of every later one.
    public override int SizeOrder(int order, bool givenSize) => order;
}
