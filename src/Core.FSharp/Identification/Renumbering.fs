/// Puts the equations of several plans in one list, where their scores have other numbers.
module internal FlexMissing.Core.Renumbering

open System.Collections.Generic

let rec private source (placeOf: int -> int) (own: Source) =
    match own with
    | Source.Equation index -> Source.Equation(placeOf index)
    | Source.Split(parent, whenSeen, whenMissing) ->
        Source.Split(parent, source placeOf whenSeen, source placeOf whenMissing)

let score (placeOf: int -> int) (own: ScoreRef) : ScoreRef = { own with Source = source placeOf own.Source }

let weighting (placeOf: int -> int) (own: Weighting) : Weighting =
    { own with Weights = List.map (score placeOf) own.Weights }

let equation (placeOf: int -> int) (own: Equation) : Equation =
    match own with
    | Equation.Tree tree -> Equation.Tree { tree with Weighting = weighting placeOf tree.Weighting }
    | Equation.Block step ->
        Equation.Block
            { step with
                Weighting = weighting placeOf step.Weighting
                Forward = List.map (score placeOf) step.Forward
                Lifted = List.map (score placeOf) step.Lifted }

/// Every equation once, in order; and for each list, where its equations now stand.
let merge (lists: Equation list list) : Equation list * (int -> int) list =
    let all, known = ResizeArray<Equation>(), Dictionary<Equation, int>(HashIdentity.Structural)
    let add (equations: Equation list) =
        let places = ResizeArray<int>()
        let placeOf (index: int) = places[index]
        for own in equations do
            let moved = equation placeOf own
            if known.TryAdd(moved, all.Count) then
                all.Add moved
            places.Add known[moved]
        placeOf
    let places = List.map add lists
    List.ofSeq all, places
