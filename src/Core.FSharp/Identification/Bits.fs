namespace FlexMissing.Core

open System
open System.Numerics

/// An immutable set of indicator numbers, of any size. The last word is never 0, so equal sets have equal words.
[<Sealed>]
type internal Bits private (words: uint64 array) =
    /// Takes over the array.
    static member OfWords(words: uint64 array) : Bits =
        let mutable length = words.Length
        while length > 0 && words[length - 1] = 0UL do
            length <- length - 1
        Bits(if length = words.Length then words else words.AsSpan(0, length).ToArray())

    member _.Length: int = words.Length

    member _.IsEmpty: bool = words.Length = 0

    member _.Word(index: int) : uint64 = if index < words.Length then words[index] else 0UL

    static member inline Combine(length: int, [<InlineIfLambda>] word: int -> uint64) : Bits =
        let words = Array.zeroCreate<uint64> length
        for index in 0 .. length - 1 do
            words[index] <- word index
        Bits.OfWords words

    override _.Equals(other: obj) =
        match other with
        | :? Bits as set ->
            let rec sameFrom i =
                i = words.Length || (words[i] = set.Word i && sameFrom (i + 1))
            set.Length = words.Length && sameFrom 0
        | _ -> false

    override _.GetHashCode() =
        let mutable hash = 0UL
        for word in words do
            hash <- (hash ^^^ word) * 0x9E3779B97F4A7C15UL
        int (hash >>> 32)

/// Union and intersection. F# does not resolve operators that are members of an internal type.
[<AutoOpen>]
module internal BitsOperators =
    let (.|.) (left: Bits) (right: Bits) : Bits =
        Bits.Combine(max left.Length right.Length, fun i -> left.Word i ||| right.Word i)

    let (.&.) (left: Bits) (right: Bits) : Bits =
        Bits.Combine(min left.Length right.Length, fun i -> left.Word i &&& right.Word i)

module internal Bits =
    let empty: Bits = Bits.OfWords [||]

    let add (index: int) (set: Bits) : Bits =
        let word = index >>> 6
        Bits.Combine(
            max set.Length (word + 1),
            fun i -> if i = word then set.Word i ||| (1UL <<< index) else set.Word i
        )

    let single (index: int) : Bits = add index empty

    let all (count: int) : Bits =
        Bits.Combine(count / 64 + 1, fun i -> if i < count / 64 then UInt64.MaxValue else (1UL <<< count) - 1UL)

    let has (index: int) (set: Bits) : bool = (set.Word(index >>> 6) >>> index) &&& 1UL = 1UL

    let without (removed: Bits) (set: Bits) : Bits =
        Bits.Combine(set.Length, fun i -> set.Word i &&& ~~~(removed.Word i))

    let meets (left: Bits) (right: Bits) : bool =
        let mutable common = 0UL
        for i in 0 .. left.Length - 1 do
            common <- common ||| (left.Word i &&& right.Word i)
        common <> 0UL

    let within (outer: Bits) (set: Bits) : bool = (without outer set).IsEmpty

    /// Over the members in rising order.
    let inline fold ([<InlineIfLambda>] step: 'State -> int -> 'State) (start: 'State) (set: Bits) : 'State =
        let mutable state = start
        for i in 0 .. set.Length - 1 do
            let mutable word = set.Word i
            while word <> 0UL do
                state <- step state (64 * i + BitOperations.TrailingZeroCount word)
                word <- word &&& (word - 1UL)
        state

    let toList (set: Bits) : int list =
        fold (fun members index -> index :: members) [] set |> List.rev

    let ofList (members: int list) : Bits = List.fold (fun set index -> add index set) empty members

    let lowest (set: Bits) : int = (toList set).Head

    let count (set: Bits) : int = fold (fun total _ -> total + 1) 0 set

    /// The union of the sets that the members map to.
    let collect (mapping: int -> Bits) (set: Bits) : Bits = fold (fun union index -> union .|. mapping index) empty set

    let filter (keep: int -> bool) (set: Bits) : Bits =
        fold (fun kept index -> if keep index then add index kept else kept) empty set

    /// The least superset that holds whatever its members map to.
    let close (mapping: int -> Bits) (set: Bits) : Bits =
        let rec grow (found: Bits) (fresh: Bits) =
            if fresh.IsEmpty then
                found
            else
                let next = collect mapping fresh |> without found
                grow (found .|. next) next
        grow set set
