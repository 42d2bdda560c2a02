using System.Globalization;

namespace PsSymbolic.Symbolic;

/// <summary>What a <see cref="CheckedGraph"/> must show before its values are accepted.</summary>
/// <param name="IsStrict">Whether the bound must hold with the inputs taken as exact, with nothing left to their conditioning.</param>
/// <param name="IsWide">Whether the values are double-doubles.</param>
/// <param name="IsBrief">Whether the range of the varying values is tested all at once, which is faster but refuses a 0 among them.</param>
internal readonly record struct Standard(bool IsStrict = false, bool IsWide = false, bool IsBrief = false);

/// <summary>
/// Adds to a graph the steps of a running error bound (Higham, Accuracy and Stability of Numerical Algorithms, 3.3), and one condition
/// that says whether the values have their digits. Most of the bound is worked out here, once: products and sums of one sign only
/// count roundings, given that the inputs lie in a range. So a formula that cannot cancel gains no steps but that range's test.
/// </summary>
internal sealed partial class ErrorAnalysis
{
    /// <summary>The relative error that is accepted.</summary>
    public const double Tolerance = 1e-13;

    /// <summary>An error below this is accepted whatever the value, so that a value may underflow.</summary>
    public const double Negligible = 1e-305;

    /// <summary>The bound is of first order. Each step that is not linear checks that its operands' errors are below this share.</summary>
    private const double Linear = 1.0 / 1024;

    /// <summary>Covers the terms of higher order that <see cref="Linear"/> leaves, and the bound's own round-off.</summary>
    private const double HigherOrders = 1.06;

    /// <summary>The least that the modulus of a complex value can be, as a share of its <see cref="Operation.Size"/>.</summary>
    private const double LeastModulus = 0.7;

    private const double MostDecades = 270, LeastInputDecades = 10;

    private readonly FormulaGraph _source;
    private readonly StepList _list;
    private readonly Standard _standard;
    private readonly Domain _domain;
    private readonly int[] _uses;
    private readonly Tracked?[] _tracked;
    private readonly List<int> _checks = [], _ranged = [];
    private readonly double _inputDecades;
    private readonly bool _absorbs;
    private double _widestDecades;

    // Whether the step at hand is needed whichever way the formula's conditions go, and whether a value needs it or only a check.
    private bool _isCertain = true, _isOfValue;

    private ErrorAnalysis(FormGraph form, Domain domain, Standard standard, double inputDecades)
    {
        (_source, _domain, _standard, _inputDecades) = (form.Graph, domain, standard, inputDecades);
        (_list, _uses, _tracked) = (new StepList(_source.Signature), _source.Uses(form.Values), new Tracked?[_source.Steps.Length]);

        // An error that is passed to an input must still leave a digit, which a periodic function of a large value would not.
        _absorbs = standard is { IsStrict: false, IsWide: false } && !_source.HasComplexSteps &&
            !Array.Exists(_source.Steps, step => step.Operation is Operation.Sin or Operation.Cos or Operation.Tan or Operation.Mod);
    }

    /// <summary>The relative error of one rounding. For double-doubles it is eight times the worst error of a division.</summary>
    private double Unit => _standard.IsWide ? Math.ScaleB(1, -99) : Math.ScaleB(1, -53);

    /// <summary>An absolute error, in roundings, that covers an underflow.</summary>
    private ErrorTerm Underflow => new(1, _list.Literal(_standard.IsWide ? 1e-290 : 1e-300));

    public static CheckedGraph Check(FormGraph form, Domain domain, Standard standard)
    {
        if (standard.IsWide)
        {
            return new ErrorAnalysis(form, domain, standard, double.PositiveInfinity).Run(form);
        }

        // The inputs get the widest range in which no settled value can leave that of doubles.
        var trial = new ErrorAnalysis(form, domain, standard, LeastInputDecades);
        CheckedGraph narrow = trial.Run(form);
        double decades = Math.Floor(LeastInputDecades * MostDecades / Math.Max(trial._widestDecades, LeastInputDecades));
        return decades > LeastInputDecades ? new ErrorAnalysis(form, domain, standard, decades).Run(form) : narrow;
    }

    private CheckedGraph Run(FormGraph form)
    {
        // The two sides of each need are tracked too, so that one which cancels is not taken on trust.
        int[] wanted = [.. form.Values, .. form.Needs.SelectMany(need => _source.Steps[need].Operands)];
        (bool[] certain, int[] allUses) = (_source.Certain(wanted), _source.Uses(wanted));
        for (int i = 0; i < _tracked.Length; i++)
        {
            (_isCertain, _isOfValue) = (certain[i], _uses[i] > 0);
            if (allUses[i] > 0 && !_source.Steps[i].IsCondition)
            {
                _tracked[i] = Track(i) is var value && _uses[i] > 1 ? value with { CarriesInput = false, Addends = [] } : value;
                if (_source.Names.TryGetValue(i, out Symbol? name))
                {
                    _list.Names.TryAdd(value.Value, name);
                }
            }
        }

        _isCertain = true;
        Array.ForEach(form.Needs, need => Require(_source.Steps[need]));
        int[] values = new int[form.Values.Length], errors = new int[values.Length];
        for (int k = 0; k < values.Length; k++)
        {
            (values[k], errors[k]) =
                Finish(_tracked[form.Values[k]]!, form.Phase is { } phase && !_standard.IsStrict ? _tracked[phase] : null);
        }

        return new CheckedGraph(_list.ToGraph([.. values, .. errors, AllChecks()]), _standard.IsWide);
    }

    private int AllChecks()
    {
        if (_ranged.Count > 0)
        {
            // A NaN among them is caught by the sum.
            _checks.Add(Less(_list.Literal(Math.Pow(10, -_inputDecades)), _ranged.Aggregate((a, b) => _list.Emit(Operation.Least, a, b))));
            _checks.Add(Less(_ranged.Aggregate(Plus), _list.Literal(Math.Pow(10, _inputDecades))));
        }

        // A value that is in range or 0, and is also a divisor, need only be in range.
        for (int i = 0; i < _checks.Count; i++)
        {
            if (_list.Steps[_checks[i]] is { Operation: Operation.Or } either &&
                Less(_list.Literal(0), _list.Steps[either.Left].Right) is var positive && _checks.Contains(positive))
            {
                _checks[i] = either.Left;
                _checks.RemoveAll(check => check == positive);
            }
        }

        // The steadiest come first, so that a kernel does them once.
        return _checks.Distinct().OrderBy(_list.StageOf).DefaultIfEmpty(_list.Literal(1))
            .Aggregate((all, check) => _list.Emit(Operation.And, all, check));
    }

    private Tracked Track(int index)
    {
        Step step = _source.Steps[index];
        return step switch
        {
            { Operation: Operation.Input } => Input(index),
            { Operation: Operation.RealPart } when step.Left < _source.InputCount => Input(step.Left, isReal: true),
            { Operation: Operation.RealPart } => Ordered(_tracked[step.Left]!),
            { Operation: Operation.ImaginaryPart } => new Tracked(_list.Emit(step.Operation, _tracked[step.Left]!.Value), 0),
            { Operation: Operation.Root } => Root(step),
            { Operation: Operation.Select } => Select(_source.Steps[step.Condition], _tracked[step.Left]!, _tracked[step.Right]!),
            { Arity: 0 } => Constant(_list.Copy(_source, index, place => place)),
            _ => Apply(step.Operation, _tracked[step.Left]!, _tracked[step.Right]!),
        };
    }

    /// <summary>Checks a comparison. Sides that cannot cancel are taken as they round.</summary>
    private void Require(Step need)
    {
        (Tracked a, Tracked b) = (_tracked[need.Left]!, _tracked[need.Right]!);
        _checks.Add(_list.Emit(need.Operation, a.Value, b.Value));
        _checks.AddRange(a.IsSettled && b.IsSettled ? [] : [AreApart(a, b)]);
    }

    private Tracked Input(int index, bool isReal = false)
    {
        Sign sign = _domain.SignOf(_source.Signature.Inputs[index]);
        int place = isReal ? _list.Emit(Operation.RealPart, index) : index;
        var input = new Tracked(place, 0)
        {
            Sign = IsComplex(place) ? 0 : sign.IsWithin(Sign.NotNegative) ? 1 : sign.IsWithin(Sign.NotPositive) ? -1 : 0,
            MayBeZero = !sign.IsStrict(),
            CarriesInput = _absorbs,
        };
        return !isReal && IsComplex(place) && sign.IsWithin(Sign.Real) ? input : InRange(input);
    }

    /// <summary>Checks that a value is 0 or lies in the inputs' range, on the side that its sign says.</summary>
    private Tracked InRange(Tracked value)
    {
        int size = Size(value);
        if (_standard.IsBrief && _list.StageOf(size) == Stage.Varying)
        {
            _ranged.Add(size);
            return value with { Decades = _inputDecades, MayBeZero = false };
        }

        if (!_standard.IsWide)
        {
            int above = Less(_list.Literal(Math.Pow(10, -_inputDecades)), size);
            _checks.Add(value.MayBeZero ? _list.Emit(Operation.Or, above, _list.Emit(Operation.Equal, size, _list.Literal(0))) : above);
        }

        _checks.Add(Less(size, _list.Literal(Math.Pow(10, _inputDecades))));
        return value with { Decades = _inputDecades };
    }

    private Tracked Constant(int place)
    {
        Step step = _list.Steps[place];
        Rational? number = step.Operation == Operation.Number ? _list.Numbers[step.Left].Value : null;
        double rounded = number?.ToDouble() ?? Math.PI;
        bool isExact = step.Operation == Operation.Infinity || (double.IsFinite(rounded) && Rational.Exactly(rounded) == number);
        var constant = new Tracked(place, isExact ? 0 : 1) { Sign = number?.Sign < 0 ? -1 : 1, MayBeZero = number?.IsZero == true };
        return Settled(constant, constant.MayBeZero ? 0 : Math.Abs(Math.Log10(Math.Abs(rounded))));
    }

    /// <summary>The value as a settled one, if it stays within the range of doubles.</summary>
    private Tracked Settled(Tracked value, double decades)
    {
        _widestDecades = Math.Max(_widestDecades, decades);
        return decades <= MostDecades ? value with { Decades = decades } : Unsettled(value);
    }

    private Tracked Unsettled(Tracked value, params ErrorTerm[] absolute) => value with
    {
        Relative = Math.Max(value.Relative, 1),
        Absolute = Join(absolute, [Underflow]),
        MayBeZero = true,
        CarriesInput = false,
    };

    /// <summary>Checks a value's error, and gives the steps of the value and of its error.</summary>
    private (int Value, int Error) Finish(Tracked value, Tracked? phase)
    {
        int error = Total(value), result = value.Value;
        if (IsComplex(result) && !_source.Signature.IsComplex)
        {
            // Conjugate terms leave an imaginary part within their error.
            _checks.Add(_list.Emit(Operation.LessOrEqual, Size(_list.Emit(Operation.ImaginaryPart, result)), Times(Unit, error)));
            result = _list.Emit(Operation.RealPart, result);
        }

        double allowed = Tolerance / HigherOrders / Unit;
        if (!value.IsSettled || value.Relative > allowed || IsComplex(value.Value))
        {
            int size = result == value.Value ? Size(value) : Size(result);
            size = phase is null ? size : Times(size, Allowance(phase));
            int room = Times(IsComplex(result) ? allowed * LeastModulus : allowed, size);
            _checks.Add(Less(error, Plus(room, _list.Literal(Rounded(Negligible / Unit)))));
        }

        // Rounding a double-double costs one rounding of a double. The last term keeps a tiny bound from underflowing.
        error = Times(Unit * HigherOrders, error);
        error = _standard.IsWide ? Plus(error, Times(Math.ScaleB(HigherOrders, -53), Size(result))) : error;
        return (result, value.IsExact && !_standard.IsWide ? _list.Literal(0) : Plus(error, _list.Literal(1e-320)));
    }

    /// <summary>1 + |phase|/<see cref="Form.PhasePerCondition"/>, up to where seven digits are left.</summary>
    private int Allowance(Tracked phase)
    {
        int share = Times(LeastModulus / Form.PhasePerCondition, Size(phase));
        return _list.Emit(Operation.Least, Plus(_list.Literal(1), share), _list.Literal(1e6));
    }

    /// <summary>The value, whose bound holds only where <paramref name="condition"/> does.</summary>
    private Tracked Provided(int condition, Tracked value)
    {
        if (_isCertain)
        {
            _checks.Add(condition);
            return value;
        }

        int absolute = Sum(Unsettled(value, value.Absolute).Absolute);
        return Unsettled(value, new ErrorTerm(1, _list.Select(condition, absolute, _list.Literal(double.PositiveInfinity))));
    }

    /// <summary>The condition that an error, in roundings, is small beside a size.</summary>
    private int IsSmall(int error, int size) => Less(Times(Unit / Linear, error), size);

    private bool IsComplex(int step) => _list.KindOf(step) == ValueKind.Complex;

    private int Size(Tracked value) => _standard.IsWide || value.Sign == 0 || NumberOf(value.Value) is not null ? Size(value.Value)
        : value.Sign > 0 ? value.Value
        : _list.Steps[value.Value] is { Operation: Operation.Negate } negated ? negated.Left
        : _list.Emit(Operation.Negate, value.Value);

    /// <summary>A real multiple of a complex value takes its size from that value's, which is as a rule needed anyway.</summary>
    private int Size(int step) => _list.Steps[step] switch
    {
        { Operation: Operation.Negate } negated => Size(negated.Left),
        { Operation: Operation.Number } when NumberOf(step) is { } number => _list.Literal(Math.Abs(number)),
        { Operation: Operation.Multiply } product when IsComplex(product.Left) != IsComplex(product.Right) =>
            Times(Size(product.Left), Size(product.Right)),
        { Operation: Operation.Divide } quotient when IsComplex(quotient.Left) && NumberOf(quotient.Right) is not null =>
            Over(Size(quotient.Left), Size(quotient.Right)),
        _ => _list.Emit(Operation.Size, step),
    };

    private double? NumberOf(int step) =>
        _list.Steps[step] is { Operation: Operation.Number } number && _list.Numbers[number.Left].Value.ToDouble() is var value &&
            Math.Abs(value) is > 1e-100 and < 1e100 ? value : null;

    private ErrorTerm[] Terms(Tracked value) =>
        value.Relative == 0 ? value.Absolute : Join(value.Absolute, [new(value.Relative, Size(value))]);

    /// <summary>The whole error. No double-double is exact as the argument of a function, whose reduction rounds.</summary>
    private int Total(Tracked value) => Sum(Terms(_standard.IsWide ? value with { Relative = value.Relative + 1 } : value));

    private static ErrorTerm[] Join(ErrorTerm[] left, ErrorTerm[] right) =>
        [.. left.Concat(right).GroupBy(term => term.Step, (step, terms) => new ErrorTerm(terms.Sum(term => term.Scale), step))];

    private int Sum(ErrorTerm[] terms) => terms
        .OrderBy(term => _list.StageOf(term.Step))
        .Select(term => Times(term.Scale, term.Step))
        .DefaultIfEmpty(_list.Literal(0))
        .Aggregate(Plus);

    private double? LiteralOf(int step) =>
        _list.Steps[step] is { Operation: Operation.Literal } literal ? _list.Literals[literal.Left] : null;

    private int Plus(int left, int right) =>
        LiteralOf(left) == 0 ? right : LiteralOf(right) == 0 ? left
        : LiteralOf(left) + LiteralOf(right) is { } sum ? _list.Literal(sum)
        : _list.Emit(Operation.Add, left, right);

    private int Times(int left, int right) =>
        LiteralOf(left) is { } first ? Times(first, right)
        : LiteralOf(right) is { } second ? Times(second, left)
        : _list.Emit(Operation.Multiply, left, right);

    private int Times(double scale, int step) => (scale, _list.Steps[step]) switch
    {
        (1, _) => step,
        (0, _) => _list.Literal(0),
        (_, { Operation: Operation.Literal } literal) => _list.Literal(Rounded(scale * _list.Literals[literal.Left])),
        (_, { Operation: Operation.Multiply } product) when LiteralOf(product.Left) is { } inner => Times(scale * inner, product.Right),
        (_, { Operation: Operation.Multiply } product) when LiteralOf(product.Right) is { } inner => Times(scale * inner, product.Left),
        _ => _list.Emit(Operation.Multiply, _list.Literal(Rounded(scale)), step),
    };

    /// <summary>To four digits, for the reader of exported source. <see cref="HigherOrders"/> covers the difference.</summary>
    private static double Rounded(double value) =>
        double.Parse(value.ToString("E3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private int Over(int top, int bottom) =>
        LiteralOf(top) == 0 ? top : LiteralOf(bottom) is { } divisor ? Times(1 / divisor, top) : _list.Emit(Operation.Divide, top, bottom);

    private int Less(int left, int right) => _list.Emit(Operation.Less, left, right);
}
