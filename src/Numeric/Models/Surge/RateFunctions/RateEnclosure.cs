using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// Bounds a formula in time over whole stretches: by real intervals, which show where it may jump or bend, and by complex discs,
/// which show how closely a polynomial must follow it. Not safe across threads.
/// </summary>
internal sealed class RateEnclosure
{
    private readonly List<Step> _steps = [];
    private readonly Dictionary<Expr, int> _placed = [];
    private readonly Interval[] _ranges;
    private readonly Disc[] _discs;
    private readonly bool[] _live;

    public RateEnclosure(Expr formula)
    {
        Place(formula);
        _ranges = new Interval[_steps.Count];
        _discs = new Disc[_steps.Count];
        _live = new bool[_steps.Count];
    }

    private enum Operation { Number, Time, Add, Subtract, Multiply, Power, Function, Periods, Choose }

    /// <summary>The length of the formula, and of a list of its branches.</summary>
    public int Length => _steps.Count;

    /// <summary>
    /// The range over a stretch. <paramref name="branches"/> receives the branch of each <c>if</c>, <c>min</c>, <c>max</c>, <c>abs</c>
    /// and <c>mod</c> that matters there, and NaN for one that may change.
    /// </summary>
    public Interval Explore(double from, double to, Span<double> branches)
    {
        for (int i = 0; i < _steps.Count; i++)
        {
            branches[i] = Branch(_steps[i]);
            _ranges[i] = Range(_steps[i], new(from, to), branches[i]);
        }

        Array.Clear(_live);
        _live[^1] = true;
        for (int i = _steps.Count - 1; i >= 0; i--)
        {
            var step = _steps[i];
            if (!_live[i])
            {
                branches[i] = 0;
            }
            else if (step.Operation > Operation.Time)
            {
                bool chooses = step.Operation == Operation.Choose;
                _live[step.First] |= !chooses || branches[i] != 0;
                _live[step.Second] |= !chooses || branches[i] != 1;
                _live[step.Test] |= chooses;
            }
        }

        return _ranges[^1];
    }

    /// <summary>The range over a stretch whose branches are known.</summary>
    public Interval Range(double from, double to, double[] branches)
    {
        for (int i = 0; i < _steps.Count; i++)
        {
            _ranges[i] = Range(_steps[i], new(from, to), branches[i]);
        }

        return _ranges[^1];
    }

    /// <summary>The values of one branch over a disc of complex times, with a relative error added at each step.</summary>
    public Disc Over(Disc time, double[] branches, double rounding = 0)
    {
        for (int i = 0; i < _steps.Count; i++)
        {
            var step = _steps[i];
            Disc a = _discs[step.First], b = _discs[step.Second];
            var value = step.Operation switch
            {
                Operation.Number => new(step.Number, 0),
                Operation.Time => time,
                Operation.Add => a + b,
                Operation.Subtract => a + -b,
                Operation.Multiply => a * b,
                Operation.Power => a.Power(step.Number),
                Operation.Function => a.Apply(step.Function),
                Operation.Periods => new(branches[i], 0),
                _ => branches[i] == 1 ? a : b,
            };
            _discs[i] = rounding == 0 ? value : value with { Radius = value.Radius + rounding * Math.Abs(value.Centre) };
        }

        return _discs[^1];
    }

    private double Branch(Step step)
    {
        if (step.Operation == Operation.Periods)
        {
            var periods = Periods(step);
            return periods.Width == 0 ? periods.Low : double.NaN;
        }

        if (step.Condition is not { } condition)
        {
            return 0;
        }

        var (low, high) = _ranges[step.Test];
        bool holds = condition.HoldsAt(Math.Sign(low));
        bool changes = holds != condition.HoldsAt(Math.Sign(high)) || (low < 0 && high > 0);
        return changes ? double.NaN : holds ? 1 : 0;
    }

    private Interval Periods(Step step)
    {
        Interval value = _ranges[step.First], period = _ranges[step.Second];
        var quotient = period.Width == 0 ? Interval.Between(value.Low / period.Low, value.High / period.Low) : value * period.Power(-1);
        return quotient.Monotone(Math.Floor);
    }

    private Interval Range(Step step, Interval time, double branch)
    {
        Interval a = _ranges[step.First], b = _ranges[step.Second];
        return step.Operation switch
        {
            Operation.Number => new(step.Number, step.Number),
            Operation.Time => time,
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Power => a.Power(step.Number),
            Operation.Function => a.Apply(step.Function),
            Operation.Periods => double.IsNaN(branch) ? Periods(step) : new(branch, branch),
            _ => branch == 1 ? a : branch == 0 ? b : a.Union(b),
        };
    }

    private int Place(Expr formula) => _placed.TryGetValue(formula, out int index) ? index : _placed[formula] = formula switch
    {
        Number(var value) => Add(new(Operation.Number, Number: value.ToDouble())),
        Constant => Add(new(Operation.Number, Number: formula == Expr.Pi ? Math.PI : double.PositiveInfinity)),
        Symbol => Add(new(Operation.Time)),
        Sum(var terms) => terms.Select(Place).Aggregate((a, b) => Add(new(Operation.Add, a, b))),
        Product(var factors) => factors.Select(Place).Aggregate((a, b) => Add(new(Operation.Multiply, a, b))),
        Power(var value, Number(var exponent)) => Add(new(Operation.Power, Place(value), Number: exponent.ToDouble())),
        Power(var value, var exponent) => Place(Expr.Exp(exponent * Expr.Ln(value))),
        Conditional(var condition, var then, var otherwise) => Choose(condition, then, otherwise),
        FunctionCall(FunctionKind.Abs, [var a]) => Choose(new(a, Relation.Less, 0), -a, a),
        FunctionCall(FunctionKind.Min, [var a, var b]) => a == b ? Place(a) : Choose(new(a, Relation.Less, b), a, b),
        FunctionCall(FunctionKind.Max, [var a, var b]) => a == b ? Place(a) : Choose(new(a, Relation.Less, b), b, a),
        FunctionCall(FunctionKind.Mod, [var a, var b]) => Remainder(Place(a), Place(b)),
        FunctionCall(var kind, [var a]) => Add(new(Operation.Function, Place(a), Function: kind)),
        _ => throw new InvalidInputException("A rate cannot hold a rootsum. Write it with the elementary functions, if and mod."),
    };

    private int Choose(Comparison condition, Expr then, Expr otherwise)
    {
        int test = Add(new(Operation.Subtract, Place(condition.Left), Place(condition.Right)));
        return Add(new(Operation.Choose, Place(then), Place(otherwise), test, Condition: condition));
    }

    private int Remainder(int value, int period) =>
        Add(new(Operation.Subtract, value, Add(new(Operation.Multiply, period, Add(new(Operation.Periods, value, period))))));

    private int Add(Step step)
    {
        _steps.Add(step);
        return _steps.Count - 1;
    }

    /// <summary>An operation on earlier steps. Step 0 is a leaf, so an operand left at 0 does no harm.</summary>
    private sealed record Step(
        Operation Operation, int First = 0, int Second = 0, int Test = 0, double Number = 0, Comparison? Condition = null,
        FunctionKind Function = default);
}
