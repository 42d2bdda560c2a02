using System.Runtime.ExceptionServices;

namespace PsSymbolic.Numeric;

/// <summary>One of a run of adjoining stretches of time.</summary>
internal interface IStretch
{
    double End { get; }
}

/// <summary>
/// An endless run of adjoining stretches of time, each made when first needed and then kept, so that answers do not depend on the
/// order of the questions. Safe across threads.
/// </summary>
internal sealed class Timeline<T>(IEnumerable<T> stretches)
    where T : class, IStretch
{
    private readonly Lock _gate = new();
    private readonly IEnumerator<T> _source = stretches.GetEnumerator();
    private T[] _known = new T[16];
    private volatile int _count;
    private PsSymbolicException? _refusal;

    // Only a hint: most questions come in order.
    private int _latest;

    /// <summary>The stretch that starts at or before a time and ends after it.</summary>
    public T At(double time, CancellationToken cancellation)
    {
        int count = _count;
        if (count == 0 || _known[count - 1].End <= time)
        {
            count = Reach(time, cancellation);
        }

        T[] known = _known;
        int near = Math.Min(_latest, count - 1), next = Math.Min(near + 1, count - 1);
        int low = near > 0 && known[near - 1].End <= time ? near : 0, high = known[next].End > time ? next : count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = known[middle].End <= time ? (middle + 1, high) : (low, middle);
        }

        _latest = low;
        return known[low];
    }

    private int Reach(double time, CancellationToken cancellation)
    {
        lock (_gate)
        {
            while (_count == 0 || _known[_count - 1].End <= time)
            {
                cancellation.ThrowIfCancellationRequested();
                if (_refusal is not null)
                {
                    ExceptionDispatchInfo.Throw(_refusal);
                }

                try
                {
                    Extend();
                }
                catch (PsSymbolicException refusal)
                {
                    _refusal = refusal;
                }
            }

            return _count;
        }
    }

    private void Extend()
    {
        if (_count == _known.Length)
        {
            Array.Resize(ref _known, 2 * _count);
        }

        _source.MoveNext();
        _known[_count] = _source.Current;
        _count++;
    }
}
