namespace PsSymbolic.Numeric;

// Bands of sizes, and slowdowns.
public abstract partial class QueueModel
{
    /// <summary>
    /// The sojourn time of a random job whose service time lies in a band that holds some jobs, where the model can mix its transform
    /// over them; otherwise null.
    /// </summary>
    internal virtual TimeDistribution? RandomJob(SizeBand serviceTimes) => null;
}
