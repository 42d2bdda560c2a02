using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>Poisson arrivals with their service times, drawn a block at a time.</summary>
/// <param name="arrivalRate">Jobs per unit time.</param>
/// <param name="service">The law of the service time.</param>
/// <param name="random">The batch's random numbers.</param>
/// <param name="cut">Service times are cut to this.</param>
/// <param name="onBlock">Called before each block, with the number of jobs drawn so far.</param>
internal sealed class ArrivalStream(double arrivalRate, JobSizes service, RandomStream random, double cut, Action<long> onBlock)
{
    public const int BlockLength = 512;

    private readonly double[] gaps = new double[BlockLength], sizes = new double[BlockLength];
    private RandomStream random = random;
    private long drawn;
    private int next = BlockLength;

    public ref RandomStream Random => ref random;

    public long Taken => drawn - BlockLength + next;

    /// <summary>The time to the next arrival, and its service time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Gap, double Size) Next()
    {
        if (next == BlockLength)
        {
            Draw();
        }

        int i = next++;
        return (gaps[i], sizes[i]);
    }

    /// <summary>Takes a whole new block.</summary>
    public (double[] Gaps, double[] Sizes) NextBlock()
    {
        Draw();
        next = BlockLength;
        return (gaps, sizes);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Draw()
    {
        onBlock(drawn);
        random.FillExponential(gaps, 1 / arrivalRate);
        service.Sample(ref random, sizes);
        for (int i = 0; i < BlockLength && double.IsFinite(cut); i++)
        {
            sizes[i] = Math.Min(sizes[i], cut);
        }

        drawn += BlockLength;
        next = 0;
    }
}
