module FlexMissing.Tests.SeparationTests

open Expecto
open FlexMissing.Core
open FlexMissing.Verification

/// The ends of all open paths from a node, found by walking every path.
let private byPaths (source: string) (given: string list) (arrows: (string * string) list) =
    let rec opensCollider node =
        List.contains node given
        || arrows |> List.exists (fun (parent, child) -> parent = node && opensCollider child)
    let rec walk (path: string list) (arrivedByArrowhead: bool) =
        let here = path.Head
        let steps =
            [ for parent, child in arrows do
                  if parent = here then
                      child, true
                  elif child = here then
                      parent, false ]
        here
        :: [ for next, downwards in steps do
                 let isOpen =
                     if arrivedByArrowhead && not downwards then opensCollider here else not (List.contains here given)
                 if isOpen && not (List.contains next path) then
                     yield! walk (next :: path) downwards ]
    Set.ofList (walk [ source ] false)

[<Tests>]
let tests =
    testList
        "Separation"
        [ forCases 400 { Features.all with MostIndicators = 3 } "agrees with path enumeration" (fun case ->
              let random = System.Random case.Seed
              let names = Graph.nodes case.Graph |> List.map _.Name |> List.randomShuffleWith random
              let given = names.Tail |> List.filter (fun _ -> random.Next 3 = 0)
              let arrows = Separation.arrowsOf (Graph.edges case.Graph)
              let reached =
                  Separation.reached [ names.Head ] (fun name -> List.contains name given) (Separation.ofArrows arrows)
              Set.ofSeq reached = byPaths names.Head given arrows) ]
