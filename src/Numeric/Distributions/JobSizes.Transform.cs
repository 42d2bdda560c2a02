using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

public abstract partial class JobSizes
{
    /// <summary>
    /// Sizes with the transform E exp(−sS) given as a formula in s. A rational formula, with or without delays exp(−ds), is inverted
    /// exactly. Any other gets its tail and density by numeric inversion, and must have a density that is smooth past the least size.
    /// </summary>
    /// <exception cref="InvalidInputException">The formula is not the transform of a law of positive sizes with a finite mean.</exception>
    /// <exception cref="NotComputableException">Its density cannot be found.</exception>
    public static JobSizes FromTransform(Expr transform)
    {
        ArgumentNullException.ThrowIfNull(transform);
        return InRange(TransformReader.Read(transform));
    }
}
