using System.Text;
using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Runtime;

/// <summary>
/// What each recipe has made of each model of a solve. Open work names the variables of the last of them, so a checkpoint keeps them all,
/// and a later run uses them in place of its own presolve. Safe to write down while the solve adds to it.
/// </summary>
internal sealed class Restatements
{
    private readonly Lock gate = new();

    /// <summary>Each is put in its binary form when that is first needed.</summary>
    private readonly Dictionary<ulong, Lazy<byte[]>> known = [];

    /// <summary>Whether the open work is from a file that holds no systems, so that they must be made again as they were then.</summary>
    public bool UsesFirstRecipes { get; init; }

    /// <summary>The restatement that the solve's checkpoint has, or else a new one.</summary>
    public static Restatement? Of(Recipe recipe, PairedSystem model, SolveContext context) =>
        SharedSolve.Of(context)?.Restatements is { } kept ? kept.Recall(recipe, model, context) : recipe.Current(model, context);

    /// <summary>Whether this run or the one that it resumes has come as far as this recipe.</summary>
    public static bool WasMade(Recipe recipe, PairedSystem model, SolveContext context) =>
        SharedSolve.Of(context)?.Restatements is { } kept && (kept.UsesFirstRecipes || kept.known.ContainsKey(KeyOf(recipe, model)));

    public static Restatements Read(BinaryReader reader)
    {
        var read = new Restatements { UsesFirstRecipes = reader.ReadBoolean() };
        foreach (var (key, bytes) in reader.ReadEach(from => (from.ReadUInt64(), from.ReadAll<byte>())))
        {
            read.known[key] = new Lazy<byte[]>(bytes);
        }

        return read;
    }

    /// <param name="writer">Where to.</param>
    /// <param name="isForLater">Whether a later run is to read it. That finds all it needs here, and no longer uses the first recipes.</param>
    public void Write(BinaryWriter writer, bool isForLater)
    {
        KeyValuePair<ulong, Lazy<byte[]>>[] all;
        lock (gate)
        {
            all = [.. known];
        }

        writer.Write(UsesFirstRecipes && !isForLater);
        writer.WriteEach(all, (to, entry) =>
        {
            to.Write(entry.Key);
            to.WriteAll(entry.Value.Value);
        });
    }

    private static ulong KeyOf(Recipe recipe, PairedSystem model)
    {
        var digest = new Digest(model.Fingerprint()).With(Encoding.ASCII.GetBytes(recipe.Name)).With(model.Integers);
        return (model.Quadratic is { } quadratic ? digest.With(quadratic) : digest).Value;
    }

    private Restatement? Recall(Recipe recipe, PairedSystem model, SolveContext context)
    {
        ulong key = KeyOf(recipe, model);
        if (known.TryGetValue(key, out var stored))
        {
            return Wire.FromBytes(stored.Value, reader => reader.ReadOptional(from => RestatementWire.Read(from, model)));
        }

        var made = (UsesFirstRecipes ? recipe.First : recipe.Current)?.Invoke(model, context);

        // What a limit has cut short is not kept, so that a later run does it in full.
        if (context.Stop is null)
        {
            lock (gate)
            {
                known[key] = new(() => Wire.ToBytes(writer => writer.WriteOptional(made, (to, it) => RestatementWire.Write(to, it, model))));
            }
        }

        return made;
    }
}
