namespace PsSymbolic.Numeric;

/// <summary>A point and its mass: an atom, or a node of a quadrature rule.</summary>
internal readonly record struct WeightedPoint(double Position, double Weight)
{
    /// <summary>How many of the ascending <paramref name="points"/> lie below <paramref name="position"/>.</summary>
    public static int CountBelow(ReadOnlySpan<WeightedPoint> points, double position)
    {
        int low = 0, high = points.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = points[middle].Position < position ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
