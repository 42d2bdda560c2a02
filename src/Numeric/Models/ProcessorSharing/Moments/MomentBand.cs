namespace PsSymbolic.Numeric;

/// <summary>The service times of a <see cref="BandInversion"/>, and how finely it works.</summary>
/// <param name="Top">The top of the octave, or the one service time.</param>
/// <param name="IsSingle">Whether it is the one service time.</param>
/// <param name="Level">How many times the terms are doubled.</param>
/// <param name="Period">The period of the series over the top, a power of 2. A longer one has more terms and less round-off.</param>
internal readonly record struct MomentBand(double Top, bool IsSingle, int Level = 0, int Period = MomentBand.ShortPeriod)
{
    public const int ShortPeriod = 8;
}
