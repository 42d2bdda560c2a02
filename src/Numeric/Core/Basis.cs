namespace PsSymbolic.Numeric;

/// <summary>What the error of an <see cref="Estimate"/> rests on.</summary>
public enum Basis
{
    /// <summary>A measurement by the method itself, such as what a series still holds where it is cut off.</summary>
    Estimated,

    /// <summary>A bound: the value is exact, or an inequality or ball arithmetic encloses it.</summary>
    Proved,

    /// <summary>Random sampling: the error is a 95% half-width.</summary>
    Statistical,
}
