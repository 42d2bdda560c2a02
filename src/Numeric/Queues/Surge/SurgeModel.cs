namespace PsSymbolic.Numeric;

/// <summary>Whether the job of interest takes part in the queue.</summary>
public enum SurgeJob
{
    /// <summary>It takes its share of the server, and so slows the others.</summary>
    Real,

    /// <summary>It is served as a real job would be, but the others do not notice it: the paper's virtual customer.</summary>
    Virtual,
}

/// <summary>The Mt/Mt/1 processor-sharing queue.</summary>
public sealed class SurgeModel(RateFunction arrivalRate, RateFunction serviceRate, int initial = 0)
{
    /// <summary>The rate of the Poisson arrivals.</summary>
    public RateFunction ArrivalRate => arrivalRate;

    /// <summary>The jobs that the whole server finishes per unit time.</summary>
    public RateFunction ServiceRate => serviceRate;

    /// <summary>The jobs present at time 0.</summary>
    public int Initial => initial;
}
