using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LcpMilp.Tests;

/// <summary>A folder of the library may use those of its own layer and below. Public types share one namespace, so names are bound by the compiler.</summary>
public sealed class LayerTests
{
    /// <summary>Lowest first.</summary>
    private static readonly string[][] Layers =
    [
        ["Problems", "Results", "Files", "Sharing"],
        ["Pivoting", "Exact", "LinearAlgebra"],
        ["Modelling", "Presolve"],
        ["Methods"],
        ["Solving"],
        ["Tools"],
    ];

    [Fact]
    public void NoLayerUsesOneAboveIt()
    {
        string library = Path.Combine(Repository.Root, "src", "LcpMilp");
        var files = Directory.EnumerateFiles(library, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: Path.GetRelativePath(library, path).Replace('\\', '/'), Text: File.ReadAllText(path)))
            .Where(file => file.Path.Split('/')[0] is not ("bin" or "obj"));

        Assert.Empty(UpwardUses(files));
    }

    [Fact]
    public void AnUpwardUseIsFoundAndANamesakeIsNot() => Assert.Equal(
        ["Pivoting/B.cs uses Upper of Solving/A.cs"],
        UpwardUses([
            ("Solving/A.cs", "class Upper { public const int Size = 1; }"),
            ("Pivoting/B.cs", "class Lower { int Size => Upper.Size; }"),
            ("Pivoting/C.cs", "class Other { int Upper => 2; int Size => Upper; }")]));

    private static int LayerOf(SyntaxTree file)
    {
        int layer = Array.FindIndex(Layers, folders => folders.Contains(file.FilePath.Split('/')[0]));
        return layer >= 0 ? layer : throw new InvalidOperationException($"{file.FilePath} is in no layer");
    }

    private static List<string> UpwardUses(IEnumerable<(string Path, string Text)> files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        var compilation = CSharpCompilation.Create("library", trees, [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);
        var layersByName = trees.SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>())
            .ToLookup(type => type.Identifier.Text, type => LayerOf(type.SyntaxTree));
        var uses =
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where layersByName[name.Identifier.Text].Any(layer => layer > LayerOf(tree))
            let home = (model.GetSymbolInfo(name).Symbol as INamedTypeSymbol)?.Locations[0].SourceTree
            where home is not null && LayerOf(home) > LayerOf(tree)
            select $"{tree.FilePath} uses {name.Identifier.Text} of {home.FilePath}";
        return [.. uses.Distinct()];
    }
}
