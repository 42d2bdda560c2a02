namespace PsSymbolic.Numeric;

/// <summary>First come, first served.</summary>
internal sealed class FirstComePolicy : Policy
{
    public override string Name => "FCFS";

    public override bool Preempts => false;

    public override bool IsBlind => true;

    public override QueueModel Model(double arrivalRate, JobSizes sizes, double capacity, double? tolerance) =>
        new FirstComeFirstServed(arrivalRate, sizes, capacity) { Tolerance = tolerance };

    public override Runs NewRuns() => new Runs<FirstComeScheduler>();

    public override LengthRoute Length(int initial) => new(problem => new FirstComeTransform(problem)) { IsClosedForm = true };

    // A job waits for the rest of the one in service.
    public override int SizeOrder(int order, bool givenSize) => order + 1;
}
