namespace PsSymbolic.Symbolic;

// Moments need no root that depends on s. In Z = 1 + Σ zₖsᵏ and W = 1 − ρ + Σ wₖsᵏ, zₖ has the transform 1/(qψᵏ) in u, and wₖ has
// 1/(q²ψᵏ⁻¹). The series of the sojourn transform follows by arithmetic on these two.
internal sealed partial class SharingSojourn
{
    // Past this order a moment is written through those before it, since multiplied out it would fill a book.
    private const int MostExpanded = 16;

    // The sojourn transform's series, given the inverse of 1/(qᵐψᵏ) for each m and k.
    private Series<Fraction> SojournSeries(Fraction load, Func<int, int, Fraction> invert)
    {
        IField<Fraction> field = FractionField.Instance;
        var one = new Series<Fraction>(field, 0, Fraction.One);
        var w = new Series<Fraction>(field, 0, (_, k) => k == 0 ? 1 - load : invert(2, k - 1));
        if (_found is null)
        {
            return one * (1 - load) / w;
        }

        var z = new Series<Fraction>(field, 0, (_, k) => k == 0 ? Fraction.One : invert(1, k));
        return ((one - (w / z)) * load.Pow(-1)).Pow(_found, Fraction.One) / z;
    }

    private void AddMoments(SharingKernel kernel)
    {
        // One-parameter laws are shortest, and quickest, in ρ.
        bool inLoad = _law.Parameters.Count(parameter => parameter is not Number) <= 1 && !kernel.HasDelays && kernel.HasRationalPoles;
        Fraction load = inLoad ? _paper.InLoad(_load) : _load;
        kernel = inLoad ? new SharingKernel(_paper, _q, _paper.InLoad(kernel.Undelayed), kernel.Time) : kernel;
        Dictionary<(int, int), Fraction> inverses = [];
        Fraction Invert(int m, int k) =>
            inverses.TryGetValue((m, k), out Fraction? known) ? known : inverses[(m, k)] = kernel.Invert(m, k, 0);
        Series<Fraction> expanded = SojournSeries(load, Invert);
        Fraction Moment(int order) => PowerSeries.Moment(expanded, order);
        ShowCoefficients(Invert, load);
        _paper.Add("mean", Moment(1));
        _paper.Add("variance", Moment(2) - (Moment(1) * Moment(1)));
        int mostExpanded = !kernel.HasRationalPoles || kernel.HasDelays ? 2 : inLoad && _found is null ? MostExpanded : 6;
        Func<int, Fraction> abbreviated = _found is null ? ByRecurrence(Invert, load) : InNamedCoefficients(Invert, load);
        foreach (int order in _paper.Orders(1, Math.Min(mostExpanded, _paper.Options.Moments)))
        {
            _paper.Add("moment", Moment(order), order);
        }

        foreach (int order in _paper.Orders(mostExpanded + 1, _paper.Options.Moments))
        {
            _paper.Add("moment", abbreviated(order), order);
        }
    }

    private void ShowCoefficients(Func<int, int, Fraction> invert, Fraction load)
    {
        if (_found is null)
        {
            _paper.Step("For the moments, expand the theorem in s and then invert. The term in s is", null,
                _paper.Shorten(invert(2, 0) / (1 - load)));
            _paper.Step("The term in s^2, by the residues at the zeros of psi, is", null, _paper.Shorten(invert(2, 1) / (1 - load)));
        }

        _paper.Step("The moments are (-1)^k k! times the coefficients in the series of the sojourn transform.");
    }

    // v·(1 + Σ cⱼsʲ) = 1 gives each moment from the cⱼ and the moments before it.
    private Func<int, Fraction> ByRecurrence(Func<int, int, Fraction> invert, Fraction load)
    {
        List<Fraction> coefficients = [Fraction.One], names = [Fraction.One];
        Fraction Moment(int k)
        {
            while (coefficients.Count <= k)
            {
                coefficients.Add(_space.Of(_paper.Define($"c{coefficients.Count}", invert(2, coefficients.Count - 1) / (1 - load))));
            }

            while (names.Count < k)
            {
                names.Add(_space.Of(_paper.Define($"m{names.Count}", Moment(names.Count))));
            }

            return Fraction.SumOfProducts([.. Enumerable.Range(1, k).Select(j =>
                (coefficients[j] * new Rational(Integers.Factorial(k) * (j % 2 == 0 ? -1 : 1), Integers.Factorial(k - j)), names[k - j]))]);
        }

        return Moment;
    }

    private Func<int, Fraction> InNamedCoefficients(Func<int, int, Fraction> invert, Fraction load)
    {
        Series<Fraction> series = SojournSeries(load, (m, k) => _space.Of(_paper.Define(m == 1 ? $"z{k}" : $"w{k + 1}", invert(m, k))));
        return order => PowerSeries.Moment(series, order);
    }
}
