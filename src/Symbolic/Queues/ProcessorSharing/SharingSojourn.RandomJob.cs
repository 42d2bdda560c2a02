namespace PsSymbolic.Symbolic;

// A random job's moments: those for a given size, summed over the atoms of the size law and integrated against its density.
internal sealed partial class SharingSojourn
{
    // Sums over roots are worked out only for models with no more symbols than this; past it they are shorter as they stand.
    private const int MostSymbolsSummed = 2;
    private const int MostDegreeSummed = 4;

    private void AddRandomJobMoments()
    {
        Generator u = _space[_paper.NewSymbol("u")];
        Fraction continuous = _space.Of(_law.Transform(_q.Formula!)!) -
            Fraction.Sum(_law.Atoms.Select(atom => _space.Of(atom.Weight * Expr.Exp(-atom.Size * _q.Formula!))));
        List<Pole>? poles = Univariate.IsRational(continuous, _q) && Poles.Degree(continuous, _q) < (continuous.IsZero ? 1 : 0)
            ? Poles.Of(continuous, _q)
            : null;
        if (poles is null)
        {
            AddMeanAlone("are found for a random job only where the size law is made of exponential phases and fixed sizes.");
            return;
        }

        _paper.Note("The transform has no closed form for a random job. Give the job's size to get one.");
        bool isStable = continuous.IsZero || _paper.Suppose(new(_load.ToExpr(), Relation.Less, 1));
        for (int i = 1; i < _law.Atoms.Length; i++)
        {
            _paper.Suppose(new(_law.Atoms[i - 1].Size, Relation.Less, _law.Atoms[i].Size));
        }

        List<(Fraction Weight, Series<Fraction> Series)> atoms = [.. _law.Atoms.Select(atom =>
        {
            var kernel = new SharingKernel(_paper, _q, _psi!, _space.Of(atom.Size));
            return (_space.Of(atom.Weight), SojournSeries(_load, (m, k) => kernel.Invert(m, k, 0)));
        })];
        Func<int, Fraction?> averaged = poles.Count == 0 ? _ => Fraction.Zero : OverDensity(poles, u, isStable);
        Fraction? Moment(int order) => averaged(order) is { } part
            ? part + Fraction.Sum(atoms.Select(atom => atom.Weight * PowerSeries.Moment(atom.Series, order)))
            : null;

        _paper.Step("Expand it in s, invert each term by residues, and average the moments over the job's size.");
        if (isStable)
        {
            _paper.AddMoments(Moment);
        }
        else
        {
            _paper.AddMoments(order => Moment(order)?.ToExpr() ?? Expr.Infinity);
        }
    }

    private Func<int, Fraction?> OverDensity(List<Pole> density, Generator u, bool isStable)
    {
        if (Univariate.IsRational(_psi!, _q) && new SharingKernel(_paper, _q, _psi!, u.Value) is { HasRationalPoles: true } kernel &&
            (isStable || density.TrueForAll(pole => pole.Factor.Degree == 1)))
        {
            Series<Fraction> given = SojournSeries(_load, (m, k) => kernel.Invert(m, k, 0));

            // In overload a moment grows exponentially with the size, and has no average (null) if that outruns the density.
            bool Converges(int order) => isStable || InverseTransform.Delays(PowerSeries.Moment(given, order), u).TrueForAll(term =>
                density.TrueForAll(pole => _paper.Suppose(new((term.Delay - pole.Center).ToExpr(), Relation.Greater, 0))));

            return order =>
                Converges(order) ? SumOver(density, u, PowerSeries.Moment(given, order), weight => Integral([], weight, u)) : null;
        }

        if (!isStable)
        {
            throw new NotComputableException(
                "At a load of 1 or more, a random job has formulas only for exponential sizes. Give the job's size.");
        }

        // Each inverse stands as a symbol, and a product of them is integrated through their transforms.
        Dictionary<int, Fraction> transforms = [];
        Series<Fraction> series = SojournSeries(_load, (m, k) =>
        {
            Generator? name = k == 0 ? null : _space.NewSymbol();
            if (name is not null)
            {
                transforms[name.Index] = _q.Value.Pow(-m) * _psi!.Pow(-k);
            }

            return (name ?? u).Value;
        });
        return order =>
        {
            List<Fraction> terms = [];
            foreach ((Monomial powers, Fraction coefficient) in PowerSeries.Moment(series, order)
                .Collect(g => transforms.ContainsKey(g.Index)))
            {
                Fraction[] factors = [.. powers.Variables().SelectMany(name => Enumerable.Repeat(transforms[name], powers[name]))];
                if (factors.Length > 1 && !Univariate.IsRational(_psi!, _q))
                {
                    return null;
                }

                terms.Add(SumOver(density, u, coefficient, weight => Integral(factors, weight, u)));
            }

            return Fraction.Sum(terms);
        };
    }

    // ∫₀^∞ weight · Π fᵢ du, where the fᵢ have the given transforms and the weight is a sum of terms uʲ·exp(−a·u).
    private Fraction Integral(Fraction[] transforms, Fraction weight, Generator u)
    {
        if (transforms.Length > 1)
        {
            return SumOver(Poles.Of(transforms[0], _q), u, weight, product => Integral(transforms[1..], product, u));
        }

        // Against uʲ·exp(−a·u), the last factor gives (−d/dq)ʲ of its transform at a.
        Expr last = (transforms.Length == 0 ? 1 / _q.Value : transforms[0]).ToExpr();
        List<(Fraction, Fraction)> terms = [];
        foreach ((Fraction rate, Fraction polynomial) in InverseTransform.Delays(weight, u))
        {
            Series<Fraction> series = new Expansion(_space, (Symbol)_q.Formula!, rate.ToExpr()).Expand(last);
            foreach ((Monomial power, Fraction coefficient) in polynomial.Collect(generator => generator == u))
            {
                terms.Add((coefficient, PowerSeries.Moment(series, power[u.Index])));
            }
        }

        return Fraction.SumOfProducts(terms);
    }

    // A linear functional of weight·f, where f is the sum of the residues at these poles.
    private Fraction SumOver(List<Pole> poles, Generator u, Fraction weight, Func<Fraction, Fraction> functional)
    {
        List<Fraction> terms = [];
        foreach (Pole pole in poles)
        {
            Generator? root = pole.Factor.Degree == 1 ? null : _space.NewSymbol();
            Fraction place = root?.Value ?? pole.Center;
            Fraction term = functional(weight * pole.Amplitude(place, u.Value) * _space.Exp(place * u.Value));
            bool isShort = term.Generators.Length <= MostSymbolsSummed + 1 && pole.Factor.Degree <= MostDegreeSummed;
            terms.Add(root is null ? term
                : isShort ? RootSums.Over(pole.Factor.At(place), root, term)
                : _space.Of(RootSums.Unevaluated(pole.Factor.At(place), root, term)));
        }

        return Fraction.Sum(terms);
    }
}
