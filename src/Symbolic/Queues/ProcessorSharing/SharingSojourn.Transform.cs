namespace PsSymbolic.Symbolic;

// The transform for a given size. Each route finds W = (1 − ρ)/v and, for a job that finds others, Z = 1/δ.
internal sealed partial class SharingSojourn
{
    private Generator S => _space[DerivationWriter.S];

    private void AddTransform(SharingKernel kernel)
    {
        // The transform is shown for real s > 0, so that its exponentials are written as decaying. It holds by continuation.
        _space.Signs.Assume(new(DerivationWriter.S, Relation.Greater, 0));
        int phases = (kernel.Undelayed - S.Value).Numerator().Degree(_q.Index) - 1;
        (Fraction z, Fraction w) = kernel.HasDelays ? WithDelays(kernel)
            : phases == 0 && kernel.Undelayed.SameAs(_q.Value - _space.Of(_arrivalRate)) ? ByBernoulliEquation(kernel.Time)
            : phases == 1 && Univariate.IsRational(_psi!, _q) ? ByTwoResidues(kernel.Time)
            : ByRootSum(kernel);
        if (_found is null)
        {
            Expr transform = _paper.Shorten((1 - _load) / w);
            _paper.Step("So the transform of the sojourn time is", _paper.NewSymbol("v"), transform);
            _paper.AddAsWritten("transform", transform);
            return;
        }

        Symbol work = Symbol.Unchecked("#work"), reciprocal = Symbol.Unchecked("#reciprocal");
        Fraction general = _space.Of(SharingTheorem.FoundFactor(reciprocal, work, _load.ToExpr()));
        Fraction factor = _space.Evaluate(general, g => g.Formula == work ? w : g.Formula == reciprocal ? z : null);
        (Symbol delta, Symbol phi) = (_paper.Define("delta", 1 / z), _paper.Define("phi", factor));
        _paper.Cite(
            Sources.SharingSojourn,
            $"Each job found multiplies that transform {delta} by one factor {phi}. Over the geometric number found in the steady state, " +
            "the product averages to the stationary transform.");
        _paper.Step("So that factor is", phi, _paper.Shorten(factor));
        _paper.AddAsWritten("transform", delta * Expr.Pow(phi, _found.ToExpr()));
    }

    private Fraction Theorem(Fraction psi, Fraction s, bool isWork)
    {
        Expr formula = isWork
            ? SharingTheorem.Work(_q.Formula!, DerivationWriter.S, _psiName, 1 - _load.ToExpr())
            : SharingTheorem.ReciprocalDelta(_q.Formula!, DerivationWriter.S, _psiName);
        return _space.Evaluate(_space.Of(formula), generator => generator.Formula == _psiName ? psi : generator == S ? s : null);
    }

    private (Fraction Z, Fraction W) ByBernoulliEquation(Fraction time)
    {
        (Generator delta, Generator x) = (_space[_paper.NewSymbol("d")], _space[_paper.NewSymbol("x")]);
        Expr slope = SharingTheorem.DeltaSlope(delta.Formula!, DerivationWriter.S, _arrivalRate);
        _paper.Cite(
            Sources.SharingSojourn + ", (3.4)",
            $"No other job is shorter than this one. So the transform {delta.Formula} of its time to gain service {x.Formula}, from an " +
            "empty queue, obeys a Bernoulli equation with the slope",
            null,
            slope);
        Expr solution = new DifferentialEquations(delta, x, Fraction.Zero).Solve(_space.Of(slope), Fraction.One);
        _paper.Step("From the value 1, its solution is", delta.Formula, solution);
        Fraction z = 1 / _space.Of(solution), integral = Antiderivative.Of(z, x);
        integral = _space.Substitute(integral, x, time) - _space.Substitute(integral, x, Fraction.Zero);
        _paper.Step($"The integral of 1/{delta.Formula} over the job's service is", null, integral.ToExpr());
        return (_space.Substitute(z, x, time), 1 - _load + (S.Value * integral));
    }

    // With one phase, s is rational in the busy period's transform r, and so are both roots of ψ(q) = s.
    private (Fraction Z, Fraction W) ByTwoResidues(Fraction time)
    {
        Generator unknown = _space.NewSymbol();
        Fraction arrivalRate = _space.Of(_arrivalRate);
        Fraction equation = _space.Substitute(_psi!, _q, S.Value + arrivalRate - (arrivalRate * unknown.Value)) - S.Value;
        Fraction least = Equations.Solve(equation, unknown)[0];
        Generator r = _space[_paper.Define("r", least.ToExpr(), shorten: false)];
        _paper.Step("The busy period's transform is the lesser root of its quadratic equation:", r.Formula, least.ToExpr());
        _space.Signs.Assume(new(r.Formula!, Relation.Greater, 0));
        _space.Signs.Assume(new(r.Formula!, Relation.Less, 1));
        Fraction s = _space.Substitute(Equations.Solve(equation, S)[0], unknown, r.Value);
        Fraction Invert(Fraction transform, bool show) => Fraction.Sum(Poles.Of(transform, _q).Select(pole =>
        {
            Fraction residue = InverseTransform.Residues(pole, _space, time)[0];
            if (show)
            {
                _paper.Step("There is a pole at", _q.Formula, _paper.Shorten(pole.Center));
                _paper.Step("with the residue", null, _paper.Shorten(_found is null ? residue / (1 - _load) : residue));
            }

            return residue;
        }));

        Fraction z = _found is null ? Fraction.One : Invert(Theorem(_psi!, s, isWork: false), show: false);
        return (z, Invert(Theorem(_psi!, s, isWork: true), show: true));
    }

    // The roots of ψ(q) = s are simple, so the residue at each is that of 1/(ψ − s), which is 1/ψ′, times the rest at ψ = s.
    private (Fraction Z, Fraction W) ByRootSum(SharingKernel kernel)
    {
        Fraction psi = kernel.Undelayed, roots = psi - S.Value, wave = _space.Opaque(Expr.Exp((_q.Value * kernel.Time).ToExpr())).Value;
        _paper.Step("Its poles, but for 0, are the roots of", null, _space.Of(roots.Numerator()).ToExpr());
        Fraction Invert(bool isWork)
        {
            Generator symbol = _space[_psiName];
            Fraction weight = _space.Substitute(Theorem(symbol.Value, S.Value, isWork) * (symbol.Value - S.Value), symbol, S.Value);
            Fraction residue = weight / Derivative.Of(psi, _q) * wave;
            Expr whole = Theorem(psi, S.Value, isWork).ToExpr() * wave.ToExpr();
            Fraction atZero = new Expansion(_space, (Symbol)_q.Formula!, Expr.Zero).Expand(whole)[-1];
            if (isWork)
            {
                _paper.Step("At each of them the residue is", null, (_found is null ? residue / (1 - _load) : residue).ToExpr());
            }

            return atZero + _space.Of(RootSums.Unevaluated(roots, _q, residue, ((Symbol)_q.Formula!).Name));
        }

        return (_found is null ? Fraction.One : Invert(isWork: false), Invert(isWork: true));
    }

    // ψ/(ψ − s) = 1 + s/(ψ − s).
    private (Fraction Z, Fraction W) WithDelays(SharingKernel kernel)
    {
        Fraction s = S.Value;
        _paper.Step("Expand it in powers of the delays, keep the terms whose delay is shorter than the job, and add up their residues.");
        return (
            _found is null ? Fraction.One : 1 + (s * kernel.Invert(1, 1, s)),
            1 - _load + (s * kernel.Time) + (s * s * kernel.Invert(2, 1, s)));
    }
}
