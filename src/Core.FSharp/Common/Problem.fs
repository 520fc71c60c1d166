namespace FlexMissing.Core

/// Why no answer was given.
[<RequireQualifiedAccess>]
type ProblemKind =
    /// A graph, formula, option or column cannot be used as written.
    | BadInput
    /// The question is not identified, or undecided.
    | NotIdentified
    /// The question is identified, but these data cannot support it.
    | InsufficientData

/// A refusal. The message names the place, the cause and the remedy.
type Problem = { Kind: ProblemKind; Message: string }

/// Something to know about an answer that was given. Codes are stable; messages are not.
type Warning = { Code: string; Message: string }

/// Carries a problem out of deep loops. Public functions turn it into a value with `Refuse.catch`.
exception internal Refused of Problem

module internal Refuse =
    let because (kind: ProblemKind) (message: string) : 'T = raise (Refused { Kind = kind; Message = message })

    let input (message: string) : 'T = because ProblemKind.BadInput message

    let data (message: string) : 'T = because ProblemKind.InsufficientData message

    let catch (work: unit -> 'T) : Result<'T, Problem> =
        try
            Ok(work ())
        with Refused problem ->
            Error problem

    let problems (results: Result<'T, Problem> seq) : Problem list =
        [ for result in results do
              match result with
              | Error problem -> problem
              | Ok _ -> () ]

    let orRaise (result: Result<'T, Problem>) : 'T =
        match result with
        | Ok value -> value
        | Error problem -> raise (Refused problem)
