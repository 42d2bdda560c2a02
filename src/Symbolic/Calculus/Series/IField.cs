namespace PsSymbolic.Symbolic;

/// <summary>The arithmetic that a <see cref="Series{T}"/> needs of its coefficients.</summary>
internal interface IField<T>
{
    T Of(Rational value);

    bool IsZero(T value);

    T Invert(T value);

    T Multiply(T left, T right);

    T SumOfProducts(List<(T Left, T Right)> products);
}

internal sealed class FractionField : IField<Fraction>
{
    public static readonly FractionField Instance = new();

    public Fraction Of(Rational value) => value;

    public bool IsZero(Fraction value) => value.Vanishes();

    public Fraction Invert(Fraction value) => value.Pow(-1);

    public Fraction Multiply(Fraction left, Fraction right) => left * right;

    public Fraction SumOfProducts(List<(Fraction Left, Fraction Right)> products) => Fraction.SumOfProducts(products);
}

/// <summary>Polynomials in a root of an irreducible polynomial, which stand for their values at each of its roots.</summary>
internal sealed class RootField(Univariate modulus) : IField<Univariate>
{
    public Univariate Of(Rational value) => new([value]);

    public bool IsZero(Univariate value) => value.IsZero;

    public Univariate Invert(Univariate value) => value.InverseModulo(modulus);

    public Univariate Multiply(Univariate left, Univariate right) => left * right % modulus;

    public Univariate SumOfProducts(List<(Univariate Left, Univariate Right)> products) => Univariate.SumOfProducts(products) % modulus;
}
