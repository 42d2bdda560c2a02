namespace PsSymbolic.Symbolic;

/// <summary>The inputs of a graph, and whether its values may be complex.</summary>
/// <param name="Inputs">Those that change from point to point, then those that change seldom.</param>
/// <param name="VaryingCount">How many change from point to point.</param>
/// <param name="ComplexInputs">Those that may be complex. With any, the results are complex too.</param>
internal sealed record Signature(Symbol[] Inputs, int VaryingCount, Symbol[] ComplexInputs)
{
    /// <summary>Whether the results are complex. If not, a result that is not real counts as none.</summary>
    public bool IsComplex { get; init; } = ComplexInputs.Length > 0;

    /// <summary>Whether roots, logarithms and powers of real values are taken as complex ones.</summary>
    public bool PassesThroughComplex { get => field || IsComplex; init; }

    public static Signature OfReal(IReadOnlyList<Symbol> varying, IReadOnlyList<Symbol> parameters) =>
        new([.. varying, .. parameters], varying.Count, []);

    public static Signature OfComplex(IReadOnlyList<Symbol> varying, IReadOnlyList<Symbol> parameters) =>
        new([.. varying, .. parameters], varying.Count, [.. varying, .. parameters]) { IsComplex = true };
}
