using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>A name in a <see cref="Form"/>: for a value, or with an order for the <see cref="ExpRemainder"/> at that value.</summary>
internal sealed record Definition(Symbol Name, Expr Value, int RemainderOrder = 0);

/// <summary>The graph of a <see cref="Form"/>, with the steps of its values, of the conditions that it needs, and of its phase.</summary>
internal sealed record FormGraph(FormulaGraph Graph, int[] Values, int[] Needs, int? Phase)
{
    /// <summary>A graph whose one output is that all the needs hold, as they come out in plain doubles.</summary>
    public FormulaGraph Test()
    {
        var list = new StepList(Graph.Signature);
        int Copy(int step) => list.Copy(Graph, step, Copy);
        return list.ToGraph(
            [Needs.Select(Copy).DefaultIfEmpty(list.Literal(1)).Aggregate((all, need) => list.Emit(Operation.And, all, need))]);
    }
}

/// <summary>One way to write some formulas. All forms of them have the same values, but lose digits in different places.</summary>
/// <param name="Outputs">The formulas.</param>
/// <param name="Definitions">Their abbreviations, each of which may use those before it.</param>
/// <param name="Signature">Their inputs.</param>
internal sealed record Form(ImmutableArray<Expr> Outputs, ImmutableArray<Definition> Definitions, Signature Signature)
{
    /// <summary>The condition number is taken to be at least the modulus of <see cref="Phase"/> over this.</summary>
    public const double PhasePerCondition = 8;

    private const int MostPower = 64;

    /// <summary>The radii within which the truncated series of this form are right to a double's precision.</summary>
    public ImmutableArray<Comparison> Radii { get; init; } = [];

    /// <summary>The argument of an exponential or a wave that the formulas are as sensitive to as that function alone is.</summary>
    public Expr? Phase { get; init; }

    /// <summary>Every distinct part of the outputs and definitions, inner ones first. The inside of a root sum is left out.</summary>
    public List<Expr> Parts()
    {
        List<Expr> parts = [];
        HashSet<Expr> seen = [];
        void Visit(Expr part)
        {
            if (!part.Operands.IsEmpty && seen.Add(part))
            {
                foreach (Expr operand in part is RootSum ? [] : part.Operands)
                {
                    Visit(operand);
                }

                parts.Add(part);
            }
        }

        foreach (Expr formula in Definitions.Select(definition => definition.Value).Concat(Outputs))
        {
            Visit(formula);
        }

        return parts;
    }

    /// <summary>
    /// The formulas as they are given, but that a comparison with a number is with the double nearest to it, as in a program.
    /// </summary>
    public static Form Of(IEnumerable<Expr> outputs, IEnumerable<KeyValuePair<Symbol, Expr>> where, Signature signature)
    {
        Dictionary<Expr, Expr> done = [];
        static Expr Rounded(Expr side) =>
            side is Number(var value) && double.IsNormal(value.ToDouble()) ? Rational.Exactly(value.ToDouble()) : side;
        Expr Read(Expr part) => done.TryGetValue(part, out Expr? known) ? known : done[part] = part.Map(Read) switch
        {
            Conditional(var (left, relation, right), var then, var otherwise) =>
                Expr.If(new Comparison(Rounded(left), relation, Rounded(right)), then, otherwise),
            var other => other,
        };

        var form = new Form(
            [.. outputs.Select(output => Read(output.Unrestricted()))],
            [.. where.Select(pair => new Definition(pair.Key, Read(pair.Value.Unrestricted())))],
            signature);
        return form.Parts().Exists(part => part is RootSum) ? form.ThroughComplex() : form;
    }

    public Form ThroughComplex() => this with { Signature = Signature with { PassesThroughComplex = true } };

    /// <summary>A part in the inputs and remainders alone.</summary>
    public Expr Expand(Expr part) => Definitions.Reverse().Where(definition => definition.RemainderOrder == 0)
        .Aggregate(part, (formula, definition) => formula.Substitute(definition.Name, definition.Value));

    /// <summary>This form with an equal formula in place of a part, and the definitions that it brings.</summary>
    public Form Replace(Expr part, Expr image, params IEnumerable<Definition> added)
    {
        Form form = Replace(new Dictionary<Expr, Expr> { [part] = image });
        int firstUser = Definitions.Zip(form.Definitions).TakeWhile(pair => pair.First == pair.Second).Count();
        return form with { Definitions = form.Definitions.InsertRange(firstUser, added) };
    }

    /// <summary>A name that no definition has, and no user can write.</summary>
    public Symbol NewName(string stem, int skipped = 0) =>
        Symbol.Unchecked($"#{stem}{Definitions.Count(d => d.Name.Name[0] == '#') + skipped + 1}");

    /// <summary>The graph of this form, with the steps of <paramref name="conditions"/> among its needs.</summary>
    public FormGraph ToGraph(Domain domain, IEnumerable<Comparison> conditions)
    {
        var builder = new GraphBuilder(Signature);
        StepList list = builder.List;
        List<int> needs = [];
        int Real(int step) => list.KindOf(step) == ValueKind.Complex ? list.Emit(Operation.RealPart, step) : step;
        foreach (Symbol input in Signature.ComplexInputs.Where(input => domain.SignOf(input).IsWithin(Sign.Real)))
        {
            int place = Array.IndexOf(Signature.Inputs, input);
            needs.Add(list.Emit(Operation.Equal, list.Emit(Operation.ImaginaryPart, place), builder.Add(0)));
            builder.Define(input, Real(place));
        }

        Form form = WithPowersOfExponentials();
        foreach ((Symbol name, Expr value, int order) in form.Definitions)
        {
            int place = order == 0 ? builder.Add(value) : list.Emit(Operation.Remainder, builder.Add(value), builder.Add(order));
            builder.Define(name, place);
            list.Names.TryAdd(place, name);
        }

        int[] values = [.. form.Outputs.Select(builder.Add)];
        foreach ((Expr left, Relation relation, Expr right) in conditions.Concat(Radii))
        {
            (int a, int b) = (builder.Add(left), builder.Add(right));
            int Gap() => list.Emit(Operation.Abs, list.Emit(Operation.Subtract, a, b));
            needs.Add(relation switch
            {
                Relation.Less => list.Emit(Operation.Less, Real(a), Real(b)),
                Relation.LessOrEqual => list.Emit(Operation.LessOrEqual, Real(a), Real(b)),
                Relation.Greater => list.Emit(Operation.Less, Real(b), Real(a)),
                Relation.GreaterOrEqual => list.Emit(Operation.LessOrEqual, Real(b), Real(a)),
                Relation.Equal => list.Emit(Operation.Equal, Gap(), builder.Add(0)),
                _ => list.Emit(Operation.Less, builder.Add(0), Gap()),
            });
        }

        int? phase = form.Phase is null ? null : builder.Add(form.Phase);
        return new FormGraph(new FormulaGraph(list, values), values, [.. needs], phase);
    }

    private Form Replace(Dictionary<Expr, Expr> images) => this with
    {
        Outputs = [.. Outputs.Select(output => output.Replace(images))],
        Definitions = [.. Definitions.Select(definition => definition with { Value = definition.Value.Replace(images) })],
        Phase = Phase?.Replace(images),
    };

    /// <summary>Writes exp(2x) as exp(x)² where both occur, which is faster.</summary>
    private Form WithPowersOfExponentials()
    {
        Dictionary<Expr, Expr> images = [];
        static Rational Scale(Expr call) => call.Operands[0] is Product([Number(var scale), ..]) ? scale : 1;
        foreach (IGrouping<Expr, Expr> kin in Parts().Where(part => part is FunctionCall { Kind: FunctionKind.Exp })
            .GroupBy(call => call.Operands[0] / Scale(call).Abs()))
        {
            Expr least = kin.MinBy(call => Scale(call).Abs())!;
            foreach (Expr call in kin)
            {
                if (Scale(call) / Scale(least) is { IsInteger: true, IsOne: false } power && power <= MostPower)
                {
                    images[call] = Expr.Pow(least, power);
                }
            }
        }

        return images.Count == 0 ? this : Replace(images);
    }
}
