using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A formula as the table that exported source runs in more digits where doubles fail. Each step is four numbers, an instruction and
/// its operands, and fills the next register. The first registers hold the inputs, a complex one as two, and the last the result.
/// </summary>
internal sealed class PreciseTable
{
    private const int DigitBits = 30;

    private readonly Dictionary<(Instruction, int, int, int), int> _places = [];
    private readonly List<int> _table = [];
    private readonly int _inputCount;

    private PreciseTable(int inputCount) => _inputCount = inputCount;

    /// <summary>The files in Support know these by their numbers.</summary>
    private enum Instruction
    {
        /// <summary>The number a + ib.</summary>
        Whole,
        Add,
        Multiply,
        Inverse,
        Exp,
        Ln,
        Pow,
        Conjugate,

        /// <summary>b where a is positive, and c elsewhere.</summary>
        Pick,

        /// <summary>The nearest whole number.</summary>
        Round,

        /// <summary>Root c of the polynomial of degree b whose coefficients start at register a.</summary>
        Root,
    }

    private int I => Emit(Instruction.Whole, 0, 1);

    public static int[] Of(FormulaGraph graph)
    {
        var writer = new PreciseTable(graph.InputCount + graph.Signature.ComplexInputs.Length);
        int[] registers = new int[graph.Steps.Length];
        for (int i = 0, input = 0; i < registers.Length; i++)
        {
            Step step = graph.Steps[i];
            registers[i] = step.Operation switch
            {
                Operation.Input when graph.Kinds[i] == ValueKind.Complex => writer.Add(input++, writer.Multiply(writer.I, input++)),
                Operation.Input => input++,
                Operation.Number => writer.Fraction(graph.Numbers[step.Left].Value),
                Operation.Pi => writer.Divide(writer.Emit(Instruction.Ln, writer.Whole(-1)), writer.I),
                Operation.Infinity => writer.Emit(Instruction.Inverse, writer.Whole(0)),
                Operation.Root => step.Right > 0 ? registers[i - 1] + 1 : writer.Roots([.. graph.Sources(step).Select(k => registers[k])]),
                Operation.Select => writer.Select(
                    graph.Steps[step.Condition].Operation, registers[step.Condition], registers[step.Left], registers[step.Right]),
                _ => writer.Apply(step.Operation, registers[step.Left], registers[step.Right]),
            };
        }

        writer.Copy(registers[graph.Outputs[0]]);
        return [.. writer._table];
    }

    /// <summary>A comparison's register holds its left side less its right.</summary>
    private int Apply(Operation operation, int a, int b) => operation switch
    {
        Operation.Add => Add(a, b),
        Operation.Multiply => Multiply(a, b),
        Operation.Divide => Divide(a, b),
        Operation.Negate => Negate(a),
        Operation.Exp => Emit(Instruction.Exp, a),
        Operation.Ln => Emit(Instruction.Ln, a),
        Operation.Pow => Emit(Instruction.Pow, a, b),
        Operation.Sqrt => Emit(Instruction.Pow, a, Fraction(new Rational(1, 2))),
        Operation.Abs => Apply(Operation.Sqrt, Multiply(a, Emit(Instruction.Conjugate, a)), a),
        Operation.Sinh => Divide(Subtract(Emit(Instruction.Exp, a), Emit(Instruction.Exp, Negate(a))), Whole(2)),
        Operation.Cosh => Divide(Add(Emit(Instruction.Exp, a), Emit(Instruction.Exp, Negate(a))), Whole(2)),
        Operation.Sin => Divide(Apply(Operation.Sinh, Multiply(I, a), a), I),
        Operation.Cos => Apply(Operation.Cosh, Multiply(I, a), a),
        Operation.Tan => Divide(Apply(Operation.Sin, a, a), Apply(Operation.Cos, a, a)),
        Operation.Atan => Divide(
            Subtract(Emit(Instruction.Ln, Add(Whole(1), Multiply(I, a))), Emit(Instruction.Ln, Subtract(Whole(1), Multiply(I, a)))),
            Emit(Instruction.Whole, 0, 2)),
        Operation.Min => Emit(Instruction.Pick, Subtract(a, b), b, a),
        Operation.Max => Emit(Instruction.Pick, Subtract(a, b), a, b),
        Operation.Mod => Mod(a, b),
        _ => Subtract(a, b),
    };

    private int Select(Operation comparison, int gap, int then, int otherwise) => comparison switch
    {
        Operation.Less => Emit(Instruction.Pick, Negate(gap), then, otherwise),
        Operation.LessOrEqual => Emit(Instruction.Pick, gap, otherwise, then),
        _ => Emit(Instruction.Pick, gap, otherwise, Emit(Instruction.Pick, Negate(gap), otherwise, then)),
    };

    private int Mod(int value, int period)
    {
        int rest = Subtract(value, Multiply(period, Emit(Instruction.Round, Divide(value, period))));
        return Emit(Instruction.Pick, Negate(Divide(rest, period)), Add(rest, period), rest);
    }

    private int Roots(int[] coefficients)
    {
        int zero = Whole(0), first = _inputCount + (_table.Count / 4);
        Array.ForEach(coefficients, coefficient => Append(Instruction.Add, coefficient, zero, 0));
        for (int k = 0; k < coefficients.Length - 1; k++)
        {
            Append(Instruction.Root, first, coefficients.Length - 1, k);
        }

        return first + coefficients.Length;
    }

    private int Fraction(Rational value) =>
        value.IsInteger ? Whole(value.Numerator) : Divide(Whole(value.Numerator), Whole(value.Denominator));

    private int Whole(BigInteger value) => BigInteger.Abs(value) <= 1 << DigitBits
        ? Emit(Instruction.Whole, (int)value, 0)
        : Add(Multiply(Whole(value >> DigitBits), Whole(1 << DigitBits)), Whole(value & ((1 << DigitBits) - 1)));

    private void Copy(int a) => Append(Instruction.Add, a, Whole(0), 0);

    private int Add(int a, int b) => Emit(Instruction.Add, a, b);

    private int Multiply(int a, int b) => Emit(Instruction.Multiply, a, b);

    private int Negate(int a) => Multiply(Whole(-1), a);

    private int Subtract(int a, int b) => Add(a, Negate(b));

    private int Divide(int a, int b) => Multiply(a, Emit(Instruction.Inverse, b));

    private int Emit(Instruction instruction, int a) => Emit(instruction, a, a);

    private int Emit(Instruction instruction, int a, int b, int c = 0) =>
        _places.TryGetValue((instruction, a, b, c), out int place) ? place : _places[(instruction, a, b, c)] = Append(instruction, a, b, c);

    private int Append(Instruction instruction, int a, int b, int c)
    {
        _table.AddRange([(int)instruction, a, b, c]);
        return _inputCount + (_table.Count / 4) - 1;
    }
}
