using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// The scale on which a parameter is fitted. Queues have poles and power laws at 0 and at a load of 1, which a logarithm straightens,
/// so a span that comes near either gets one.
/// </summary>
internal readonly struct FitAxis
{
    public FitAxis(ParameterSpan span)
    {
        if (!(span.From < span.To) || !double.IsFinite(span.To - span.From))
        {
            throw new InvalidInputException($"The span {span} must run from a finite number to a greater one.");
        }

        (From, To) = (span.From, span.To);
        NearsOne = From >= 0 && To < 1 && 1 - From > 3 * (1 - To);
        NearsZero = From > 0 && To > (NearsOne ? 30 : 3) * From;
    }

    public double From { get; }

    public double To { get; }

    public bool NearsZero { get; }

    public bool NearsOne { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Scaled(double x) => NearsOne ? Math.Log(NearsZero ? x / (1 - x) : 1 - x) : NearsZero ? Math.Log(x) : x;

    /// <summary>The value that lies this share of the way from one value to another, on the scale.</summary>
    public double Between(double low, double high, double share)
    {
        double t = Scaled(low) + (share * (Scaled(high) - Scaled(low)));
        double x = NearsOne ? (NearsZero ? 1 / (1 + Math.Exp(-t)) : 1 - Math.Exp(t)) : NearsZero ? Math.Exp(t) : t;
        return share <= 0 ? low : share >= 1 ? high : Math.Clamp(x, low, high);
    }

    /// <summary>The share of the span between two values, on the scale.</summary>
    public double Share(double low, double high) => (Scaled(high) - Scaled(low)) / (Scaled(To) - Scaled(From));
}
