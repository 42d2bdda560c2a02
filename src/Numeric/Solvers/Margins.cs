namespace PsSymbolic.Numeric;

/// <summary>The safety factor that several models share.</summary>
internal static class Margins
{
    /// <summary>
    /// On an input's error that is carried by the slope, or by a trial move, at one point. The slope of a pole or a logarithm is less than
    /// twice that across the error, if that is under a quarter of the way to the singularity.
    /// </summary>
    public const double FirstOrder = 2;
}
