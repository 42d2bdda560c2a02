using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>The means by which a <see cref="Cascade"/> gets its values, from the cheapest.</summary>
internal enum Route
{
    FirstForm,
    OtherForm,
    DoubleDoubles,
    Balls,
}

/// <summary>
/// Evaluates formulas by the cheapest means that keeps their digits at the point: each of their forms in doubles, then in
/// double-doubles, then in balls of more and more digits. It is safe across threads.
/// </summary>
internal sealed class Cascade : IPointwise
{
    private readonly IReadOnlyList<Expr> _outputs;
    private readonly Standard _standard;
    private readonly Attempt _surelyInside;
    private readonly Attempt?[] _attempts;
    private readonly Form[] _wideForms;
    private readonly Cascade?[] _singles;

    /// <param name="outputs">The formulas.</param>
    /// <param name="signature">Their inputs.</param>
    /// <param name="withErrors">Whether the values are followed by bounds on their errors.</param>
    /// <param name="where">Their abbreviations.</param>
    public Cascade(
        IReadOnlyList<Expr> outputs, Signature signature, bool withErrors = false, IReadOnlyList<KeyValuePair<Symbol, Expr>>? where = null)
    {
        (_outputs, _standard, _singles) = (outputs, new Standard(IsStrict: withErrors), new Cascade?[outputs.Count]);
        Domain = new Domain(outputs, signature.Inputs);
        Given = Form.Of(outputs, where ?? [], signature);
        FormGraph plain = Given.ToGraph(new Domain([], signature.Inputs), []);
        Plain = plain.Graph.Keep(plain.Values);
        CheckedGraph tests = ErrorAnalysis.Check(new Form([], [], signature).ToGraph(Domain, Domain.Tests), Domain, _standard);
        _surelyInside = new Attempt(tests, withErrors: false);
        Forms = FormSearch.Find(Given, Domain, _standard, new Attempt(tests, withErrors: false, tiers: false));
        _wideForms = [.. Forms.Where(form => form.Radii.IsEmpty)];
        _attempts = new Attempt?[Forms.Count + _wideForms.Length];
    }

    public Domain Domain { get; }

    public Form Given { get; }

    /// <summary>The graph of the given form, with no checks.</summary>
    public FormulaGraph Plain { get; }

    public List<Form> Forms { get; }

    /// <summary>The first form with the briefest checks, for delegates and kernels. It accepts no point outside the domain.</summary>
    public CheckedGraph First => field ??= CheckFirst(_standard with { IsBrief = true });

    private Cascade Indicator => field ??= new([Domain.Indicator(Domain.Tests, Given.Signature.IsComplex)], Given.Signature);

    private BallEvaluator Balls => field ??= new BallEvaluator(Plain);

    /// <summary>A form with its checks, for points that are known to be in the domain.</summary>
    public CheckedGraph Check(Form form, bool isWide = false) =>
        ErrorAnalysis.Check(form.ToGraph(Domain, []), Domain, _standard with { IsWide = isWide });

    /// <summary>Writes the values, and then their errors if those were asked for. Where a formula has no value, both are NaN.</summary>
    public void Evaluate(ReadOnlySpan<Complex> inputs, Span<Complex> results)
    {
        if (!AttemptAt(0).Try(inputs, results))
        {
            Rescue(inputs, results);
        }
    }

    /// <summary>The route that a point of the domain takes.</summary>
    public Route RouteAt(Complex[] point) =>
        Enumerable.Range(0, _attempts.Length).FirstOrDefault(i => AttemptAt(i).Try(point, new Complex[2 * _outputs.Count]), -1) switch
        {
            0 => Route.FirstForm,
            < 0 => Route.Balls,
            var index => index < Forms.Count ? Route.OtherForm : Route.DoubleDoubles,
        };

    /// <summary>Goes on where the first form was not accepted.</summary>
    private void Rescue(ReadOnlySpan<Complex> inputs, Span<Complex> results)
    {
        bool isInside = _surelyInside.Try(inputs, []) || IsInside(inputs);
        for (int i = 1; i < _attempts.Length && isInside; i++)
        {
            if (AttemptAt(i).Try(inputs, results))
            {
                return;
            }
        }

        // One formula of several may lack a value, or be outside its own domain, while the others have theirs.
        Span<Complex> single = stackalloc Complex[2];
        for (int k = 0; k < _outputs.Count; k++)
        {
            if (_outputs.Count > 1)
            {
                (_singles[k] ??= new Cascade([_outputs[k]], Given.Signature, _standard.IsStrict)).Evaluate(inputs, single);
            }
            else
            {
                (single[0], single[1]) = isInside ? Balls.Evaluate(inputs, isReal: !Given.Signature.IsComplex) : (Complex.NaN, double.NaN);
            }

            results[k] = single[0];
            if (_standard.IsStrict)
            {
                results[_outputs.Count + k] = single[1];
            }
        }
    }

    /// <summary>For a delegate of up to six real inputs: the value by <see cref="Rescue"/>, or by every attempt.</summary>
    public double RealAt(bool rescues, double a, double b = 0, double c = 0, double d = 0, double e = 0, double f = 0) =>
        At(rescues, [a, b, c, d, e, f]).Real;

    /// <summary>The same for up to four complex inputs.</summary>
    public Complex ComplexAt(bool rescues, Complex a, Complex b = default, Complex c = default, Complex d = default) =>
        At(rescues, [a, b, c, d]);

    private Complex At(bool rescues, ReadOnlySpan<Complex> padded)
    {
        Complex value = 0;
        ReadOnlySpan<Complex> inputs = padded[..Given.Signature.Inputs.Length];

        // The brief checks refuse a 0, which the first form may well accept.
        if ((rescues && !inputs.Contains(0)) || !AttemptAt(0).Try(inputs, new Span<Complex>(ref value)))
        {
            Rescue(inputs, new Span<Complex>(ref value));
        }

        return value;
    }

    private bool IsInside(ReadOnlySpan<Complex> inputs)
    {
        Complex holds = 0;
        Indicator.Evaluate(inputs, new Span<Complex>(ref holds));
        return holds == 1;
    }

    private CheckedGraph CheckFirst(Standard level)
    {
        // An input that is read has its range checked, which implies its sign.
        FormGraph bare = Forms[0].ToGraph(Domain, []);
        int[] uses = bare.Graph.Uses(bare.Values);
        bool IsImplied(Comparison condition) =>
            Domain.GivesSign(condition) && Array.FindIndex(Given.Signature.Inputs, condition.Mentions) is var input &&
                uses[input] > 0 && Domain.SignOf(Given.Signature.Inputs[input]).MayBe(Sign.Positive | Sign.Negative);
        return ErrorAnalysis.Check(Forms[0].ToGraph(Domain, Domain.Tests.Where(test => !IsImplied(test))), Domain, level);
    }

    private Attempt AttemptAt(int index) => _attempts[index] ??= new Attempt(
        index == 0 ? CheckFirst(_standard)
        : index < Forms.Count ? Check(Forms[index])
        : Check(_wideForms[index - Forms.Count], isWide: true),
        _standard.IsStrict);
}
