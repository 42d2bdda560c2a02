namespace PsSymbolic.Host;

/// <summary>Prints rows in one format as they come, a point of the sweep at a time.</summary>
internal abstract class RowWriter
{
    public abstract void Write(IReadOnlyList<Row> rows);

    /// <summary>Ends the output, also after a run that stopped part of the way.</summary>
    public virtual void Finish(IReadOnlyList<string> remarks)
    {
    }
}
