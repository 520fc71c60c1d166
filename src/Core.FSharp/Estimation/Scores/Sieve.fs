namespace FlexMissing.Core

/// Columns that can follow a function of some variables for which the user gives no model. The first is the constant.
[<NoComparison; NoEquality>]
type internal Sieve =
    {
        Size: int
        Columns: Batch -> float array array
        /// The variables with many values, in which the function is taken to be smooth.
        Smooth: string list
    }

/// Each combination of the variables with few values gets its own cubic in the others.
module internal Sieve =
    /// A number with up to this many values is taken level by level.
    [<Literal>]
    let FewValues = 8

    [<Literal>]
    let private Degree = 3

    [<Literal>]
    let private MostColumns = 200

    /// The reader and values of a variable that has few.
    let tryValues (frame: Frame) (name: string) : (Reader * float array) option =
        let variable = Expression.Name(name, 1)
        match Schema.tryLevels frame variable with
        | Some(read, levels) -> Some(read, Array.init levels.Length float)
        | None ->
            let read = Schema.number frame variable
            Schema.fewValues FewValues frame variable read |> Option.map (fun values -> read, values)

    /// About a normal variable's rank, from -1 to 1, so that no outlier rules its powers.
    let private squashed (frame: Frame) (name: string) : Batch -> float array =
        let variable = Expression.Name(name, 1)
        let read = Schema.number frame variable
        let seen = Schema.observe frame variable read
        let average (values: float array) = Matrix.dot seen.Counts values / Array.sum seen.Counts
        let centre = average seen.Values
        let slope = 1.7 / sqrt (average (seen.Values |> Array.map (fun value -> (value - centre) * (value - centre))))
        fun batch ->
            Kernels.affine batch -centre 1.0 (read batch [])
            |> Kernels.affine batch 0.0 slope
            |> Kernels.expit batch
            |> Kernels.affine batch -1.0 2.0

    /// `subject` names the function, for when it would need too many columns.
    let create (subject: string) (frame: Frame) (variables: string list) : Sieve =
        let found = [ for name in variables -> name, tryValues frame name ]
        let stepped, smooth = List.choose snd found, found |> List.filter (snd >> Option.isNone) |> List.map fst
        let cells = stepped |> List.fold (fun count (_, values) -> count * float values.Length) 1.0
        let monomials = [ 1..Degree ] |> List.fold (fun count k -> count * float (smooth.Length + k) / float k) 1.0
        if cells * monomials > float MostColumns then
            Refuse.data
                Shortfall.TooLarge
                $"Fitting {subject} needs over {MostColumns} terms in {Words.listed variables}. Merge levels, or draw fewer edges."
        let readers = List.map (squashed frame) smooth
        let columns (batch: Batch) =
            let extend (terms: (int * float array) list) (read: Batch -> float array) =
                let values = read batch
                [ for degree, column in terms do
                      yield!
                          [ degree + 1 .. Degree ]
                          |> List.scan
                              (fun (_, lower) next -> next, Kernels.multiply batch lower values)
                              (degree, column) ]
            let split (terms: float array list) (read: Reader, values: float array) =
                let own = read batch []
                terms
                @ [ for value in values[1..] do
                        yield! List.map (Kernels.multiply batch (Kernels.equalTo batch value own)) terms ]
            let powers = List.fold extend [ 0, Kernels.ones ] readers |> List.sortBy fst |> List.map snd
            Array.ofList (List.fold split powers stepped)
        { Size = int (round (cells * monomials)); Columns = columns; Smooth = smooth }
