namespace PsSymbolic.Numeric;

/// <summary>A closed box in the domain of a fit.</summary>
internal sealed record FitBox(FitAxis[] Axes, double[] Low, double[] High)
{
    /// <summary>The share of the domain.</summary>
    public double Volume => Enumerable.Range(0, Axes.Length).Aggregate(1.0, (volume, axis) => volume * Width(axis));

    /// <summary>The share of an axis's span.</summary>
    public double Width(int axis) => Axes[axis].Share(Low[axis], High[axis]);

    public double Along(int axis, double share) => Axes[axis].Between(Low[axis], High[axis], share);

    /// <summary>A place to cut near the middle. The very middle is often a round number, where a break may lie.</summary>
    public double Middle(int axis) => Along(axis, 0.49);

    /// <summary>The point that lies a given share of the way along each axis.</summary>
    public double[] At(Func<int, double> share) => [.. Axes.Select((_, axis) => Along(axis, share(axis)))];

    public bool Holds(FitSample sample)
    {
        for (int axis = 0; axis < Axes.Length; axis++)
        {
            if (sample.Point[axis] < Low[axis] || sample.Point[axis] > High[axis])
            {
                return false;
            }
        }

        return true;
    }

    public FitBox Slice(int axis, double low, double high)
    {
        var slice = new FitBox(Axes, [.. Low], [.. High]);
        (slice.Low[axis], slice.High[axis]) = (low, high);
        return slice;
    }
}
