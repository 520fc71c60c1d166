// dotnet fsi mark-fsharp-classes.fsx FOLDER ASSEMBLY...
// Copies assemblies into a folder, marking each class without a static constructor `beforefieldinit`, as C# does.
// The mark changes no behaviour there. F# omits it, and ReadyToRun then leaves every generic function to the JIT.
open System.IO
open System.Reflection
open System.Reflection.Metadata
open System.Reflection.Metadata.Ecma335
open System.Reflection.PortableExecutable

let mark (image: byte array) : unit =
    use reader = new PEReader(new MemoryStream(image))
    let metadata = reader.GetMetadataReader()
    let table = reader.PEHeaders.MetadataStartOffset + metadata.GetTableMetadataOffset TableIndex.TypeDef
    let isStaticConstructor handle =
        metadata.GetString(metadata.GetMethodDefinition(handle).Name) = ".cctor"

    // The first row is the module itself, and each row starts with its attributes.
    for row, handle in Seq.indexed metadata.TypeDefinitions |> Seq.skip 1 do
        let definition = metadata.GetTypeDefinition handle

        if not (Seq.exists isStaticConstructor (definition.GetMethods())) then
            let attributes =
                System.BitConverter.GetBytes(int (definition.Attributes ||| TypeAttributes.BeforeFieldInit))
            attributes.CopyTo(image, table + row * metadata.GetTableRowSize TableIndex.TypeDef)

let folder: DirectoryInfo = Directory.CreateDirectory fsi.CommandLineArgs[1]

for path in fsi.CommandLineArgs[2..] do
    let image = File.ReadAllBytes path
    mark image
    File.WriteAllBytes(Path.Combine(folder.FullName, Path.GetFileName path), image)
