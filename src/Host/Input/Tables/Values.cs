namespace PsSymbolic.Host;

/// <summary>A list of numbers that is never copied once it is long.</summary>
internal sealed class Values(InputFile file)
{
    private const int Long = 1 << 16;
    private double[] _items = new double[256];

    public int Count { get; private set; }

    public Memory<double> All => _items.AsMemory(0, Count);

    public void Add(double value)
    {
        if (Count == _items.Length)
        {
            // Pages that are never written take no memory, so room for the most rows costs less than doubling would.
            int length = Count < Long ? 4 * Count : Count < file.MostRows ? file.MostRows : 2 * Count;
            double[] larger = GC.AllocateUninitializedArray<double>(length);
            _items.CopyTo(larger, 0);
            _items = larger;
        }

        _items[Count++] = value;
    }
}
