using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

public abstract partial class JobSizes
{
    /// <summary>Sizes with the transform E exp(−sS) given as a formula in s.</summary>
    public static JobSizes FromTransform(Expr transform) => throw new NotComputableException($"The law lst({transform}) is not available.");
}
