using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>Reads a <see cref="CutBusyPeriod"/> at its eight ages, for each point z that a transform is asked for.</summary>
internal abstract class AgeValues<T>
    where T : unmanaged, IMarks<T>
{
    /// <summary>The least size of the equation's slope, over all that was read since <see cref="Begin"/>.</summary>
    public double LeastSlope { get; protected set; }

    /// <summary>Starts on the equation's present ages. Like <see cref="Read"/>, returns false if the equation has no root.</summary>
    public abstract bool Begin();

    /// <summary>
    /// Gives the Gauss rule's <paramref name="mean"/> of z ∂Q/∂z over the ages. As far as they have room, <paramref name="gaps"/> and
    /// <paramref name="marked"/> receive 1 − Q and z ∂Q/∂z at the first ages.
    /// </summary>
    public abstract bool Read(in T z, out T mean, Span<T> gaps, Span<T> marked);
}

/// <summary>
/// Takes Q from one Taylor series in z. About 1, it gives the moments. About 0 it leaves the probabilities up to its order as they are,
/// and lacks the later terms, which oscillate fastest along the ages.
/// </summary>
internal sealed class SeriesValues<T>(CutBusyPeriod equation, double about, int order) : AgeValues<T>
    where T : unmanaged, IMarks<T>
{
    private readonly Pack[] _taylor = new Pack[order + 1];
    private readonly Complex[] _means = new Complex[order + 1], _atAge = new Complex[order + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Begin()
    {
        if (!equation.Solve(about))
        {
            return false;
        }

        equation.Expand(about, _taylor);
        LeastSlope = equation.Slope.Least;
        for (int k = 0; k <= order; k++)
        {
            _means[k] = (_taylor[k] * Vector512.Create(SizePanel.Weights)).Sum;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read(in T z, out T mean, Span<T> gaps, Span<T> marked)
    {
        T step = z - T.From(about), opposite = z * -1;
        mean = T.Polynomial(_means, step).Slope * opposite;
        for (int i = 0; i < gaps.Length; i++)
        {
            for (int k = 0; k <= order; k++)
            {
                _atAge[k] = _taylor[k][i];
            }

            (gaps[i], T slope) = T.Polynomial(_atAge, step);
            marked[i] = slope * opposite;
        }

        return true;
    }
}

/// <summary>Solves the equation anew for each z, from the root at the one before. It suits counts too high for a series.</summary>
internal sealed class PointValues(CutBusyPeriod equation) : AgeValues<Pack>
{
    public override bool Begin()
    {
        LeastSlope = 1;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read(in Pack z, out Pack mean, Span<Pack> gaps, Span<Pack> marked)
    {
        Span<Pack> taylor = stackalloc Pack[2];
        Span<Complex> means = stackalloc Complex[Pack.Length], byAge = stackalloc Complex[2 * Pack.Length * gaps.Length];
        for (int lane = 0; lane < Pack.Length; lane++)
        {
            if (!equation.Solve(z[lane]))
            {
                mean = default;
                return false;
            }

            equation.Expand(z[lane], taylor);
            LeastSlope = Math.Min(LeastSlope, equation.Slope.Least);
            Pack atAges = taylor[1] * Pack.From(-z[lane]);
            means[lane] = (atAges * Vector512.Create(SizePanel.Weights)).Sum;
            for (int i = 0; i < gaps.Length; i++)
            {
                (byAge[2 * i * Pack.Length + lane], byAge[(2 * i + 1) * Pack.Length + lane]) = (taylor[0][i], atAges[i]);
            }
        }

        for (int i = 0; i < gaps.Length; i++)
        {
            (gaps[i], marked[i]) = (Pack.Of(byAge[(2 * i * Pack.Length)..]), Pack.Of(byAge[((2 * i + 1) * Pack.Length)..]));
        }

        mean = Pack.Of(means);
        return true;
    }
}
