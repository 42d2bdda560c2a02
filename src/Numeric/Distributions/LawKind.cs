namespace PsSymbolic.Numeric;

/// <summary>The classes of law that differ in default accuracy.</summary>
internal enum LawKind
{
    /// <summary>Exponential, deterministic and phase-type: probabilities to 1e-9.</summary>
    Exact,

    /// <summary>Other named laws and linear tables: 1e-6.</summary>
    Continuous,

    /// <summary>Step tables, samples and other laws with several atoms: 1e-4.</summary>
    Steps,
}
