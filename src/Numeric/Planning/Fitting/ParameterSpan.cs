namespace PsSymbolic.Numeric;

/// <summary>A parameter of a <see cref="FittedFunction"/>, and the values that it may take, both ends included.</summary>
/// <param name="Name">Its name in source: a small letter, then letters, digits and underscores.</param>
/// <param name="From">The least value.</param>
/// <param name="To">The greatest value.</param>
public readonly record struct ParameterSpan(string Name, double From, double To)
{
    /// <summary>The span, as in <c>load 0.05..0.95</c>.</summary>
    public override string ToString() => $"{Name} {Require.Show(From)}..{Require.Show(To)}";
}
