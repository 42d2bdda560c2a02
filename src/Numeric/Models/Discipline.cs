namespace PsSymbolic.Numeric;

/// <summary>How the server divides its capacity among the jobs present.</summary>
public enum Discipline
{
    /// <summary>PS: all jobs share it equally.</summary>
    ProcessorSharing,

    /// <summary>FB, or least attained service: the jobs served least so far share it.</summary>
    ForegroundBackground,

    /// <summary>FCFS: the oldest job has it all.</summary>
    FirstComeFirstServed,

    /// <summary>SRPT: the job with the least work left has it all.</summary>
    ShortestRemainingTime,

    /// <summary>Preemptive LCFS: the newest job has it all, and the others resume where they left off.</summary>
    LastComeFirstServed,
}
