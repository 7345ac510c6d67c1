using EfcGen.Compiler.Diagnostics;

namespace EfcGen.Compiler.Graph;

/// <summary>A method other than <c>Step</c> that firmware calls.</summary>
/// <param name="Name">Its name in C#.</param>
/// <param name="Place">Where it is declared.</param>
/// <param name="FirstInput">Where its inputs start in <see cref="Design.Inputs"/>.</param>
/// <param name="FirstOutput">Where its outputs start in <see cref="Design.Outputs"/>.</param>
/// <param name="Surface">What a twin needs to stand in for it. Its ports are numbered from 0 there.</param>
internal sealed record Entry(string Name, Place? Place, int FirstInput, int FirstOutput, Surface Surface);

/// <summary>
/// A design with entries is one graph with one more input, the selector, which says which method is called: 0 for
/// <c>Step</c>, and then the entries in order. Each state selects its next value by that. So whatever is shown for all
/// inputs holds for every order of calls. The inputs are Step's, the selector, and then the entries'.
/// </summary>
internal static class Methods
{
    /// <summary>The selector's index among the inputs, or −1 without entries.</summary>
    public static int Selector(this Design design) => design.Entries.Count == 0 ? -1 : design.Entries[0].FirstInput - 1;

    public static IReadOnlyList<int> InputsOf(this Design design, int method)
    {
        var end = method == 0 && design.Entries.Count > 0 ? design.Selector() : design.Inputs.Count;
        return method == 0 ? [.. Enumerable.Range(0, end)] : Stretch(design, method, entry => entry.FirstInput, end);
    }

    public static IReadOnlyList<int> OutputsOf(this Design design, int method) =>
        Stretch(design, method, entry => entry.FirstOutput, design.Outputs.Count);

    /// <summary>The graph's inputs for a call of an entry, counted from 0, with these inputs of its own.</summary>
    public static double[] Calling(this Design design, int entry, IReadOnlyList<double> inputs)
    {
        var all = new double[design.Inputs.Count];
        all[design.Selector()] = entry + 1;
        inputs.ToArray().CopyTo(all, design.Entries[entry].FirstInput);
        return all;
    }

    /// <summary>Whether a condition compares the selector with a method's number.</summary>
    public static bool TestsMethod(this Design design, Node condition) =>
        condition.Op == Op.Equal && condition[0].Op == Op.Input && condition[0].Index == design.Selector();

    /// <summary>What a method leaves in a state, or null if it does not change it.</summary>
    public static Node? NextIn(this Design design, int state, int method)
    {
        var next = design.States[state].Next;
        while (next.Op == Op.Select && design.TestsMethod(next[0]))
        {
            next = next[next[0][1].Value == method ? 1 : 2];
        }

        return next.Op == Op.State && next.Index == state ? null : next;
    }

    static int[] Stretch(Design design, int method, Func<Entry, int> first, int count)
    {
        var start = method == 0 ? 0 : first(design.Entries[method - 1]);
        var end = method < design.Entries.Count ? first(design.Entries[method]) : count;
        return [.. Enumerable.Range(start, end - start)];
    }
}
