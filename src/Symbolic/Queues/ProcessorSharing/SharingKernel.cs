namespace PsSymbolic.Symbolic;

/// <summary>
/// Inverts 1/(qᵐ (ψ(q) − shift)ᵏ) at one service time u, by residues. Delays in β of u or more cannot act before u, and are dropped;
/// the others are expanded in their powers until the total delay reaches u.
/// </summary>
internal sealed class SharingKernel
{
    private const int MostDelays = 40;

    private readonly DerivationWriter _paper;
    private readonly Generator _q;
    private readonly Dictionary<Expr, Symbol[]> _namedRoots = [];

    // The powers 0, 1, … of the delayed part of ψ, each as the terms that act before u.
    private readonly List<List<(Fraction Delay, Fraction Rational)>> _echoes = [[(Fraction.Zero, Fraction.One)]];

    public SharingKernel(DerivationWriter paper, Generator q, Fraction psi, Fraction time)
    {
        (_paper, _q, Time) = (paper, q, time);
        List<(Fraction Delay, Fraction Rational)> parts = InverseTransform.Delays(psi, q);
        Undelayed = parts.Find(part => part.Delay.IsZero).Rational;
        while (Next(parts.FindAll(part => !part.Delay.IsZero)) is { Count: > 0 } echo)
        {
            _echoes.Add(echo);
            if (_echoes.Sum(terms => terms.Count) > MostDelays)
            {
                throw new LimitExceededException(
                    $"The job is so long beside the fixed sizes that its formula is past the limit of {MostDelays} pieces. Compute " +
                    "numbers instead.");
            }
        }
    }

    public Fraction Time { get; }

    /// <summary>The part of ψ without delays, which is rational.</summary>
    public Fraction Undelayed { get; }

    public bool HasDelays => _echoes.Count > 1;

    /// <summary>Whether every pole is rational in the parameters, so that moments are plain polynomials in u and exponentials.</summary>
    public bool HasRationalPoles =>
        Array.TrueForAll(Undelayed.Factored().Factors, p => p.Exponent < 0 || p.Factor.Polynomial.Degree(_q.Index) <= 1);

    // With ψ = ψ₀ + D, 1/ψᵏ = Σ C(−k, n) Dⁿ/ψ₀ᵏ⁺ⁿ.
    public Fraction Invert(int m, int k, Fraction shift)
    {
        List<Fraction> terms = [];
        Rational binomial = 1;
        for (int n = 0; n < _echoes.Count && !binomial.IsZero; binomial = binomial * (-k - n) / (n + 1), n++)
        {
            foreach ((Fraction delay, Fraction rational) in _echoes[n])
            {
                terms.Add(Residues(binomial * rational * (Undelayed - shift).Pow(-k - n) * _q.Value.Pow(-m), Time - delay));
            }
        }

        return Fraction.Sum(terms);
    }

    /// <summary>The sum of the residues of a rational function times exp(q·time). The two roots of a quadratic get names.</summary>
    public Fraction Residues(Fraction rational, Fraction time)
    {
        Workspace space = _paper.Space;
        bool IsRealPair(Pole pole) => pole.Factor.Degree == 2 && !Poles.Discriminant(pole.Factor, space).IsComplex;
        return Fraction.Sum(Poles.Of(rational, _q)
            .SelectMany(pole => IsRealPair(pole) ? [AtNamedRoots(rational, pole, time)] : InverseTransform.Residues(pole, space, time)));
    }

    // With the quadratic written through its two roots, each is a pole like any other. Their sum is shortest left as it is.
    private Fraction AtNamedRoots(Fraction rational, Pole pair, Fraction time)
    {
        (Workspace space, Fraction q) = (_paper.Space, _q.Value);
        Fraction[] roots = Array.ConvertAll(NameRoots(pair.Factor), space.Of);
        if (Poles.RemaindersAreShorter(pair.Factor, pair.Coefficients.Length, _q))
        {
            return space.Opaque(Expr.Add(roots.Select(root => (pair.Amplitude(root, time) * space.Exp(root * time)).ToExpr()))).Value;
        }

        Fraction ratio = pair.Factor.At(q).Pow(-1) * pair.Factor[2] * (q - roots[0]).Factored() * (q - roots[1]).Factored();
        FactorPower[] free = Array.FindAll(rational.Factors, power => !space.Of(power.Factor).DependsOn(_q));
        var outside = new Fraction(space, rational.Scale, Polynomial.One, free);
        IEnumerable<Expr> residues = Poles.Of(rational / outside / ratio.Pow(pair.Coefficients.Length), _q)
            .Where(pole => pole.Factor.Degree == 1 && Array.Exists(roots, pole.Center.SameAs))
            .Select(pole => InverseTransform.Residues(pole, space, time)[0].ToExpr());
        return outside * space.Opaque(Expr.Add(residues)).Value;
    }

    private Symbol[] NameRoots(Univariate quadratic)
    {
        Expr key = quadratic.At(_q.Value).ToExpr();
        if (!_namedRoots.TryGetValue(key, out Symbol[]? names))
        {
            Fraction[] roots = Equations.Roots(quadratic, _paper.Space);
            _namedRoots[key] = names = [.. roots.Select((root, i) => _paper.Define($"q{(2 * _namedRoots.Count) + i + 1}", root))];
            _paper.Step("A pole is at", names[0], _paper.Shorten(roots[0]));
            _paper.Step("and another at", names[1], _paper.Shorten(roots[1]));
        }

        return names;
    }

    private List<(Fraction Delay, Fraction Rational)> Next(List<(Fraction Delay, Fraction Rational)> delayed)
    {
        List<(Fraction Delay, Fraction Rational)> echo = [];
        var products = _echoes[^1].SelectMany(_ => delayed, (a, b) => (a.Delay + b.Delay, a.Rational * b.Rational));
        foreach ((Fraction delay, Fraction rational) in products)
        {
            int same = echo.FindIndex(term => term.Delay.SameAs(delay));
            if (same >= 0)
            {
                echo[same] = (delay, echo[same].Rational + rational);
            }
            else if (!_paper.Suppose(new(Time.ToExpr(), Relation.LessOrEqual, delay.ToExpr())))
            {
                echo.Add((delay, rational));
            }
        }

        return echo;
    }
}
