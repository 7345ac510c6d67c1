namespace EfcGen.Compiler.Graph;

/// <summary>The strongly connected components of a directed graph, by Tarjan's method with a stack of its own.</summary>
internal sealed class Components
{
    readonly int[] numbers;
    readonly List<int[]> members = [];
    readonly List<bool> cyclic = [];

    /// <param name="count">How many vertices there are.</param>
    /// <param name="sources">The vertices that one depends on.</param>
    public Components(int count, Func<int, IEnumerable<int>> sources)
    {
        numbers = new int[count];
        var edges = Enumerable.Range(0, count).Select(vertex => sources(vertex).ToArray()).ToArray();
        var (low, depth, taken) = (new int[count], new int[count], new int[count]);
        var (open, path) = (new List<int>(), new Stack<int>());
        for (var root = 0; root < count; root++)
        {
            for (Enter(root); path.Count > 0;)
            {
                var vertex = path.Peek();
                if (taken[vertex] == edges[vertex].Length)
                {
                    Leave(path.Pop());
                }
                else if (edges[vertex][taken[vertex]] is var source && !Enter(source))
                {
                    low[vertex] = Math.Min(low[vertex], low[source]);
                    taken[vertex]++;
                }
            }
        }

        bool Enter(int vertex)
        {
            if (low[vertex] != 0)
            {
                return false;
            }

            open.Add(vertex);
            path.Push(vertex);
            low[vertex] = depth[vertex] = open.Count;
            return true;
        }

        void Leave(int vertex)
        {
            if (low[vertex] == depth[vertex])
            {
                int[] component = [.. open.GetRange(depth[vertex] - 1, open.Count - depth[vertex] + 1)];
                open.RemoveRange(depth[vertex] - 1, component.Length);
                foreach (var member in component)
                {
                    (numbers[member], low[member]) = (members.Count, int.MaxValue);
                }

                members.Add(component);
                cyclic.Add(component.Length > 1 || Array.IndexOf(edges[vertex], vertex) >= 0);
            }
        }
    }

    /// <summary>Each component's vertices. A component stands after those that it depends on.</summary>
    public IReadOnlyList<int[]> Members => members;

    /// <summary>The position in <see cref="Members"/> of a vertex's component.</summary>
    public int this[int vertex] => numbers[vertex];

    public bool IsOnCycle(int vertex) => cyclic[numbers[vertex]];

    /// <summary>The components of a design's nodes, where a state depends on its next value.</summary>
    public static Components Of(Design design, Func<Node, IEnumerable<Node>> sources) => new(
        design.Nodes.Count,
        id => design.Nodes[id] is { Op: Op.State } state
            ? [design.States[state.Index].Next.Id]
            : sources(design.Nodes[id]).Select(node => node.Id));
}
