/// Numbers the trees and steps behind a solution into a Plan, each once, and every one after those it uses.
module internal FlexMissing.Core.Planning

open System.Collections.Generic

/// How a question is answered, if it is.
[<RequireQualifiedAccess>]
type Goal =
    | Weights of Solution
    | Product of Factorisation.Solved list
    /// By a plan that draws on more than one graph, and weights by every score.
    | Assembled of Plan
    | Nothing

let private number (further: (int * Known) list) (goal: Goal) (forest: Forest) : Plan * ScoreRef list =
    let mechanism = forest.Mechanism
    let names set = Mechanism.names set mechanism
    let equations = List<Equation>()
    let bridges = List<Bridge>()
    let numbers = Dictionary<obj, Source>(HashIdentity.Reference)
    let once (key: obj) (make: unit -> Equation) =
        if not (numbers.ContainsKey key) then
            let equation = make ()
            numbers[key] <- Source.Equation equations.Count
            equations.Add equation
        numbers[key]
    let rec source (known: Known) =
        match known with
        | ByParent(parent, whenSeen, whenMissing) ->
            Source.Split(mechanism.Indicators[parent].Name, source whenSeen, source whenMissing)
        | ByTree tree ->
            once tree (fun () ->
                Equation.Tree
                    { Indicator = mechanism.Indicators[tree.Root].Name
                      Weighting =
                        { Rows = names tree.Rows
                          Weights = [ for child in tree.Children -> refer (child.Root, ByTree child) ] }
                      EvaluatedAt = names tree.EvaluatedAt
                      Pruned = forest.Tree(tree.Root, Bits.empty) <> Some tree })
        | ByStep step ->
            once step (fun () ->
                let block =
                    { Block = names step.Labels.Block
                      Weighting = { Rows = names step.Labels.One; Weights = List.map refer step.Weights }
                      Missing = names step.Labels.Zero
                      Forward = List.map refer step.Forward
                      Lifted = List.map refer step.Lifted }
                match step.Crossing with
                | Some(j, known) ->
                    let crossed = refer (j, known)
                    let children = names (mechanism.Children[j] .&. (step.Labels.One .|. step.Labels.Zero))
                    bridges.Add
                        { Bridge.AtEquation = equations.Count
                          Bridge.Crossed = crossed
                          Bridge.StandsFor = children }
                | None -> ()
                Equation.Block block)
    and refer (k: int, known: Known) : ScoreRef =
        { Indicator = mechanism.Indicators[k].Name; Source = source known }
    let weighting (solution: Solution) : Weighting =
        { Rows = names solution.Rows; Weights = List.map refer solution.Weights }
    let factor (asked, solution) : ProductFactor = { Asked = asked; RecoveredBy = weighting solution }
    let none: Weighting = { Rows = []; Weights = [] }
    let target, route, allCells =
        match goal with
        | Goal.Weights solution -> weighting solution, solution.Route, List.map refer solution.AllCells
        | Goal.Product factors -> none, Route.Product(List.map factor factors), []
        | Goal.Assembled _
        | Goal.Nothing -> none, Route.Joint, []
    let furtherScores = List.map refer further
    { Indicators = List.ofArray mechanism.Indicators
      Equations = List.ofSeq equations
      Target = target
      Route = if bridges.Count = 0 then route else Route.Bridged(List.ofSeq bridges)
      Mechanism = allCells },
    furtherScores

/// The plan for a goal, followed by the equations of some further scores, and where each of those is solved.
let assembleWith (further: (int * Known) list) (goal: Goal) (forest: Forest) : Plan * ScoreRef list =
    match goal with
    | Goal.Assembled plan -> plan, plan.Target.Weights
    | _ -> number further goal forest

let assemble (solution: Solution) (forest: Forest) : Plan = fst (assembleWith [] (Goal.Weights solution) forest)
