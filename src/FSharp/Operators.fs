namespace PsSymbolic.FSharp

open System.Numerics
open PsSymbolic.Symbolic

/// Whole numbers as formulas: <c>2Q</c>, and <c>1Q / 3Q</c> for an exact third.
module NumericLiteralQ =
    let private whole (value: BigInteger) : Expr = Number(Rational(value, BigInteger.One))

    /// 0Q.
    let FromZero () = whole BigInteger.Zero

    /// 1Q.
    let FromOne () = whole BigInteger.One

    /// A literal that fits 32 bits.
    let FromInt32 (value: int) = whole (BigInteger value)

    /// A literal that fits 64 bits.
    let FromInt64 (value: int64) = whole (BigInteger value)

    /// A longer literal.
    let FromString (digits: string) = Expr.Parse digits

/// Builds formulas. F#'s own + - * / ** exp sqrt abs sin cos tan atan sinh cosh work on them too.
[<AutoOpen>]
module Operators =
    /// The symbol of this name, as a formula.
    let sym (name: string) : Expr = Symbol name

    /// A float as the shortest decimal that rounds to it, so that 0.1 is 1/10.
    let num (value: float) : Expr = Expr.op_Implicit value

    /// The natural logarithm.
    let ln (value: Expr) = Expr.Ln value

    /// The statement that the left is less.
    let (.<) (left: Expr) (right: Expr) = Comparison(left, Relation.Less, right)

    /// The statement that the left is less or equal.
    let (.<=) (left: Expr) (right: Expr) =
        Comparison(left, Relation.LessOrEqual, right)

    /// The statement that the left is greater.
    let (.>) (left: Expr) (right: Expr) =
        Comparison(left, Relation.Greater, right)

    /// The statement that the left is greater or equal.
    let (.>=) (left: Expr) (right: Expr) =
        Comparison(left, Relation.GreaterOrEqual, right)
