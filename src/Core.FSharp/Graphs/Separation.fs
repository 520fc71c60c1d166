/// d-separation in a directed acyclic graph given as a list of arrows.
module internal FlexMissing.Core.Separation

open System.Collections.Generic
open System.Linq

type Dag = { Parents: ILookup<string, string>; Children: ILookup<string, string> }

let ofArrows (arrows: (string * string) list) : Dag =
    { Parents = arrows.ToLookup(snd, fst); Children = arrows.ToLookup(fst, snd) }

/// A bidirected edge becomes two arrows from a node of its own. No user's name can hold a line feed.
let arrowsOf (edges: Edge list) : (string * string) list =
    [ for edge in edges do
          if edge.Kind.IsConfounded then
              let cause = edge.From + "\n" + edge.To
              cause, edge.From
              cause, edge.To
          else
              edge.From, edge.To ]

/// Arrows from one hidden node, which let the variables depend on each other in any way.
let joining (variables: string list) : (string * string) list = [ for variable in variables -> "\n", variable ]

/// As `reached`, without the arrows out of the nodes that are cut.
let reachedWithout
    (isCut: string -> bool)
    (sources: string list)
    (isGiven: string -> bool)
    (dag: Dag)
    : HashSet<string> =
    let fromChild, fromParent = HashSet<string>(), HashSet<string>()
    let pending = Stack<string * bool>(sources |> List.map (fun source -> source, true))
    while pending.Count > 0 do
        let node, upward = pending.Pop()
        if (if upward then fromChild else fromParent).Add node then
            if upward <> isGiven node then
                for parent in dag.Parents[node] do
                    if not (isCut parent) then
                        pending.Push((parent, true))
            if not (isGiven node || isCut node) then
                for child in dag.Children[node] do
                    pending.Push((child, false))
    fromChild.UnionWith fromParent
    fromChild

/// The nodes that an open path from the sources reaches (Shachter's Bayes ball).
/// A given node is included when it depends on the sources given the other given nodes.
let reached (sources: string list) (isGiven: string -> bool) (dag: Dag) : HashSet<string> =
    reachedWithout (fun _ -> false) sources isGiven dag
