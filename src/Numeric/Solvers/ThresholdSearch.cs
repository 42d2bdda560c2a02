namespace PsSymbolic.Numeric;

/// <summary>
/// Finds the slack at which a positive quantity, which falls as the slack grows, comes down to a level: a quantile, a capacity or an
/// arrival rate. The error spans a bracket whose ends miss and meet the level by more than their own errors, so it holds at jumps
/// and on flat stretches too. Where the quantity is smooth, it is the quantity's error over its slope, times <see cref="Clearance"/>.
/// </summary>
/// <param name="quantityAt">The quantity, as a function of the answer.</param>
/// <param name="answerAt">The answer at a slack from 0 to infinity. It is monotone, either way.</param>
/// <param name="level">What the quantity must not exceed.</param>
internal sealed class ThresholdSearch(Func<double, Estimate> quantityAt, Func<double, double> answerAt, double level)
{
    /// <summary>How many of its own errors from the level an end is aimed: 1, and room for the misses of the root and the slope.</summary>
    private const double Clearance = 1.25;

    /// <summary>The share of the quantity's error by which the root may be expected to miss, which that room must take.</summary>
    private const double RootMiss = 0.1;

    private const int MostSteps = 300;

    // The ends of the bracket by value, and of the wider one that allows for the errors.
    private double _low, _high = double.PositiveInfinity;
    private (double Slack, Basis Basis) _surelyMissed = (0, Basis.Proved), _surelyMet = (double.PositiveInfinity, Basis.Proved);

    // How fast the excess falls with the logarithm of the slack, and the relative error of that.
    private double _slope = 1, _slopeError = double.PositiveInfinity;
    private Probe _last;
    private int _evaluations, _jumpsTried;

    /// <summary>The relative width at which a bracket of answers is narrow enough.</summary>
    public double Precision { get; init; } = 2 * Estimate.Epsilon;

    /// <summary>A rising function of the quantity that falls about as the logarithm of the slack rises.</summary>
    public Func<double, double> Straightened { get; init; } = Math.Log;

    /// <summary>The slack at which the quantity jumps, between two others, if one is known.</summary>
    public Func<double, double, double?> JumpBetween { get; init; } = (_, _) => null;

    /// <summary>How far the quantity falls at the answer of such a jump, where that is known.</summary>
    public Func<double, Estimate>? JumpAt { get; init; }

    /// <summary>What to say if the level lies out of reach.</summary>
    public string Refusal { get; init; } = "The target is past the limit of the accuracy that this model reaches. Loosen it a little.";

    // The level may be met with no slack to speak of.
    private bool IsClosed => _low > 0 ? AreClose(_low, _high) : AreClose(_high / 2, 0);

    /// <summary>The answer, and the error of the quantity there.</summary>
    public (Estimate Answer, double QuantityError) Run(double guess, string method)
    {
        (double slack, double quantityError) = Find(guess);
        double answer = answerAt(slack);
        double error = Math.Max(Math.Abs(answerAt(_surelyMissed.Slack) - answer), Math.Abs(answerAt(_surelyMet.Slack) - answer));
        WorkLog.Add("search for a level", _evaluations, "evaluations");
        Basis basis = Estimate.Weaker(_surelyMissed.Basis, _surelyMet.Basis);
        return (new Estimate(answer, error + 4 * Estimate.Epsilon * answer, method) { Basis = basis }, quantityError);
    }

    private static double Middle(double slack, double other) => Math.Sqrt(slack) * Math.Sqrt(other);

    // The secant method on the excess. Whenever two steps have not halved the miss, a step that is sure to make headway follows.
    private (double Slack, double QuantityError) Find(double guess)
    {
        Evaluate(AwayFromZero(guess, double.PositiveInfinity));
        double missBefore = double.PositiveInfinity, least = Math.Abs(_last.Excess), stride = 3;
        for (int step = 0, setbacks = 0; step < MostSteps && !IsClosed; step++)
        {
            // A root that the slope foresees well enough is not evaluated. Where that has misled twice, the quantity is not smooth.
            (Probe probe, double root) = (_last, Math.Clamp(_last.Slack * Math.Exp(_last.Excess / _slope), _low, _high));
            bool isAtLevel = Math.Abs(probe.Quantity.Value - level) <= probe.Quantity.Error / 4;
            bool isForeseen = Math.Abs(probe.Excess) * _slopeError <= RootMiss * probe.Noise || AreClose(root, probe.Slack);
            if ((isAtLevel || (isForeseen && setbacks < 2)) && probe.Quantity.Error < level)
            {
                if (Enclose(root, probe.Noise))
                {
                    return (root, probe.Quantity.Error);
                }

                setbacks++;
                continue;
            }

            bool isStalled = !(root > _low && root < _high) || (step % 2 == 0 && least > missBefore / 2);
            missBefore = step % 2 == 0 ? least : missBefore;
            if (_low == 0 || double.IsInfinity(_high))
            {
                // Far out a model may be slow or refuse, so the steps that seek a bracket lengthen by degrees.
                double far = _low > 0 ? _low * stride : _high / stride;
                Evaluate(AwayFromZero(isStalled ? far : _low > 0 ? Math.Min(root, far) : Math.Max(root, far), _high / 2));
                stride *= _last.Slack == far ? 2 : 1;
            }
            else if (!isStalled || !TriesJump())
            {
                Evaluate(isStalled ? Middle(_low, _high) : root);
            }

            least = Math.Min(least, Math.Abs(_last.Excess));
        }

        (double found, double error) = (double.IsFinite(_high) ? _high : throw new NotComputableException(Refusal), _last.Quantity.Error);
        Enclose(found, _last.Noise);
        return (found, error);
    }

    private bool TriesJump()
    {
        // After the first few, only a jump in the middle half will do in place of a halving: a dense run would be walked one by one.
        double middle = Middle(_low, _high);
        double? between = _jumpsTried++ < 4 ? JumpBetween(_low, _high) : JumpBetween(Middle(_low, middle), Middle(middle, _high));
        if (between is not { } jump || !(jump > _low && jump < _high))
        {
            return false;
        }

        Evaluate(jump);
        if (JumpAt is null)
        {
            Evaluate(jump * (1 + (_high == jump ? -Precision : Precision) / 2));
        }
        else if (_high == jump)
        {
            Record(jump, _last.Quantity + JumpAt(answerAt(jump)));
        }

        return true;
    }

    /// <summary>Steps out from a root until both sides are sure, and says whether it lies between them.</summary>
    private bool Enclose(double root, double noise)
    {
        bool Holds() => _surelyMissed.Slack <= root && root <= _surelyMet.Slack;
        double first = Math.Clamp(Clearance * noise / _slope, Estimate.Epsilon, 0.1);
        while (AreClose(root * (1 + 2 * first), root) && first < 0.1)
        {
            first *= 2;
        }

        // Below, the slack 0 is a sure end that needs no evaluation. Above there is none.
        double Next(double reach) => reach * (reach == first ? 1.5 : 3);
        for (double reach = first; Holds() && root / (1 + reach) > _surelyMissed.Slack && reach < 1e3; reach = Next(reach))
        {
            Evaluate(AwayFromZero(root / (1 + reach), root));
        }

        for (double reach = first; Holds() && root * (1 + reach) < _surelyMet.Slack; reach = Next(reach))
        {
            bool isNear = Math.Abs(Math.Log10(answerAt(root * (1 + reach)) / answerAt(root))) < 6;
            Evaluate(isNear ? root * (1 + reach) : throw new NotComputableException(Refusal));
        }

        return Holds();
    }

    private void Evaluate(double slack)
    {
        _evaluations++;
        Estimate quantity = answerAt(slack) is > 1e-300 and < 1e300 and var answer ? quantityAt(answer) : new(double.NaN, 0, "");
        if (double.IsNaN(quantity.Value + quantity.Error))
        {
            throw new NotComputableException(Refusal);
        }

        Record(slack, quantity);
        double value = Math.Max(quantity.Value, Math.Max(quantity.Error, 1e-300) / 2), height = Straightened(value);
        Probe probe = new(slack, quantity, height - Straightened(level), Straightened(value + Margin(quantity)) - height);

        // A fall that the errors could explain says nothing of the slope. Its curvature counts about as the excess does.
        double fall = _last.Excess - probe.Excess, noise = _last.Noise + probe.Noise, slope = fall / Math.Log(slack / _last.Slack);
        (_slope, _slopeError) = _last.Slack > 0 && Math.Abs(fall) > 2 * noise && slope > 0 && double.IsFinite(slope)
            ? (slope, noise / Math.Abs(fall) + Math.Abs(_last.Excess))
            : (_slope, double.PositiveInfinity);
        _last = probe;
    }

    private void Record(double slack, Estimate quantity)
    {
        if (slack >= _low && slack <= _high)
        {
            (_low, _high) = quantity.Value > level ? (slack, _high) : (_low, slack);
        }

        bool isMissed = quantity.Value - Margin(quantity) > level, isMet = quantity.Value + Margin(quantity) <= level;
        _surelyMissed = isMissed && slack > _surelyMissed.Slack ? (slack, quantity.Basis) : _surelyMissed;
        _surelyMet = isMet && slack < _surelyMet.Slack ? (slack, quantity.Basis) : _surelyMet;
    }

    // The level is rounded too.
    private double Margin(Estimate quantity) => quantity.Error + Estimate.Epsilon * level;

    private bool AreClose(double slack, double other) =>
        Math.Abs(answerAt(slack) - answerAt(other)) <= Precision * Math.Min(answerAt(slack), answerAt(other));

    // At the slack 0 the quantity may not exist, as at a load of 1.
    private double AwayFromZero(double slack, double most)
    {
        while (AreClose(slack, 0) && slack < most)
        {
            slack = Math.Min(2 * Math.Max(slack, 1e-300), most);
        }

        return slack;
    }

    /// <summary>The quantity at a slack, how far it lies above the level once straightened, and the error of that.</summary>
    private readonly record struct Probe(double Slack, Estimate Quantity, double Excess, double Noise);
}
