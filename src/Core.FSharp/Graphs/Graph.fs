namespace FlexMissing.Core

open System
open System.Collections.Generic

/// What a node stands for.
[<RequireQualifiedAccess>]
type Role =
    | Variable
    /// A cause that is never measured.
    | Hidden
    /// 1 when the variables it covers are seen, and 0 when they are missing.
    | Indicator of covers: string list

/// A node, with the position that the user drew it at.
type Node = { Name: string; Role: Role; Position: (float * float) option }

/// What an edge says.
[<RequireQualifiedAccess>]
type EdgeKind =
    | Causes
    /// Between indicators: the second is always 0 when the first is.
    | Forces
    /// The two ends share a hidden cause.
    | Confounded
    /// Half of an edge out of a proxy. It allows more than the user drew, so no proof may rest on it.
    | ThroughProxy

/// An edge between two named nodes.
type Edge = { From: string; To: string; Kind: EdgeKind }

/// A checked missingness graph: acyclic, with no edge from an indicator to a variable.
type Graph = private { Sorted: Node list; Links: Edge list; Remarks: Warning list }

/// Writing edges as graph text.
module Edge =
    let internal quote (name: string) : string =
        let plain = name |> String.forall (fun letter -> Char.IsLetterOrDigit letter || letter = '_' || letter = '.')
        // A space, which reading trims, keeps a final backslash from escaping the closing quote.
        let closing = if name.EndsWith '\\' then " \"" else "\""
        if plain && name <> "" then name else "\"" + name.Replace("\"", "\\\"") + closing

    /// The edge in graph text.
    let toText (edge: Edge) : string =
        match edge.Kind with
        | EdgeKind.Confounded -> quote edge.From + " <-> " + quote edge.To
        | EdgeKind.Forces -> quote edge.From + " -> " + quote edge.To + " [forces]"
        | EdgeKind.Causes
        | EdgeKind.ThroughProxy -> quote edge.From + " -> " + quote edge.To

/// Making and reading graphs.
module Graph =
    let private isIndicator (node: Node) = node.Role.IsIndicator

    let private checkNodes (nodes: Node list) (byName: Dictionary<string, Node>) =
        let owners = Dictionary<string, string>()
        for node in nodes do
            match node.Role with
            | Role.Indicator [] -> Refuse.input $"The indicator {node.Name} covers no variable. Write [indicator=name]."
            | Role.Indicator covers ->
                for variable in covers do
                    if not (byName.ContainsKey variable && byName[variable].Role.IsVariable) then
                        Refuse.input
                            $"{node.Name} is the indicator of {variable}, which is not a measured variable. Remove the indicator, or mark it [variable] if it is a column."
                    if not (owners.TryAdd(variable, node.Name)) then
                        Refuse.input
                            $"{variable} has two indicators, {owners[variable]} and {node.Name}. Keep one of them."
            | Role.Variable
            | Role.Hidden -> ()

    let private checkEdge (locate: Edge -> string) (byName: Dictionary<string, Node>) (edge: Edge) =
        let refuse (cause: string) = Refuse.input (locate edge + Edge.toText edge + cause)
        if not (byName.ContainsKey edge.From && byName.ContainsKey edge.To) then
            refuse " names a node that the graph lacks. Add the node."
        let source, target = byName[edge.From], byName[edge.To]
        if edge.From = edge.To then
            refuse " is a cycle: it joins a node to itself. Remove it."
        elif edge.Kind.IsForces && not (isIndicator source && isIndicator target) then
            refuse " must join two indicators. Remove [forces]."
        elif not edge.Kind.IsConfounded && isIndicator source && not (isIndicator target) then
            refuse (
                " goes from an indicator to a variable, but being recorded cannot change a value. "
                + $"Reverse or remove the edge, or mark {edge.To} [proxy] if it is a recorded copy."
            )

    /// Parents come before their children, and ties go by name.
    let private sortNodes (locate: Edge -> string) (nodes: Node list) (edges: Edge list) =
        let incoming = Dictionary<string, Edge list>()
        for node in nodes do
            incoming[node.Name] <- []
        for edge in List.rev edges do
            if not edge.Kind.IsConfounded then
                incoming[edge.To] <- edge :: incoming[edge.To]
        let order, finished, active = List<string>(), HashSet<string>(), HashSet<string>()
        let rec visit (path: string list) (name: string) =
            if not (finished.Contains name) then
                active.Add name |> ignore
                for edge in incoming[name] do
                    if active.Contains edge.From then
                        let between = List.takeWhile ((<>) edge.From) (name :: path)
                        let cycle = String.Join(" -> ", edge.From :: between @ [ edge.From ])
                        Refuse.input $"{locate edge}The graph has a cycle: {cycle}. Remove or reverse one of its edges."
                    visit (name :: path) edge.From
                active.Remove name |> ignore
                finished.Add name |> ignore
                order.Add name
        for node in nodes do
            visit [] node.Name
        List.ofSeq order

    /// One edge for each pair of ends; forcing says more than causing, which says more than a proxy does.
    let private merge (edges: Edge list) =
        let strength (edge: Edge) =
            if edge.Kind.IsForces then 2
            elif edge.Kind.IsCauses then 1
            else 0
        let kept = Dictionary<string, Edge>()
        for given in edges do
            let flip = given.Kind.IsConfounded && Words.compareNames given.From given.To > 0
            let edge = if flip then { given with From = given.To; To = given.From } else given
            let key = edge.From + (if edge.Kind.IsConfounded then "\n" else "\t") + edge.To
            if not (kept.TryAdd(key, edge)) && strength edge > strength kept[key] then
                kept[key] <- edge
        List.ofSeq kept.Values
        |> List.sortWith (fun left right ->
            match Words.compareNames left.To right.To, Words.compareNames left.From right.From with
            | 0, 0 -> compare left.Kind.IsConfounded right.Kind.IsConfounded
            | 0, order
            | order, _ -> order)

    let internal build (locate: Edge -> string) (notes: Warning list) (nodes: Node list) (edges: Edge list) : Graph =
        if nodes.Length > Limits.Nodes then
            Refuse.input $"The graph has more than {Limits.Nodes} nodes. Keep those that bear on your question."
        let byName = Dictionary<string, Node>()
        for node in nodes do
            if node.Name = "" || String.exists Char.IsControl node.Name then
                Refuse.input "A node's name is empty or holds a control character. Rename it."
            if not (byName.TryAdd(node.Name, node)) then
                Refuse.input $"Two nodes are named {node.Name}. Rename one."
        checkNodes nodes byName
        List.iter (checkEdge locate byName) edges
        let links = merge edges
        let alphabetical = nodes |> List.sortWith (fun left right -> Words.compareNames left.Name right.Name)
        { Sorted = sortNodes locate alphabetical links |> List.map (fun name -> byName[name])
          Links = links
          Remarks = notes }

    /// A graph, or the cycle or edge that prevents one.
    let create (nodes: Node list) (edges: Edge list) : Result<Graph, Problem> =
        Refuse.catch (fun () -> build (fun _ -> "") [] nodes edges)

    /// The nodes, parents first.
    let nodes (graph: Graph) : Node list = graph.Sorted

    /// The edges, in an order that does not depend on how they were written.
    let edges (graph: Graph) : Edge list = graph.Links

    /// What was set aside or reinterpreted when the graph's text was read.
    let notes (graph: Graph) : Warning list = graph.Remarks

    let internal named (wanted: Role -> bool) (graph: Graph) : string list =
        graph.Sorted |> List.filter (fun node -> wanted node.Role) |> List.map _.Name |> Words.sorted

    /// The measured variables, by name.
    let variables (graph: Graph) : string list = named _.IsVariable graph

    /// The indicators, by name.
    let indicators (graph: Graph) : string list = named _.IsIndicator graph

    /// The variables that an indicator covers; none for any other name.
    let covers (indicator: string) (graph: Graph) : string list =
        match graph.Sorted |> List.tryFind (fun node -> node.Name = indicator) with
        | Some { Role = Role.Indicator variables } -> variables
        | _ -> []

    /// The indicator of a variable; none if it is fully observed.
    let indicatorOf (variable: string) (graph: Graph) : string option =
        graph.Sorted
        |> List.tryPick (fun node ->
            match node.Role with
            | Role.Indicator covers when List.contains variable covers -> Some node.Name
            | _ -> None)

    /// Keeps the edges that pass the test. The result is a graph still, since no cycle can appear.
    let filterEdges (keep: Edge -> bool) (graph: Graph) : Graph = { graph with Links = List.filter keep graph.Links }

    let internal extend (variables: string list) (edges: Edge list) (graph: Graph) : Graph =
        let added = variables |> List.map (fun name -> { Name = name; Role = Role.Variable; Position = None })
        build (fun _ -> "") graph.Remarks (graph.Sorted @ added) (graph.Links @ edges)

    let internal hasHiddenCauses (graph: Graph) : bool =
        List.exists (fun (edge: Edge) -> edge.Kind.IsConfounded) graph.Links
        || List.exists (fun (node: Node) -> node.Role.IsHidden) graph.Sorted

    /// The nodes that a directed path from this one reaches, itself included.
    let internal descendants (name: string) (graph: Graph) : HashSet<string> =
        let children = Linq.Enumerable.ToLookup(graph.Links |> List.filter (_.Kind.IsConfounded >> not), _.From)
        let found = HashSet [ name ]
        for node in graph.Sorted do
            if found.Contains node.Name then
                found.UnionWith(children[node.Name] |> Seq.map _.To)
        found

    /// The graph as one line of graph text, without positions.
    let toText (graph: Graph) : string =
        let declare (node: Node) =
            let looksLikeIndicator =
                match node.Name with
                | name when name.Length > 2 && name[1] = '_' -> name[0] = 'R' || name[0] = 'M'
                | name -> name.Length > 1 && name[0] = 'R' && String.forall Char.IsAsciiDigit name[1..]
            Edge.quote node.Name
            + match node.Role with
              | Role.Variable -> if looksLikeIndicator then " [variable]" else ""
              | Role.Hidden -> " [latent]"
              | Role.Indicator [ only ] when node.Name = "R_" + only || node.Name = "M_" + only -> ""
              | Role.Indicator covers -> " [indicator=" + Edge.quote (String.Join(",", covers)) + "]"
        let nodes = graph.Sorted |> List.sortWith (fun left right -> Words.compareNames left.Name right.Name)
        "dag { " + String.Join("; ", List.map declare nodes @ List.map Edge.toText graph.Links) + " }"
