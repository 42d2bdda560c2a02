using System.Numerics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// Where transforms are singular. A method that samples only below a pole's frequency, or left of a pole, settles smoothly on a wrong
/// value, so this is found first. Every divisor and every argument of a root or logarithm is followed round a large half-disc: by the
/// argument principle it has no zero inside if its angle comes back, and it changes fast where a zero lies near the line.
/// </summary>
internal sealed class Singularities
{
    /// <summary>The most that a logarithm may bend over one step of the path.</summary>
    private const double Bend = 0.05;

    private readonly InversionWork _work;
    private readonly Dictionary<Expr, bool> _isBranch = [];
    private readonly HashSet<Expr> _visited = [];
    private readonly List<(double Frequency, double Rate)> _rates = [];

    // Where earlier paths had to take short steps. A zero of an outer part can hide beside its pole, so later paths stop there too.
    private readonly SortedSet<double> _stops = [];
    private readonly List<Expr> _exponents = [];
    private List<List<(double Frequency, double Rate)>>? _turning;

    public Singularities(List<Expr> transforms, double time, InversionWork work)
    {
        _work = work;
        transforms.ForEach(Visit);
        Abscissa = 1 / time;
        AreOnRealAxis = true;
        foreach ((Expr critical, bool branches) in _isBranch)
        {
            FormulaGraph graph = work.Compile(critical);
            AreOnRealAxis &= Degree(critical, work) == 1 && work.EvaluateFar(graph, 0).Axis == Axis.Real;
            Abscissa = ClearLine(graph, branches, time);
        }
    }

    /// <summary>A real part to the right of every singularity, by no more than a few times 1/t.</summary>
    public double Abscissa { get; }

    /// <summary>Whether every pole and cut is sure to lie on the real axis.</summary>
    public bool AreOnRealAxis { get; }

    /// <summary>A bound on the degree of a polynomial in the variable; infinite for anything else.</summary>
    public static double Degree(Expr formula, InversionWork work) => formula switch
    {
        _ when !work.Varies(formula) => 0,
        Symbol => 1,
        Sum(var terms) when formula.Size < 10_000 => terms.Max(term => Degree(term, work)),
        Product(var factors) => factors.Sum(factor => Degree(factor, work)),
        _ => double.PositiveInfinity,
    };

    /// <summary>The highest frequency at which a singularity may lie within <paramref name="distance"/> of the abscissa.</summary>
    public double Frequency(double distance) =>
        _rates.Where(step => step.Rate * distance >= 1).Select(step => step.Frequency).Append(0).Max();

    /// <summary>
    /// The highest frequency at which an exponential exp(h) turns about as fast as exp(st) does. Such a saddle point adds to the inverse
    /// as a pole would: it is where the oscillation of exp(−1/s)/s comes from.
    /// </summary>
    public double SaddleFrequency(double time)
    {
        _turning ??= _exponents.ConvertAll(Turning);
        return _turning
            .SelectMany(steps => steps.Zip(steps.Skip(1)))
            .Where(pair => Math.Max(pair.First.Rate, pair.Second.Rate) > 0.8 * time)
            .Where(pair => Math.Min(pair.First.Rate, pair.Second.Rate) < 1.25 * time)
            .Select(pair => pair.Second.Frequency).Append(0).Max();
    }

    /// <summary>|h′| up the line, wherever exp(h) is not negligible.</summary>
    private List<(double Frequency, double Rate)> Turning(Expr exponent)
    {
        FormulaGraph graph = _work.Compile(exponent);
        List<(double, double)> steps = [];
        for (double frequency = Abscissa / 50_000; Math.Log2(frequency) < _work.FarLog2; frequency *= 1.3)
        {
            Ball s = Ball.Exactly(BigComplex.From(new Complex(Abscissa, frequency), 128 + _work.FarLog2)), nudge = Abscissa / 1024;
            Ball value = _work.Evaluate(graph, s), slope = (_work.Evaluate(graph, s + nudge) - value) / nudge;
            if (value.Middle.Real.ToDouble() > -1500)
            {
                steps.Add((frequency, slope.Size.ToDouble()));
            }
        }

        return steps;
    }

    private void Visit(Expr formula)
    {
        if (!_work.Varies(formula) || !_visited.Add(formula))
        {
            return;
        }

        // Inner parts come first, as the count of an outer part's zeros holds only where they are analytic.
        foreach (Expr operand in formula.Operands)
        {
            Visit(operand);
        }

        if (formula is FunctionCall { Kind: FunctionKind.Ln } or Power { Exponent: not Number { Value.IsInteger: true } })
        {
            _isBranch[formula.Operands[0]] = true;
        }
        else if (formula is FunctionCall(FunctionKind.Exp, [var exponent]))
        {
            _exponents.Add(exponent);
        }
        else if (formula is Power { IsDivisor: true } divisor && SplitGrowth(divisor.Base).Bounded is var rest && _work.Varies(rest))
        {
            _isBranch.TryAdd(rest, false);
        }
    }

    /// <summary>The formula as exp(exponent)·bounded, where the second has the same zeros but does not spin along the path.</summary>
    private (Expr Exponent, Expr Bounded) SplitGrowth(Expr formula)
    {
        switch (formula)
        {
            case FunctionCall(FunctionKind.Exp, [var exponent]) when _work.Varies(exponent):
                return (exponent, 1);
            case Power(var value, Number({ IsInteger: true } power)) when formula.Size < 10_000:
                (Expr inner, Expr rest) = SplitGrowth(value);
                return (inner * power, Expr.Pow(rest, power));
            case Product(var factors):
                var split = factors.Select(SplitGrowth).ToList();
                return (Expr.Add(split.Select(x => x.Exponent)), Expr.Multiply(split.Select(x => x.Bounded)));
            case Sum(var terms) when terms.Select(SplitGrowth).ToList() is var parts && parts.Exists(x => x.Exponent != Expr.Zero):
                Expr lead = parts.MaxBy(x => Far(x.Exponent).Real).Exponent;
                if (parts.Exists(x => Far(x.Exponent - lead) is { Real: > -1, Magnitude: > 1000 }))
                {
                    throw new NotComputableException(
                        "The formula is not a Laplace transform: it has poles without end along the real axis.");
                }

                return (lead, Expr.Add(parts.Select(x => x.Exponent == lead ? x.Bounded : x.Bounded * Expr.Exp(x.Exponent - lead))));
            default:
                return (0, formula);
        }
    }

    private Complex Far(Expr formula) => _work.EvaluateFar(_work.Compile(formula), _work.FarLog2).Middle.ToComplex();

    /// <summary>The least line, from the present abscissa on and to within 2/t, that has none of the zeros or cuts to its right.</summary>
    private double ClearLine(FormulaGraph graph, bool branches, double time)
    {
        double low = Abscissa, high = Abscissa;
        List<(double, double)>? found;
        while ((found = Follow(graph, branches, high, time)) is null)
        {
            (low, high) = (high, 8 * high);
            if (high * time > 40_000)
            {
                throw new NotComputableException(
                    "The formula has a pole or branch cut too far into the right half-plane: either it is no Laplace transform as written "
                    + "(try a root of each factor in place of a root of their product), or its inverse is past the limit of doubles.");
            }
        }

        while ((high - low) * time > 2)
        {
            double middle = (low + high) / 2;
            List<(double, double)>? closer = Follow(graph, branches, middle, time);
            (low, high, found) = closer is null ? (middle, high, found) : (low, middle, closer);
        }

        _rates.AddRange(found);
        return high;
    }

    /// <summary>
    /// Goes up the line and back round the arc. Gives how fast the logarithm changes along the line, or null if a zero or cut is inside.
    /// </summary>
    private List<(double Frequency, double Rate)>? Follow(FormulaGraph graph, bool branches, double abscissa, double time)
    {
        // The path's parameter p runs over the line as asinh(ω·t), and then over the arc as its angle.
        double reach = Math.Min(700, (_work.FarLog2 * Math.Log(2)) + Math.Max(0, Math.Log(time)));
        double radius = Math.Sinh(reach) / time, angle = 0;

        // The arc is so large that an angle one ulp past its end would lie far left of the line, and across any cut there.
        Complex Point(double p) => p <= reach
            ? new(abscissa, Math.Sinh(p) / time)
            : abscissa + Complex.FromPolarCoordinates(radius, (Math.PI / 2) - Math.Min(p - reach, Math.PI));

        List<(double, double)> steps = [];
        double place = -reach, width = 0.5;
        Complex here = Logarithm(graph, Point(place));
        while (place < reach + Math.PI)
        {
            double end = Math.Min(place + width, place < reach ? reach : reach + Math.PI);
            end = end - place > 2e-13 ? _stops.GetViewBetween(place + 1e-13, end).FirstOrDefault(end) : end;
            Complex middle = Logarithm(graph, Point((place + end) / 2)), there = Logarithm(graph, Point(end));
            Complex first = Change(here, middle), second = Change(middle, there);
            if (!((second - first).Magnitude < Bend && Math.Abs(first.Imaginary) < 0.5))
            {
                width = (end - place) / 2;
                if (width > 1e-13 * Math.Max(1, Math.Abs(place)))
                {
                    continue;
                }

                // Either a zero lies on the path, or it lies so high up that doubles cannot tell it from one that does.
                bool isTooHigh = place < reach && Math.Abs(place) > 25 && Complex.IsFinite(first + second) && !branches;
                return isTooHigh ? throw InversionWork.TooMuch() : null;
            }

            if (branches && (Math.Abs(middle.Imaginary - here.Imaginary) > 3 || Math.Abs(there.Imaginary - middle.Imaginary) > 3))
            {
                return null;
            }

            if (end <= reach)
            {
                (double from, double to) = (Point(place).Imaginary, Point(end).Imaginary);
                _stops.UnionWith(width < 0.05 && (second - first).Magnitude > Bend / 4 ? [end] : []);
                steps.Add((Math.Max(-from, to), (first + second).Magnitude / (to - from)));
            }

            angle += first.Imaginary + second.Imaginary;
            (place, here, width) = (end, there, Math.Min(1, (second - first).Magnitude < Bend / 4 ? 2 * width : width));
        }

        return Math.Abs(angle) < Math.PI ? steps : null;
    }

    private static Complex Change(Complex from, Complex to) =>
        new(to.Real - from.Real, Math.IEEERemainder(to.Imaginary - from.Imaginary, 2 * Math.PI));

    /// <summary>The principal logarithm, to a few digits, with as many bits as that takes; NaN at a zero.</summary>
    private Complex Logarithm(FormulaGraph graph, Complex s)
    {
        for (int precision = 96 + (int)Math.Abs(Math.Log2(s.Magnitude)); precision < 8000; precision *= 3)
        {
            Ball value = _work.Evaluate(graph, Ball.Exactly(BigComplex.From(s, precision)));
            if (value.Radius.Log2 < value.Size.Log2 - 20)
            {
                Complex unit = value.Middle.Scale(-(long)value.Size.Log2).ToComplex();
                double angle = Math.Abs(unit.Phase) * (value.Middle.Imaginary.Sign < 0 ? -1 : 1);
                return new Complex(value.Size.Log2 * Math.Log(2), angle);
            }
        }

        return Complex.NaN;
    }
}
