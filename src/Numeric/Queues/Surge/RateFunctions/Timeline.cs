using System.Runtime.ExceptionServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// An endless run of adjoining stretches of time, each made when first needed and then kept, so that answers do not depend on the
/// order of the questions. Safe across threads.
/// </summary>
internal sealed class Timeline<T>(IEnumerable<T> stretches, Func<T, double> endOf, int mostStretches)
{
    private readonly Lock _gate = new();
    private readonly IEnumerator<T> _source = stretches.GetEnumerator();
    private T[] _known = new T[16];
    private volatile int _count;
    private PsSymbolicException? _refusal;

    /// <summary>The stretch that starts at or before a time and ends after it.</summary>
    public T At(double time)
    {
        int count = _count;
        if (count == 0 || endOf(_known[count - 1]) <= time)
        {
            count = Reach(time);
        }

        T[] known = _known;
        int low = 0, high = count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = endOf(known[middle]) <= time ? (middle + 1, high) : (low, middle);
        }

        return known[low];
    }

    private int Reach(double time)
    {
        lock (_gate)
        {
            while (_count == 0 || endOf(_known[_count - 1]) <= time)
            {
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
        if (_count == mostStretches)
        {
            throw new LimitExceededException(
                $"The rates have jumped or turned the limit of {mostStretches} times by t = " +
                $"{Require.Show(endOf(_known[_count - 1]))}, and the answer lies later. " +
                "Ask about earlier times or a smaller job, or replace a fast oscillation with its mean.");
        }

        if (_count == _known.Length)
        {
            Array.Resize(ref _known, 2 * _count);
        }

        _source.MoveNext();
        _known[_count] = _source.Current;
        _count++;
    }
}
