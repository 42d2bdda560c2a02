namespace PsSymbolic.FSharp

open PsSymbolic

/// Why there is no answer. The message names the cause and, where there is one, the remedy.
type Problem =
    /// The input is malformed or makes no model.
    | InvalidInput of message: string
    /// The input is sound, but the answer does not exist or lies outside what the engine can do.
    | NotComputable of message: string
    /// The input is past a stated limit on size or work.
    | LimitExceeded of message: string

    /// The message, fit to show to a user.
    member problem.Message =
        match problem with
        | InvalidInput message
        | NotComputable message
        | LimitExceeded message -> message

/// Chains steps that may be refused: the first Error ends the block, and so does a refusal thrown by a C# call in it.
[<Sealed>]
type AttemptBuilder internal () =
    /// Goes on with the value, or stops with the problem.
    member _.Bind(step: Result<'T, Problem>, next: 'T -> Result<'U, Problem>) = Result.bind next step

    /// Ends with a value.
    member _.Return(value: 'T) : Result<'T, Problem> = Ok value

    /// Ends with a last step.
    member _.ReturnFrom(step: Result<'T, Problem>) = step

    /// Ends with no value.
    member _.Zero() : Result<unit, Problem> = Ok()

    /// Holds a block until it is run.
    member _.Delay(block: unit -> Result<'T, Problem>) = block

    /// Runs one statement after another.
    member _.Combine(first: Result<unit, Problem>, next: unit -> Result<'T, Problem>) = Result.bind next first

    /// Runs the body for each item, up to the first problem.
    member _.For(items: 'T seq, body: 'T -> Result<unit, Problem>) =
        items
        |> Seq.map body
        |> Seq.tryFind Result.isError
        |> Option.defaultValue (Ok())

    /// Runs a block. Cancellation, and any exception that is not a refusal, passes through.
    member _.Run(block: unit -> Result<'T, Problem>) =
        try
            block ()
        with
        | :? InvalidInputException as refusal -> Error(InvalidInput refusal.Message)
        | :? NotComputableException as refusal -> Error(NotComputable refusal.Message)
        | :? LimitExceededException as refusal -> Error(LimitExceeded refusal.Message)

/// Moves between the libraries' exceptions and Result.
[<AutoOpen>]
module Attempts =
    /// A block of steps that may be refused, as in <c>attempt { let! f = Formula.parse "1/x" in return f + f }</c>.
    let attempt = AttemptBuilder()

    /// The value, or the problem thrown as its exception. It suits scripts.
    let orRaise (result: Result<'T, Problem>) =
        match result with
        | Ok value -> value
        | Error(InvalidInput message) -> raise (InvalidInputException message)
        | Error(NotComputable message) -> raise (NotComputableException message)
        | Error(LimitExceeded message) -> raise (LimitExceededException message)
