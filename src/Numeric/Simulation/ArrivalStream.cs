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

    private readonly double[] _gaps = new double[BlockLength], _sizes = new double[BlockLength];
    private RandomStream _random = random;
    private long _drawn;
    private int _next = BlockLength;

    public ref RandomStream Random => ref _random;

    public long Taken => _drawn - BlockLength + _next;

    /// <summary>The time to the next arrival, and its service time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Gap, double Size) Next()
    {
        if (_next == BlockLength)
        {
            Draw();
        }

        int i = _next++;
        return (_gaps[i], _sizes[i]);
    }

    /// <summary>Takes a whole new block.</summary>
    public (double[] Gaps, double[] Sizes) NextBlock()
    {
        Draw();
        _next = BlockLength;
        return (_gaps, _sizes);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Draw()
    {
        onBlock(_drawn);
        _random.FillExponential(_gaps, 1 / arrivalRate);
        service.Sample(ref _random, _sizes);
        for (int i = 0; i < BlockLength && double.IsFinite(cut); i++)
        {
            _sizes[i] = Math.Min(_sizes[i], cut);
        }

        _drawn += BlockLength;
        _next = 0;
    }
}
