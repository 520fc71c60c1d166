/// A plan's estimating equations on an exact observed law, written apart from the estimator.
module internal FlexMissing.Verification.Equations

open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra
open FlexMissing.Core

/// An equation's unknowns are its scores in each cell. The means of its terms are functions of them.
type private Conditions = { Unknowns: (string * int64) array; Means: float array -> float array }

/// A cell of one of the equation's own scores, by its place among the unknowns.
let private locator (law: DiscreteLaw) (plan: Plan) (unknowns: (string * int64) array) (name: string) =
    let places =
        readOnlyDict
            [ for place, (owner, cell) in Array.indexed unknowns do
                  if owner = name then
                      cell, float place ]
    Scores.lookUp law plan name places >> int

/// rows * weights * f(parents) * (R - pi), with f = 1 / pi on each cell in turn, which is linear in the odds.
let private treeMeans (law: DiscreteLaw) (scores: Scores) (locate: string -> int array -> int) (tree: TreeEquation) =
    let place, column = locate tree.Indicator, DiscreteLaw.position law tree.Indicator
    let terms =
        [| for row in Scores.weighted law scores tree.Weighting -> place row.Cells, row.Mass, float row.Cells[column] |]
    fun (values: float array) ->
        let means = Array.zeroCreate values.Length
        for cell, mass, indicator in terms do
            means[cell] <- means[cell] + mass * (indicator / values[cell] - 1.0)
        means

/// Each pattern's equation, at each value of the block's parents that it shows. Adding these up to one equation
/// for each unknown, as the estimator does, can bring in a second root.
let private blockMeans
    (law: DiscreteLaw)
    (plan: Plan)
    (scores: Scores)
    (locate: string -> int array -> int)
    (step: BlockEquation)
    =
    let rows =
        Scores.weighted law scores step.Weighting
        |> Array.filter (_.Cells >> DiscreteLaw.allAt law 0 step.Missing)
    let lift = Scores.weight law scores { Rows = step.Block; Weights = step.Lifted }
    let forward =
        [ for score in step.Forward -> Scores.valueOf law scores score, DiscreteLaw.position law score.Indicator ]
    let places = [ for name in step.Block -> name, locate name ]
    let parents = step.Block |> List.collect (fun name -> (Scores.owner plan name).VariableParents) |> List.distinct
    let termsOf (missing: string list) =
        let goMissing, present = Scores.zeroed law missing, List.except missing step.Block
        let isMissing, isPresent = DiscreteLaw.allAt law 0 missing, DiscreteLaw.allAt law 1 present
        let shown = DiscreteLaw.key law (Plan.visible (Plan.kept step.Weighting @ present) parents plan)
        [| for row in rows do
               if isMissing row.Cells && isPresent row.Cells then
                   shown row.Cells, (row.Mass, [||])
               elif lift row.Cells <> 0.0 then
                   let changed = goMissing row.Cells
                   let chance cells (score, column) =
                       if row.Cells[column] = 1 then score cells else 1.0 - score cells
                   let known =
                       forward
                       |> List.fold (fun ratio score -> ratio * chance changed score / chance row.Cells score) 1.0
                   let own =
                       [| for name, place in places -> place changed, List.contains name missing, place row.Cells |]
                   shown row.Cells, (-row.Mass * lift row.Cells * known, own) |]
        |> Array.groupBy fst
        |> Array.map (snd >> Array.map snd)
    let sums = Plan.patterns step |> List.map termsOf |> Array.concat
    fun (values: float array) ->
        let ratio (product: float) (after: int, isMissing: bool, before: int) =
            product * (if isMissing then 1.0 - values[after] else values[after]) / values[before]
        sums |> Array.map (Array.sumBy (fun (mass, own) -> Array.fold ratio mass own))

let private conditions (whole: DiscreteLaw) (plan: Plan) (scores: Scores) (index: int, equation: Equation) =
    let law = Scores.lawAt whole plan scores index
    let unknowns =
        [| for name in Plan.solves equation do
               for cells in Scores.claimed law plan equation name -> name, Scores.cell law plan name cells |]
    let locate = locator law plan unknowns
    { Unknowns = unknowns
      Means =
        match equation, Plan.bridgeAt index plan with
        | Equation.Tree tree, _ -> treeMeans law scores locate tree
        | Equation.Block step, Some bridge -> Bridges.means (law, plan, scores) (locate step.Block.Head) step bridge
        | Equation.Block step, None -> blockMeans law plan scores locate step }

/// Gauss and Newton's method from scores of one half. It never sees the truth, and needs the equations to pin every unknown down.
let private root (system: Conditions) =
    let ofOdds = Array.map (fun odds -> 1.0 / (1.0 + odds))
    let rec improve (steps: int) (odds: float array) =
        let here = system.Means(ofOdds odds)
        let slope (unknown: int) =
            let there = Array.updateAt unknown (odds[unknown] + 1e-7) odds |> ofOdds |> system.Means
            Array.map2 (fun after before -> (after - before) / 1e-7) there here
        let jacobian = Matrix.Build.DenseOfColumnArrays(Array.init odds.Length slope)
        let move =
            jacobian.TransposeThisAndMultiply(jacobian).Solve(Vector.Build.DenseOfArray here * jacobian).ToArray()
        if steps = 0 || not (Array.forall System.Double.IsFinite move) then
            raise (Unsound "it does not determine its scores")
        let next =
            (odds, move)
            ||> Array.map2 (fun value change -> max (value / 3.0) (min (value * 3.0) (value - change)))
        if move |> Array.forall (fun change -> abs change < 1e-11) then
            ofOdds next
        else
            improve (steps - 1) next
    if system.Unknowns.Length = 0 then [||] else improve 100 (Array.create system.Unknowns.Length 1.0)

let place (index: int) (equation: Equation) : string =
    $"equation {index + 1}, for {Words.listed (Plan.solves equation)}"

let private trueValues (law: DiscreteLaw) (plan: Plan) (truth: Scores) (index: int) (equation: Equation) =
    Plan.solves equation
    |> List.map (fun name -> Scores.claimed law plan equation name |> Array.map (truth index name))
    |> Array.concat

/// Every equation has mean zero at the true scores.
let checkMeans (law: DiscreteLaw) (plan: Plan) (truth: Scores) : unit =
    for index, equation in List.indexed plan.Equations do
        Scores.within (place index equation) (fun () ->
            (conditions law plan truth (index, equation)).Means(trueValues law plan truth index equation)
            |> Array.iter (Scores.expect "its mean at the true scores" 0.0))

/// Solves the equations in order from the observed law alone, and compares each solution with the truth.
let solve (law: DiscreteLaw) (plan: Plan) (truth: Scores) : Scores =
    let add (tables: Map<int * string, IReadOnlyDictionary<int64, float>>) (index: int, equation: Equation) =
        Scores.within (place index equation) (fun () ->
            let system = conditions law plan (Scores.ofTables law plan tables) (index, equation)
            let values = root system
            Array.iter2 (Scores.expect "a solved score") (trueValues law plan truth index equation) values
            let table name =
                readOnlyDict
                    [ for (owner, cell), value in Array.zip system.Unknowns values do
                          if owner = name then
                              cell, value ]
            Plan.solves equation
            |> List.fold (fun solved name -> Map.add (index, name) (table name) solved) tables)
    List.indexed plan.Equations |> List.fold add Map.empty |> Scores.ofTables law plan
