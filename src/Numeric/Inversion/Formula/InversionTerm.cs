using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// The inverse of a transform with no delay at one time, refined step by step. Each step has half as many digits again, with other
/// nodes, so its distance from the step before is far more than its own error.
/// </summary>
internal sealed class InversionTerm(Expr transform, Rational time, Singularities singularities, InversionWork work)
{
    /// <summary>The error is 4 times that distance, which covers it even if a step has lowered it by only a fifth.</summary>
    private const int MarginBits = 2;

    private readonly FormulaGraph _graph = work.Compile(transform);
    private Dictionary<string, Ball> _before = [];
    private int _steps;

    /// <summary>The best value so far, and its error.</summary>
    public Ball Value { get; private set; } = Ball.Unknown;

    public string Method { get; private set; } = "";

    public void Refine(int digits)
    {
        // Talbot's contour is the cheapest, where it is sure to enclose every singularity. If it is slow to settle, the line joins in.
        Dictionary<string, Ball> results = [];
        bool isStalled = ++_steps > 2 && !Value.IsClearOfZero;
        if (singularities.AreOnRealAxis)
        {
            results["Talbot"] = Contours.Talbot(Transform, time, singularities.Abscissa, digits);
        }

        if (!singularities.AreOnRealAxis || isStalled || _before.Count > 1)
        {
            // A singularity further than this from the line adds less than the method's own error.
            double t = time.ToDouble();
            double cycles = Math.Max(singularities.Frequency(4.5 * digits / t), singularities.SaddleFrequency(t)) * t / Math.PI;
            work.Expect(3 * cycles * (_graph.Steps.Length + 5));
            results["Euler"] = Contours.Euler(Transform, time, singularities.Abscissa, digits, (int)(1.05 * cycles));
        }

        Value = Ball.Unknown;
        foreach ((string method, Ball result) in results)
        {
            Ball change = result - _before.GetValueOrDefault(method, Ball.Unknown);
            Magnitude error = (change.Size + change.Radius).Scale(MarginBits);
            (Value, Method) = error.Log2 <= Value.Radius.Log2 ? (new Ball(result.Middle, error, Axis.Real), method) : (Value, Method);
        }

        _before = results;
    }

    private Ball Transform(Ball s) => work.Evaluate(_graph, s);
}
