using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>The initial value theorem: f(0+) is the limit of s·F(s) as s grows.</summary>
internal static class InitialValue
{
    public const string Method = "initial value theorem";

    /// <summary>The limit, or null if it is infinite, with the sign <paramref name="sign"/>.</summary>
    public static Ball? Of(Expr transform, InversionWork work, out int sign)
    {
        FormulaGraph graph = work.Compile(work.Variable * transform);
        Ball[] values = [.. Enumerable.Range(0, 3).Select(k => work.EvaluateFar(graph, work.FarLog2 + (200 * k)))];
        Ball early = values[1] - values[0], late = values[2] - values[1];
        sign = values[2].Middle.Real.Sign;
        if (!late.IsClearOfZero || late.Size.Log2 < early.Size.Log2 - 2)
        {
            return new Ball(values[2].Middle, late.Size + late.Radius + values[2].Radius, Axis.Real);
        }

        if (values[2].Size.Log2 > values[1].Size.Log2 + 199.9)
        {
            throw new NotComputableException("The inverse has an impulse at this time, and so no value. Ask for a later time.");
        }

        return late.Size.Log2 > early.Size.Log2 - 0.01
            ? null
            : throw new NotComputableException("The inverse starts too slowly for its first value to be found. Ask for a later time.");
    }
}
