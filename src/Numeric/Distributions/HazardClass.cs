namespace PsSymbolic.Numeric;

/// <summary>How the hazard rate of the job size runs with the service that a job has had.</summary>
public enum HazardClass
{
    /// <summary>Exponential sizes: a job's age says nothing of what it still needs.</summary>
    Constant,

    /// <summary>It never rises: the longer a job has run, the longer it is likely to go on.</summary>
    Decreasing,

    /// <summary>It never falls: the longer a job has run, the sooner it is likely to end.</summary>
    Increasing,

    /// <summary>It rises at some ages and falls at others.</summary>
    Mixed,
}
