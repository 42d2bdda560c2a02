namespace PsSymbolic.Symbolic;

/// <summary>Turns formulas into steps. Equal steps are one, and operands are grouped by stage so that steady parts stand alone.</summary>
internal sealed class GraphBuilder
{
    private const int DegreeLimit = 100;
    private const int NestedRootLimit = DegreeLimit * DegreeLimit;

    private Dictionary<Expr, int> _built = [];
    private Dictionary<Expr, int> _symbols = [];
    private long _visits;
    private int _enclosingRoots = 1;

    public GraphBuilder(Signature signature)
    {
        List = new StepList(signature);
        for (int i = 0; i < signature.Inputs.Length; i++)
        {
            if (!_symbols.TryAdd(signature.Inputs[i], i))
            {
                throw new InvalidInputException($"The symbol '{signature.Inputs[i]}' is listed twice among the inputs.");
            }
        }
    }

    public StepList List { get; }

    /// <summary>From here on, <paramref name="symbol"/> stands for the step at <paramref name="place"/>.</summary>
    public void Define(Symbol symbol, int place) => _symbols[symbol] = place;

    /// <summary>The step that holds the value of <paramref name="formula"/>.</summary>
    public int Add(Expr formula)
    {
        if (_built.TryGetValue(formula, out int place))
        {
            return place;
        }

        if (++_visits > StepList.Limit)
        {
            throw StepList.TooLarge();
        }

        return _built[formula] = formula switch
        {
            Number number => List.Number(number),
            Symbol => _symbols.TryGetValue(formula, out place)
                ? place
                : throw new InvalidInputException($"The formula has the symbol '{formula}', which is given no value."),
            Constant(var kind) => List.Emit(new Step(kind == ConstantKind.Pi ? Operation.Pi : Operation.Infinity)),
            Sum => AddSum(formula),
            Product or Power { IsDivisor: true } => AddProduct(formula),
            Power(var value, var exponent) => AddPower(value, exponent),
            FunctionCall call => Emit(OperationOf(call.Kind), Add(call.Arguments[0]), Add(call.Arguments[^1])),
            Conditional choice => AddConditional(choice),
            _ => AddRootSum((RootSum)formula),
        };
    }

    private static Operation OperationOf(FunctionKind kind) => kind switch
    {
        FunctionKind.Exp => Operation.Exp,
        FunctionKind.Ln => Operation.Ln,
        FunctionKind.Abs => Operation.Abs,
        FunctionKind.Sin => Operation.Sin,
        FunctionKind.Cos => Operation.Cos,
        FunctionKind.Tan => Operation.Tan,
        FunctionKind.Atan => Operation.Atan,
        FunctionKind.Sinh => Operation.Sinh,
        FunctionKind.Cosh => Operation.Cosh,
        FunctionKind.Min => Operation.Min,
        FunctionKind.Max => Operation.Max,
        _ => Operation.Mod,
    };

    private int AddSum(Expr sum)
    {
        List<int> added = [], subtracted = [];
        foreach (Expr term in sum.Operands)
        {
            bool isNegative = term is Number { Value.Sign: < 0 } or Product([Number { Value.Sign: < 0 }, ..]);
            (isNegative ? subtracted : added).Add(Add(isNegative ? -term : term));
        }

        (int total, bool isInverse) = Combine(added, subtracted, Operation.Add, Operation.Subtract);
        return isInverse ? Emit(Operation.Negate, total, total) : total;
    }

    private int AddProduct(Expr product)
    {
        List<int> above = [], below = [];
        bool isNegative = false;
        foreach (Expr factor in product is Product ? product.Operands : [product])
        {
            if (factor is Power { IsDivisor: true } divisor)
            {
                below.Add(Add(Expr.Pow(divisor.Base, -divisor.Exponent)));
            }
            else if (factor == Expr.MinusOne)
            {
                isNegative = true;
            }
            else if (factor is Number(var value) && value.Numerator.IsOne)
            {
                below.Add(Add(value.Reciprocal()));
            }
            else
            {
                above.Add(Add(factor));
            }
        }

        if (isNegative)
        {
            // The sign goes on the steadiest factor, where it costs least.
            List<int> side = above.Count > 0 ? above : below;
            side.Sort(ByStage);
            side[0] = Emit(Operation.Negate, side[0], side[0]);
        }

        (int total, bool isInverse) = Combine(above, below, Operation.Multiply, Operation.Divide);
        return isInverse ? Emit(Operation.Divide, Add(Expr.One), total) : total;
    }

    /// <summary>Joins the direct operands and takes off the inverse ones, by stage. With no direct one, the result is inverse.</summary>
    private (int Total, bool IsInverse) Combine(List<int> direct, List<int> inverse, Operation join, Operation takeOff)
    {
        direct.Sort(ByStage);
        inverse.Sort(ByStage);
        int top = -1, bottom = -1, i = 0, j = 0;
        for (int stage = 0; stage <= (int)Stage.Varying; stage++)
        {
            for (; i < direct.Count && (int)List.StageOf(direct[i]) == stage; i++)
            {
                top = top < 0 ? direct[i] : Emit(join, top, direct[i]);
            }

            for (; j < inverse.Count && (int)List.StageOf(inverse[j]) == stage; j++)
            {
                bottom = bottom < 0 ? inverse[j] : Emit(join, bottom, inverse[j]);
            }

            if (top >= 0 && bottom >= 0)
            {
                (top, bottom) = (Emit(takeOff, top, bottom), -1);
            }
        }

        return top >= 0 ? (top, false) : (bottom, true);
    }

    private int ByStage(int left, int right) =>
        (int)List.StageOf(left) - (int)List.StageOf(right) is not 0 and int order ? order : left - right;

    private int AddPower(Expr value, Expr exponent)
    {
        if (exponent is not Number(var power) || power.Denominator > 2)
        {
            return Emit(Operation.Pow, Add(value), Add(exponent));
        }

        int place = Add(value);
        return Raise(power.IsInteger ? place : Emit(Operation.Sqrt, place, place), (int)power.Numerator);
    }

    private int Raise(int place, int exponent)
    {
        if (exponent == 1)
        {
            return place;
        }

        int half = Raise(place, exponent / 2), square = Emit(Operation.Multiply, half, half);
        return exponent % 2 == 0 ? square : Emit(Operation.Multiply, square, place);
    }

    private int AddConditional(Conditional choice)
    {
        int left = Add(choice.Condition.Left), right = Add(choice.Condition.Right);
        int condition = choice.Condition.Relation switch
        {
            Relation.Less => Emit(Operation.Less, left, right),
            Relation.LessOrEqual => Emit(Operation.LessOrEqual, left, right),
            Relation.Greater => Emit(Operation.Less, right, left),
            Relation.GreaterOrEqual => Emit(Operation.LessOrEqual, right, left),
            _ => Emit(Operation.Equal, left, right),
        };
        int then = Add(choice.Then), otherwise = Add(choice.Otherwise);
        return List.Emit(choice.Condition.Relation == Relation.NotEqual
            ? new Step(Operation.Select, otherwise, then, condition)
            : new Step(Operation.Select, then, otherwise, condition));
    }

    /// <summary>Adds a step for each root, and the term once for each.</summary>
    private int AddRootSum(RootSum sum)
    {
        int[] polynomial = Array.ConvertAll(RootPolynomial.Coefficients(sum, DegreeLimit), Add);
        int outerRoots = _enclosingRoots;
        _enclosingRoots *= Math.Max(polynomial.Length - 1, 1);
        if (_enclosingRoots > NestedRootLimit)
        {
            throw new LimitExceededException($"The nested rootsums are past the limit of {NestedRootLimit} terms.");
        }

        int[] roots = new int[polynomial.Length - 1];
        for (int k = 0; k < roots.Length; k++)
        {
            roots[k] = List.Root(polynomial, k);
        }

        (Dictionary<Expr, int> outerBuilt, Dictionary<Expr, int> outerSymbols) = (_built, _symbols);
        int total = -1;
        foreach (int root in roots)
        {
            (_built, _symbols) = ([], new(outerSymbols) { [sum.Root] = root });
            total = total < 0 ? Add(sum.Term) : Emit(Operation.Add, total, Add(sum.Term));
        }

        (_built, _symbols, _enclosingRoots) = (outerBuilt, outerSymbols, outerRoots);
        return total < 0 ? Add(Expr.Zero) : total;
    }

    private int Emit(Operation operation, int left, int right) => List.Emit(operation, left, right);
}
