namespace PsSymbolic.Symbolic.Tests;

/// <summary>Points where plain doubles fail, with values that are known in closed form. Every back end must give them.</summary>
internal static class KnownValues
{
    /// <summary>A formula, its assumptions, the values of its symbols in alphabetical order, and its value.</summary>
    public static readonly (string Formula, string Assumed, double[] Point, double Value)[] All =
    [
        ("(1-cos(x))/x^2", "", [0], 0.5),
        ("(1-cos(x))/x^2", "", [1e-200], 0.5),
        ("(exp(-a*t)-exp(-b*t))/(b-a)", "", [2, 2, 3], 0.0074362565299990755),
        ("(1-exp(-s*d))/(s*d)", "", [3, 0], 1),
        ("(x^2-1)/(x-1)", "", [1], 2),
        ("(sin(x)-x)/x^2", "", [0], 0),
        ("x*ln(x)", "", [0], 0),
        ("(sqrt(1+x)-1)/ln(1+x)", "", [0], 0.5),
        ("exp(x)/(1+exp(x))", "", [1e4], 1),
        ("ln(1+exp(x))", "", [1e4], 1e4),
        ("sqrt(x^2+y^2)", "", [3e200, 4e200], 5e200),
        ("sqrt(x^2+y^2)", "", [3e-200, 4e-200], 5e-200),
        ("exp(-x)*x^3", "", [1e5], 0),
        ("exp(-x)", "", [double.PositiveInfinity], 0),
        ("2*x", "", [double.NegativeInfinity], double.NegativeInfinity),
        ("exp(x)", "", [1000], double.PositiveInfinity),
        ("sin(x*y)", "", [1e22, 1], -0.8522008497671888),
        ("sin(sqrt(a)*t)/sqrt(a)", "", [-1, 1], 1.1752011936438014),
        ("x^y", "", [0, 0], 1),
        ("x^y", "", [-2, 3], -8),
        ("mod(x/3, 1)", "", [6], 0),
        ("mod(x, 0.1)", "", [1e15 + 0.25], 0.05),
        ("if(x==0.1, 1, 2)", "", [0.1], 1),
        ("if(2*x/3<2, 1, 2)*sin(x)^0", "", [3], 2),
        ("if(x<1, 1/(1-x), inf)", "", [2], double.PositiveInfinity),
        ("max(t-d, 0)", "", [2, 1], 0),
        ("rootsum(r, r^2+2*r+a, exp(r)/(2*r+2))", "", [1], 0.36787944117144233),
        ("rootsum(r, r^3-a, exp(r*t))/t^3-3/t^3", "", [2, 1e-30], 1),
        ("1/x", "", [0], double.NaN),
        ("abs(x)/x", "", [0], double.NaN),
        ("x/y", "", [0, 0], double.NaN),
        ("sqrt(x)", "", [-1], double.NaN),
        ("ln(x)", "", [0], double.NaN),
        ("min(x, 1)", "", [double.NaN], double.NaN),
        ("u/(1-lambda/mu)", "0<lambda<mu", [1.2, 1, 1], double.NaN),
        ("u/(1-lambda/mu)", "0<lambda<mu", [-1, 1, 1], double.NaN),
        ("1/mu", "0<lambda<mu", [-1], double.NaN),
        ("u", "lambda==u, lambda>1", [0.5], double.NaN),
        ("u", "u<=0.1", [0.1], 0.1),
        ("a+b", "a!=b", [1, 1], double.NaN),
        ("u/(1-lambda/mu)", "mu>=0, lambda/mu<1", [1, -0.0, 1], double.NaN),
        ("a+b+lambda+p", "lambda*(a-a*p+b*p)/(a*b)<1", [1, 1e-17, 2, 1], double.NaN),
        ("a+b+lambda+p", "lambda*(a-a*p+b*p)/(a*b)<1", [1e200, 1e200, 5e199, 0.5], 2.5e200),
        ("p+t", "1+(exp(p*t)-1)/p>0", [0, 1], 1),
        ("p+t", "exp(p*t)-1>0", [1e-20, 800], 800),
    ];

    public static Expr Parse(string formula, string assumed) =>
        Expr.Parse(formula).Assuming(assumed == "" ? null : Assumptions.Parse(assumed));

    public static bool Agree(double expected, double value) =>
        expected.Equals(value) || Math.Abs(value - expected) <= 1e-13 * Math.Abs(expected);
}
