using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LcpMilp.Tests;

/// <summary>
/// A folder of the library may use those of its own layer and below, and no folders with one parent use each other in a circle.
/// Public types share one namespace, so names are bound by the compiler.
/// </summary>
public sealed class LayerTests
{
    /// <summary>Lowest first.</summary>
    private static readonly string[][] Layers =
    [
        ["Core"],
        ["Numerics"],
        ["Models"],
        ["Transforms", "Certify"],
        ["Engines"],
        ["Search", "Modelling"],
        ["Solving"],
        ["Tools"],
    ];

    private static readonly Lazy<List<Use>> LibraryUses = new(() =>
    {
        string library = Path.Combine(Repository.Root, "src", "LcpMilp");
        return Uses(Directory.EnumerateFiles(library, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: Path.GetRelativePath(library, path).Replace('\\', '/'), Text: File.ReadAllText(path)))
            .Where(file => file.Path.Split('/')[0] is not ("bin" or "obj")));
    });

    [Fact]
    public void NoLayerUsesOneAboveIt() => AssertNone(Upward(LibraryUses.Value));

    [Fact]
    public void NoFoldersUseEachOtherInACircle() => AssertNone(InCircles(LibraryUses.Value));

    [Fact]
    public void AnUpwardUseIsFoundAndANamesakeIsNot() => Assert.Equal(
        [new Use("Engines/B.cs", "Upper", "Solving/A.cs"), new Use("Engines/D.cs", "Twice", "Solving/A.cs")],
        Upward(Uses([
            ("Solving/A.cs", "static class Upper { public const int Size = 1; public static int Twice(this int k) => 2 * k; }"),
            ("Engines/B.cs", "class Lower { int Size => Upper.Size; }"),
            ("Engines/C.cs", "class Other { int Upper => 2; int Size => Upper; }"),
            ("Engines/D.cs", "class Sly { int Size => 1.Twice(); }")])));

    [Fact]
    public void ACircleOfThreeIsFoundAndAChainIsNot()
    {
        (string, string)[] chain = [("Search/A/A.cs", "class A { B b; }"), ("Search/B/Deep/B.cs", "class B { C c; }")];

        Assert.Empty(InCircles(Uses([.. chain, ("Search/C/C.cs", "class C { }")])));
        Assert.Equal(3, InCircles(Uses([.. chain, ("Search/C/C.cs", "class C { A a; }")])).Count);
    }

    private static void AssertNone(List<Use> uses) =>
        Assert.True(uses.Count == 0, string.Join('\n', uses.Select(use => $"{use.File} uses {use.Name} of {use.Home}")));

    private static int LayerOf(string file)
    {
        int layer = Array.FindIndex(Layers, folders => folders.Contains(file.Split('/')[0]));
        return layer >= 0 ? layer : throw new InvalidOperationException($"{file} is in no layer");
    }

    private static List<Use> Upward(List<Use> uses) => uses.FindAll(use => LayerOf(use.Home) > LayerOf(use.File));

    private static List<Use> InCircles(List<Use> uses)
    {
        var usedBy = uses.Where(use => use.Folders is not null).ToLookup(use => use.Folders.Value.From, use => use.Folders.Value.To);
        bool Leads(string from, string to, HashSet<string> seen) => from == to || (seen.Add(from) && usedBy[from].Any(next => Leads(next, to, seen)));
        return uses.FindAll(use => use.Folders is var (from, to) && Leads(to, from, []));
    }

    private static List<Use> Uses(IEnumerable<(string Path, string Text)> files)
    {
        const string implicitUsings = "global using System; global using System.Collections.Generic; global using System.Linq;";
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        var compilation = CSharpCompilation.Create(
            "library", [.. trees, CSharpSyntaxTree.ParseText(implicitUsings)], [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);
        SyntaxNode[] nodes = [.. trees.SelectMany(tree => tree.GetRoot().DescendantNodes())];
        HashSet<string> declared =
        [
            .. nodes.OfType<BaseTypeDeclarationSyntax>().Select(type => type.Identifier.Text),
            .. nodes.OfType<MethodDeclarationSyntax>()
                .Where(method => method.ParameterList.Parameters is [var first, ..] && first.Modifiers.Any(SyntaxKind.ThisKeyword))
                .Select(method => method.Identifier.Text),
        ];
        var uses =
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where declared.Contains(name.Identifier.Text)
            let symbol = model.GetSymbolInfo(name).Symbol
            where symbol is INamedTypeSymbol or IMethodSymbol { IsExtensionMethod: true } && symbol.Locations[0].IsInSource
            select new Use(tree.FilePath, name.Identifier.Text, symbol.Locations[0].SourceTree.FilePath);
        return [.. uses.Distinct()];
    }

    private sealed record Use(string File, string Name, string Home)
    {
        /// <summary>The two folders at which the paths part; null if one file's folder holds the other file.</summary>
        public (string From, string To)? Folders
        {
            get
            {
                string[] from = File.Split('/')[..^1], to = Home.Split('/')[..^1];
                int depth = from.AsSpan().CommonPrefixLength(to) + 1;
                return depth > Math.Min(from.Length, to.Length) ? null : (string.Join('/', from[..depth]), string.Join('/', to[..depth]));
            }
        }
    }
}
