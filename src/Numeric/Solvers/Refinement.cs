namespace PsSymbolic.Numeric;

/// <summary>The parts of an error, named by what lowers each.</summary>
internal enum ErrorSource
{
    /// <summary>More terms.</summary>
    Truncation,

    /// <summary>More harmonics of a lattice.</summary>
    Folding,

    /// <summary>A finer inner series or quadrature.</summary>
    Discretisation,

    /// <summary>A longer period, if anything.</summary>
    RoundOff,
}

/// <summary>An error, by its sources.</summary>
internal readonly record struct ErrorParts(double Truncation = 0, double Folding = 0, double Discretisation = 0, double RoundOff = 0)
{
    public double Total => Truncation + Folding + Discretisation + RoundOff;

    public double this[ErrorSource source] => source switch
    {
        ErrorSource.Truncation => Truncation,
        ErrorSource.Folding => Folding,
        ErrorSource.Discretisation => Discretisation,
        _ => RoundOff,
    };
}

/// <summary>One try at an answer, which knows its errors and the tries that would lower them.</summary>
internal interface IApproximation<TSelf>
    where TSelf : class, IApproximation<TSelf>
{
    ErrorParts Errors { get; }

    /// <summary>Whether it is good enough.</summary>
    bool Suffices { get; }

    /// <summary>The next try that lowers one source of error, or null if there is none, or none within the budget.</summary>
    TSelf? Finer(ErrorSource source);
}

/// <summary>A try that carries its result, and a function that makes the next.</summary>
internal sealed record Approximation<T>(T Result, ErrorParts Errors, bool Suffices, Func<ErrorSource, Approximation<T>?> Next)
    : IApproximation<Approximation<T>>
{
    public Approximation<T>? Finer(ErrorSource source) => Next(source);
}

/// <summary>The one policy for refining a series: lower the largest error, until the goal is met or that error will not yield.</summary>
internal static class Refinement
{
    /// <summary>Removing a smaller share of the error than this is not worth a doubling of the work.</summary>
    private const double WorthwhileShare = 0.4;

    /// <summary>The last try. A caller that wants the best one keeps it as the tries are made.</summary>
    public static T Run<T>(T first)
        where T : class, IApproximation<T>
    {
        T current = first;
        while (!current.Suffices && Next(current) is { } finer)
        {
            current = finer;
        }

        return current;
    }

    private static T? Next<T>(T current)
        where T : class, IApproximation<T>
    {
        ErrorParts errors = current.Errors;
        ErrorSource[] sources = [ErrorSource.Truncation, ErrorSource.Folding, ErrorSource.Discretisation, ErrorSource.RoundOff];
        Array.Sort(sources, (a, b) => errors[b].CompareTo(errors[a]));
        foreach (ErrorSource source in sources)
        {
            if (errors[source] > 0 && (source == sources[0] || errors[source] >= WorthwhileShare * errors.Total)
                && current.Finer(source) is { } finer)
            {
                return finer;
            }
        }

        return null;
    }
}
