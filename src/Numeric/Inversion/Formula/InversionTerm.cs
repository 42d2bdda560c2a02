using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// The inverse of a transform with no delay at one time, refined step by step. Each step has half as many digits again, with other
/// nodes, so its distance from the step before is far more than its own error.
/// </summary>
internal sealed class InversionTerm
{
    private readonly FormulaGraph graph;
    private readonly Rational time;
    private readonly Singularities singularities;
    private readonly InversionWork work;
    private Dictionary<string, Ball> before = [];
    private int steps;

    public InversionTerm(Expr transform, Rational time, Singularities singularities, InversionWork work)
    {
        (graph, this.time, this.singularities, this.work) = (work.Compile(transform), time, singularities, work);
    }

    /// <summary>The best value so far, and its doubt.</summary>
    public Ball Value { get; private set; } = Ball.Unknown;

    public string Method { get; private set; } = "";

    public void Refine(int digits)
    {
        // Talbot's contour is the cheapest, where it is sure to enclose every singularity. If it is slow to settle, the line joins in.
        Dictionary<string, Ball> results = [];
        bool isStalled = ++steps > 2 && !Value.IsClearOfZero;
        if (singularities.AreOnRealAxis)
        {
            results["Talbot"] = Contours.Talbot(Transform, time, singularities.Abscissa, digits);
        }

        if (!singularities.AreOnRealAxis || isStalled || before.Count > 1)
        {
            // A singularity further than this from the line adds less than the method's own error.
            double t = time.ToDouble();
            double cycles = Math.Max(singularities.Frequency(4.5 * digits / t), singularities.SaddleFrequency(t)) * t / Math.PI;
            work.Expect(3 * cycles * (graph.Steps.Length + 5));
            Ball[] terms = Contours.Line(Transform, time, singularities.Abscissa, digits, (int)(1.05 * cycles));
            results["Euler"] = Contours.Euler(terms, digits);
            if (steps > 2)
            {
                work.Spend(2.0 * digits * digits, terms[0].Middle.Precision);
                results["de Hoog"] = Contours.DeHoog(terms, digits);
            }
        }

        Value = Ball.Unknown;
        foreach ((string method, Ball result) in results)
        {
            Ball change = result - before.GetValueOrDefault(method, Ball.Unknown);
            Magnitude doubt = (change.Size + change.Radius).Scale(2);
            (Value, Method) = doubt.Log2 <= Value.Radius.Log2 ? (new Ball(result.Middle, doubt, Axis.Real), method) : (Value, Method);
        }

        before = results;
    }

    private Ball Transform(Ball s) => work.Evaluate(graph, s);
}
