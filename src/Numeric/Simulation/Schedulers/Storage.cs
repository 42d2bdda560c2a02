namespace PsSymbolic.Numeric;

/// <summary>Arrays that grow by doubling.</summary>
internal static class Storage
{
    /// <summary>The most jobs that a simulated queue may hold at once.</summary>
    private const int MostJobs = 1 << 22;

    public static void Reserve<T>(ref T[] items, int length)
    {
        if (length > items.Length)
        {
            items = Grown(items, length);
        }
    }

    private static T[] Grown<T>(T[] items, int length)
    {
        if (length > MostJobs)
        {
            throw new LimitExceededException(
                "The simulated queue grows past the limit of 4 million jobs present at once. Lower the load or shorten the run.");
        }

        var grown = new T[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)length)];
        items.CopyTo(grown, 0);
        return grown;
    }

    public static void Copy<T>(T[] source, ref T[] target, int count)
    {
        if (target.Length < count)
        {
            target = new T[source.Length];
        }

        source.AsSpan(0, count).CopyTo(target);
    }
}
