namespace PsSymbolic.Numeric;

/// <summary>The time, or the number of replications, that one batch spent at each queue length.</summary>
internal sealed class LengthTally
{
    private double[] weights = new double[16];

    // The length that weights[0] stands for: a long queue in overload visits only a narrow band of lengths.
    private int least = -1;

    public void Add(int length, double weight)
    {
        if (least < 0 || (uint)(length - least) >= (uint)weights.Length)
        {
            Cover(length);
        }

        weights[length - least] += weight;
    }

    /// <summary>The weights of the lengths from 0 to at least <paramref name="length"/>, to be added to in place.</summary>
    public Span<double> UpTo(int length)
    {
        Add(0, 0);
        Add(length, 0);
        return weights;
    }

    public double At(int length) => (uint)(length - least) < (uint)weights.Length ? weights[length - least] : 0;

    /// <summary>The sum of the weights, each times its length to the power <paramref name="order"/>.</summary>
    public double Sum(int order)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] == 0 ? 0 : weights[i] * Math.Pow(least + i, order);
        }

        return sum;
    }

    private void Cover(int length)
    {
        if (least < 0)
        {
            least = length;
            return;
        }

        int start = length < least ? Math.Max(0, length - weights.Length) : least;
        int end = length < least ? least + weights.Length : length + weights.Length;
        var wider = new double[end - start];
        weights.CopyTo(wider, least - start);
        (weights, least) = (wider, start);
    }
}
