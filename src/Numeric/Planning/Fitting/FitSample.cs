namespace PsSymbolic.Numeric;

/// <summary>The function's value at a point.</summary>
internal sealed record FitSample
{
    public required double[] Point { get; init; }

    /// <summary>NaN where the function is refused, or has too few digits.</summary>
    public double Value { get; init; } = double.NaN;

    /// <summary>The value's relative error.</summary>
    public double Noise { get; init; }

    /// <summary>The tolerance to give the model for a narrower error; null if none is to be had.</summary>
    public double? Finer { get; init; }

    public bool IsKnown => !double.IsNaN(Value);

    /// <summary>
    /// One polynomial is relatively near two values only if they are of a kind: NaN, zero, or of one sign, finite or not.
    /// </summary>
    public int Kind => !IsKnown ? 3 : Math.Sign(Value) * (double.IsFinite(Value) ? 1 : 2);

    /// <summary>Whether it has this relative error, or the least that it can have.</summary>
    public bool Meets(double demand) => Finer is null || (IsKnown && Noise <= demand);
}
