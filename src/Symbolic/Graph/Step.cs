namespace PsSymbolic.Symbolic;

/// <summary>What a step of a graph does. The order matters: no operand, then one, two and three.</summary>
internal enum Operation : byte
{
    /// <summary>The input numbered Left.</summary>
    Input,

    /// <summary>The graph's number numbered Left.</summary>
    Number,
    Pi,
    Infinity,

    /// <summary>The graph's literal numbered Left: a double in an error bound.</summary>
    Literal,

    /// <summary>Root number Right of the graph's polynomial numbered Left. A polynomial's roots are consecutive steps.</summary>
    Root,

    Negate,
    Sqrt,
    Exp,
    Ln,
    Abs,
    Sin,
    Cos,
    Tan,
    Atan,
    Sinh,
    Cosh,

    /// <summary>|Re| + |Im| as a plain double, for error bounds.</summary>
    Size,
    RealPart,
    ImaginaryPart,

    Add,
    Subtract,
    Multiply,
    Divide,
    Pow,
    Min,
    Max,
    Mod,

    /// <summary>The lesser of two sizes, by the fastest means: if one is NaN, it may be either.</summary>
    Least,

    /// <summary>The <see cref="ExpRemainder"/> at the real Left, of the order Right.</summary>
    Remainder,

    /// <summary>1 if Left &lt; Right, else 0. The next two are alike.</summary>
    Less,
    LessOrEqual,
    Equal,

    /// <summary>1 if both are 1, else 0. The next is alike.</summary>
    And,
    Or,

    /// <summary>Left where Condition is 1, Right where it is 0.</summary>
    Select,

    /// <summary>Left·Right + Condition. This and the next two occur only in a <see cref="Schedule"/>.</summary>
    MultiplyAdd,

    /// <summary>Left·Right − Condition.</summary>
    MultiplySubtract,

    /// <summary>Condition − Left·Right.</summary>
    SubtractProduct,
}

/// <summary>What a step's value is. An operation takes the latest kind among its operands.</summary>
internal enum ValueKind : byte
{
    /// <summary>A condition or a part of an error bound, which is a double at any precision.</summary>
    Plain,
    Real,
    Complex,
}

/// <summary>How often a step's value changes.</summary>
internal enum Stage : byte
{
    Constant,
    Parameter,
    Varying,
}

/// <summary>One operation on the values of earlier steps, which are named by their places. A lone operand is both Left and Right.</summary>
internal sealed record Step(Operation Operation, int Left = 0, int Right = 0, int Condition = 0)
{
    public int Arity => Operation switch
    {
        < Operation.Negate => 0,
        < Operation.Add => 1,
        < Operation.Select => 2,
        _ => 3,
    };

    public bool IsCondition => Operation is >= Operation.Less and <= Operation.Or;

    public int[] Operands => Arity switch { 0 => [], 1 => [Left], 2 => [Left, Right], _ => [Left, Right, Condition] };

    public bool Equals(Step? other) =>
        other is not null && Operation == other.Operation && Left == other.Left && Right == other.Right && Condition == other.Condition;

    public override int GetHashCode() => (((((Left * 8191) + Right) * 131071) + Condition) * 31) + (int)Operation;
}
