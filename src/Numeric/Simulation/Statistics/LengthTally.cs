namespace PsSymbolic.Numeric;

/// <summary>The time, or the number of replications, that one batch spent at each queue length.</summary>
internal sealed class LengthTally
{
    private double[] _weights = new double[16];

    // The length that weights[0] stands for: a long queue in overload visits only a narrow band of lengths.
    private int _least = -1;

    public void Add(int length, double weight)
    {
        if (_least < 0 || (uint)(length - _least) >= (uint)_weights.Length)
        {
            Cover(length);
        }

        _weights[length - _least] += weight;
    }

    /// <summary>The weights of the lengths from 0 to at least <paramref name="length"/>, to be added to in place.</summary>
    public Span<double> UpTo(int length)
    {
        Add(0, 0);
        Add(length, 0);
        return _weights;
    }

    public double At(int length) => (uint)(length - _least) < (uint)_weights.Length ? _weights[length - _least] : 0;

    /// <summary>The sum of the weights, each times its length to the power <paramref name="order"/>.</summary>
    public double Sum(int order)
    {
        double sum = 0;
        for (int i = 0; i < _weights.Length; i++)
        {
            sum += _weights[i] == 0 ? 0 : _weights[i] * Math.Pow(_least + i, order);
        }

        return sum;
    }

    private void Cover(int length)
    {
        if (_least < 0)
        {
            _least = length;
            return;
        }

        int start = length < _least ? Math.Max(0, length - _weights.Length) : _least;
        int end = length < _least ? _least + _weights.Length : length + _weights.Length;
        var wider = new double[end - start];
        _weights.CopyTo(wider, _least - start);
        (_weights, _least) = (wider, start);
    }
}
