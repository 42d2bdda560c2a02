namespace PsSymbolic.Symbolic;

/// <summary>Derives the processor-sharing sojourn time from <see cref="SharingTheorem"/>. This part sets up the model.</summary>
internal sealed partial class SharingSojourn
{
    private readonly DerivationWriter _paper;
    private readonly Workspace _space;
    private readonly SizeLaw _law;
    private readonly Expr _arrivalRate;
    private readonly Fraction _load;
    private readonly Fraction? _time;
    private readonly Fraction? _found;
    private readonly Generator _q;
    private readonly Symbol _psiName;

    // Null unless β is rational apart from delays.
    private readonly Fraction? _psi;

    public SharingSojourn(DerivationWriter paper, SizeLaw sizes, Expr arrivalRate, Expr? size, Expr? found)
    {
        (_paper, _space, _arrivalRate) = (paper, paper.Space, arrivalRate);
        _law = paper.ServiceTimes(sizes);
        Expr? time = paper.ServiceTime(size) ?? _law.OnlySize;
        if (found is not null)
        {
            paper.Declare(found);
            _found = found is Number { Value: { IsInteger: false } or { Sign: < 0 } }
                ? throw new InvalidInputException($"The number of jobs found must be a whole number, 0 or more, but it is {found}.")
                : _space.Of(found);
        }

        Expr load = paper.Load(arrivalRate, _law.Mean);
        if (found is null)
        {
            // The stationary mean is the same for every law, and so on every stretch of sizes.
            paper.RequireStable(load);
            paper.SettleMean();
        }
        else if (load is not Number && time is not null)
        {
            paper.Note("With the number of jobs found given, these hold at any load; at a load of exactly 1, take their limit.");
        }

        paper.Reserve(DerivationWriter.S);
        (_load, _time) = (_space.Of(load), time is null ? null : _space.Of(time));
        (_q, _psiName) = (_space[paper.NewSymbol("q")], paper.NewSymbol("psi"));
        if (_law.Transform(_q.Formula!) is { } beta && _space.Of(SharingTheorem.Exponent(_q.Formula!, arrivalRate, beta)) is var psi &&
            InverseTransform.TryDelays(psi, _q) is not null)
        {
            _psi = psi;
            paper.Step("With the transform of the service time, the arriving work has the exponent", _psiName, psi.ToExpr());
        }
    }

    public Derivation Derive()
    {
        Expr idle = 1 - _paper.InLoad(_load).ToExpr();
        _paper.Cite(
            Sources.SharingSojourn + ", (2.3) to (2.9)",
            $"In the service time, 1/E exp(-s V) {(_found is null ? "" : "for a job that finds no other ")}has the transform",
            null,
            _found is null
                ? SharingTheorem.ReciprocalSojourn(_q.Formula!, DerivationWriter.S, _psiName, idle)
                : SharingTheorem.ReciprocalDelta(_q.Formula!, DerivationWriter.S, _psiName));
        if (_psi is null)
        {
            AddMeanAlone("need a size law whose transform is rational, apart from fixed delays.");
        }
        else if (_time is null)
        {
            AddRandomJobMoments();
        }
        else
        {
            var kernel = new SharingKernel(_paper, _q, _psi, _time);
            AddTransform(kernel);
            AddMoments(kernel);
        }

        return _paper.Finish();
    }

    // The first coefficient of the theorem's series in s does not involve ψ.
    private void AddMeanAlone(string reason)
    {
        if (_found is not null)
        {
            throw new NotComputableException($"Formulas for a job that finds others {reason} Compute numbers instead.");
        }

        Fraction time = _time ?? _space.Of(_law.Mean);
        Expr first = SharingTheorem.ReciprocalSojourn(_q.Formula!, DerivationWriter.S, _psiName, 1 - _load.ToExpr())
            .Series(DerivationWriter.S, 1).Coefficient(1);
        Fraction mean = new SharingKernel(_paper, _q, _q.Value, time).Residues(_space.Of(first), time);
        _paper.Step("Its term in s is free of the size law, and its inverse is the mean", null, _paper.Shorten(mean));
        _paper.Add("mean", mean);
        if (_paper.Options.Moments > 0)
        {
            _paper.Add("moment", mean, 1);
        }

        _paper.Note($"The transform, the variance and higher moments are left out: closed forms {reason}");
    }
}
