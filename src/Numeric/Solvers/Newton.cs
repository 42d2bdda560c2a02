namespace PsSymbolic.Numeric;

/// <summary>An equation x = g(x) at one trial x, which may be several numbers. The map g draws its domain toward the root.</summary>
internal interface INewtonTrial<TSelf>
    where TSelf : struct, INewtonTrial<TSelf>
{
    /// <summary>The size of x − g(x).</summary>
    double Miss { get; }

    /// <summary>The round-off of that.</summary>
    double RoundOff { get; }

    /// <summary>Whether Newton's step from here is short enough to be the last.</summary>
    bool IsLast { get; }

    /// <summary>The trial after a share of that step, or null outside the domain.</summary>
    TSelf? Stepped(double share);

    /// <summary>The trial at g(x), or null outside the domain.</summary>
    TSelf? Mapped();
}

/// <summary>Newton's method. A step that leaves the domain, or that does not help, gives way to a shorter one, then to the map.</summary>
internal static class Newton
{
    /// <summary>A miss that no step lowers is taken for round-off up to this many times its bound. The caller counts it as error.</summary>
    private const double MostStall = 1e3;

    /// <summary>The last trial, or null if there is no root within so many steps.</summary>
    public static T? Solve<T>(T at, int mostSteps)
        where T : struct, INewtonTrial<T>
    {
        for (int step = 0; !at.IsLast; step++)
        {
            T? next = null;
            for (double share = 1; share > 1.0 / 64 && next is null; share /= 2)
            {
                next = at.Stepped(share) is { } there && there.Miss < at.Miss ? there : null;
            }

            if (next is null && at.Miss <= MostStall * at.RoundOff)
            {
                break;
            }

            if (step == mostSteps || (next ?? at.Mapped()) is not { } better)
            {
                return null;
            }

            at = better;
        }

        return at;
    }
}
