/// Writes a distribution as a product of factors that each have a weighting of their own (docs/method.md, "Products").
module internal FlexMissing.Core.Factorisation

open System.Collections.Generic

/// A factor's outcomes and covariates, with its weights.
type Solved = (string list * string list) * Solution

/// Ways of widening the question that are tried in each margin.
[<Literal>]
let private WideningsTried = 64

/// The covariates that the outcomes depend on, given the others.
let private relevantTo (outcomes: string list) (given: string list) (dag: Separation.Dag) =
    let reached = Separation.reached outcomes (fun name -> List.contains name given) dag
    given |> List.filter reached.Contains |> Words.sorted

let private inMargin
    (asDrawn: bool)
    (budget: int ref)
    (outcomes: string list, given: string list)
    (graph: Graph)
    (margin: Margin)
    : Solved list option =
    let dag = margin.Arrows
    let factors, chains = Dictionary<string, Solved option>(), Dictionary<string, Solved list option>()
    let once (table: Dictionary<string, 'T option>) (left: string list, right: string list) (work: unit -> 'T option) =
        let key = String.concat "\t" (left @ "" :: right)
        if not (table.ContainsKey key) then
            budget.Value <- budget.Value - 1
            table[key] <- if budget.Value < 0 then None else work ()
        table[key]
    let factor (own: string list) (covariates: string list) =
        let asked = own, relevantTo own covariates dag
        once factors asked (fun () ->
            Selection.solve asDrawn asked graph margin |> Option.map (fun found -> asked, found))
    // The chain rule: p(all | held) = p(last | rest, held) p(rest | held).
    let rec chain (all: string list) (held: string list) =
        let endingWith (last: string) =
            let rest = List.except [ last ] all
            factor [ last ] (rest @ held)
            |> Option.bind (fun first -> chain rest held |> Option.map (fun others -> first :: others))
        once chains (all, held) (fun () ->
            match factor all held with
            | Some whole -> Some [ whole ]
            | None when all.Length = 1 -> None
            | None -> List.rev all |> List.tryPick (fun last -> if budget.Value < 0 then None else endingWith last))
    // A wider distribution gives the answer by summing and conditioning.
    let covariates = relevantTo outcomes given dag
    let related = Separation.reached outcomes (fun name -> List.contains name covariates) dag
    Subsets.smallestFirst (
        covariates
        @ (Graph.variables graph |> List.except (outcomes @ given) |> List.filter related.Contains)
    )
    |> Seq.truncate WideningsTried
    |> Seq.tryPick (fun added -> chain (Words.sorted (outcomes @ added)) (List.except added covariates))

/// The factors of p(outcomes | given), and the knowledge that their weights come from. At most `tries` are judged.
let find
    (asDrawn: bool)
    (tries: int)
    (asked: string list * string list)
    (graph: Graph)
    (margins: Margin seq)
    : (Solved list * Knowledge) option =
    let budget = ref tries
    margins
    |> Seq.takeWhile (fun _ -> budget.Value > 0)
    |> Seq.tryPick (fun margin ->
        inMargin asDrawn budget asked graph margin |> Option.map (fun found -> found, margin.Known))
