namespace PsSymbolic.Numeric;

/// <summary>
/// The sizes above <see cref="From"/> and up to <see cref="To"/>, with a rule for a function that is costly to compute. The function is
/// interpolated in the logarithm of the size, and only that polynomial is integrated over the law. So the nodes follow the function,
/// however rough the law is. They are Leja points, of which any first few are well spread, and for a discrete law they are its atoms.
/// </summary>
internal sealed class SizeInterval
{
    /// <summary>The law's own rules are exact up to the degree 15.</summary>
    private const int MostNodes = 15;

    private const int Candidates = 64, Slices = 8, MostListed = 9;

    /// <summary>The outer nodes lie this share inside the ends, and so on the near side of a jump there.</summary>
    private const double Inset = 1e-10;

    /// <summary>
    /// Where the function jumps or has a kink between two nodes, the last terms of the interpolant are about as large as the error.
    /// This is the margin for where it falls, as <c>MixtureTests</c> measures it.
    /// </summary>
    private const double RoughMargin = 3;

    private readonly List<WeightedPoint> _rule = [];
    private readonly JobSizes _law;
    private readonly double _crowding = 1;

    public SizeInterval(JobSizes law, double from, double to)
    {
        _law = law;
        (From, To) = (Math.Max(from, law.Least > 0 ? Math.BitDecrement(law.Least) : 0), Math.Min(to, law.Greatest));
        if (IsEnd || From >= To)
        {
            Mass = From >= To ? 0 : From > 0 ? law.Tail(From) : law.Tail(To) < 0.5 ? 1 - law.Tail(To) : law.ShareUpTo(To);
            return;
        }

        (From, To) = law.IsDiscrete ? (Math.BitDecrement(AtomAbove(From)), LeastWithTail(law, law.Tail(To), From, To)) : (From, To);
        double heaviest = 0;
        for (int slice = 0; slice < Slices; slice++)
        {
            (double low, double high, int start) = (At((double)slice / Slices), At((slice + 1.0) / Slices), _rule.Count);
            if (low < high)
            {
                law.Quadrature(low, high, high - low, _rule);
                heaviest = Math.Max(heaviest, _rule.Skip(start).Sum(point => point.Weight));
            }
        }

        Mass = _rule.Sum(point => point.Weight);
        _crowding = Slices * heaviest / Mass;
    }

    public double From { get; }

    public double To { get; }

    /// <summary>The probability of these sizes.</summary>
    public double Mass { get; }

    /// <summary>Whether it reaches to 0 or to infinity, and so has no rule.</summary>
    public bool IsEnd => From == 0 || double.IsInfinity(To);

    /// <summary>The sizes at which to compute the function, in the order in which they are wanted.</summary>
    public double[] Nodes => field ??= Listed ?? LejaPoints();

    /// <summary>Whether the <see cref="Nodes"/> are all the sizes that there are. The function is then needed at each.</summary>
    public bool IsListed => Listed is not null;

    private double[]? Listed => IsEnd ? null : field ??= List();

    /// <summary>The least size above <paramref name="from"/> whose tail is at most a level, or else <paramref name="to"/>.</summary>
    public static double LeastWithTail(JobSizes law, double level, double from, double to)
    {
        // Positive doubles are ordered as their bits are, so this halving ends on an atom exactly.
        (long low, long high) = (BitConverter.DoubleToInt64Bits(from), BitConverter.DoubleToInt64Bits(to));
        while (high - low > 1)
        {
            long middle = low + ((high - low) / 2);
            (low, high) = law.Tail(BitConverter.Int64BitsToDouble(middle)) > level ? (middle, high) : (low, middle);
        }

        return BitConverter.Int64BitsToDouble(high);
    }

    /// <summary>The size a share of the way through, on a logarithmic scale.</summary>
    public double At(double share) => share >= 1 ? To : Math.Min(To, From * Math.Exp(share * (Math.Log(To) - Math.Log(From))));

    /// <summary>The integral over the law from the function at the first nodes, with their errors, and the rule's own error.</summary>
    public (Estimate Sum, double Discretisation) Integrate(Estimate[] samples)
    {
        // Newton's form: the sum over k of the divided difference f[x₀ … xₖ] times (x − x₀) … (x − xₖ₋₁).
        int count = samples.Length;
        double[] nodes = Array.ConvertAll(Nodes[..count], Place), places = [.. _rule.Select(point => Place(point.Position))];
        double[] basis = [.. _rule.Select(point => point.Weight)], weights = new double[count], factors = new double[count];
        double discretisation = 0;
        for (int k = 0; k < count; k++)
        {
            (double integral, double difference, factors[k]) = (basis.Sum(), 0, 1);
            for (int i = 0; i < k; i++)
            {
                (factors[i], factors[k]) = (factors[i] / (nodes[i] - nodes[k]), factors[k] / (nodes[k] - nodes[i]));
            }

            for (int i = 0; i <= k; i++)
            {
                weights[i] += integral * factors[i];
                difference += factors[i] * (samples[i].Value - samples[0].Value);
            }

            // Any one term can be small by luck, so the last three count.
            discretisation += k < count - 3 ? 0 : (k == count - 3 ? 0.5 : 1) * Math.Abs(difference) * basis.Sum(Math.Abs);
            for (int i = 0; i < basis.Length; i++)
            {
                basis[i] *= places[i] - nodes[k];
            }
        }

        // Where the mass crowds into one slice, a jump there weighs that much more than the terms show.
        Estimate sum = samples.Zip(weights, (sample, weight) => sample * weight).Aggregate((left, right) => left + right);
        return (
            sum.Widened(4 * count * Estimate.Epsilon * Mass * samples.Max(sample => Math.Abs(sample.Value))),
            IsListed ? 0 : count < 4 ? double.PositiveInfinity : RoughMargin * _crowding * discretisation);
    }

    private double Place(double size) => Math.Log(size / To);

    private double AtomAbove(double size) => LeastWithTail(_law, Math.BitDecrement(_law.Tail(size)), size, To);

    // The atoms of a discrete law if they are few, or the one size of an interval that is a point but for rounding.
    private double[]? List()
    {
        List<double> sizes = [];
        for (double size = From; _law.IsDiscrete && size < To && sizes.Count <= MostListed;)
        {
            sizes.Add(size = AtomAbove(size));
        }

        return TimeDistribution.Coincide(From, To) ? [To] : sizes.Count is > 0 and <= MostListed ? [.. sizes] : null;
    }

    // From the greatest size on, each is the one of Chebyshev's points with the greatest product of distances from those before it.
    private double[] LejaPoints()
    {
        double inset = Math.Min(Inset, (To - From) / To / 1000);
        double[] candidates =
        [
            .. Enumerable.Range(0, Candidates + 1).Select(i => At((1 - Math.Cos(Math.PI * i / Candidates)) / 2))
                .Select(size => Math.Clamp(size, From * (1 + inset), To * (1 - inset)))
                .Select(size => _law.IsDiscrete ? AtomAbove(size == From * (1 + inset) ? From : size) : size).Distinct(),
        ];
        double[] nodes = new double[Math.Min(MostNodes, candidates.Length)], products = Array.ConvertAll(candidates, _ => 1.0);
        for (int k = 0; k < nodes.Length; k++)
        {
            nodes[k] = candidates[Array.LastIndexOf(products, products.Max())];
            for (int i = 0; i < products.Length; i++)
            {
                products[i] *= Math.Abs(Math.Log(candidates[i] / nodes[k]));
            }
        }

        return nodes;
    }
}
